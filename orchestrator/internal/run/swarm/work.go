package swarm

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// WorkCommand is the subcommand of cachenet that calls Work.
const WorkCommand = "swarm-job"

// A job that has written its result waits this long to be removed, which happens as soon as the result
// is read. Docker 20.10 never removes the container of a job that has ended by itself.
const linger = time.Minute

// Work is the whole of a job: it makes the run that its configs describe, and writes the result to log.
func Work(ctx context.Context, log io.Writer, runtimes func(name string) runtime.Runtime) error {
	if err := work(ctx, configsDir, inputsDir, log, runtimes); err != nil {
		return err
	}
	select {
	case <-ctx.Done():
	case <-time.After(linger):
	}
	return nil
}

func work(ctx context.Context, configs, scratch string, log io.Writer, runtimes func(string) runtime.Runtime) error {
	jobs, err := loadSpec(configs, scratch)
	if err != nil {
		return err
	}
	w := &logWriter{out: json.NewEncoder(log), requests: jobs[0].Warmup + jobs[0].Requests}
	executor := sweep.Executor{Runtime: runtimes, Observer: w, Save: func(*results.Run) error { return nil }}
	if err := executor.Run(ctx, jobs); err != nil {
		return err
	}
	return w.sendResult(jobs[0].Result)
}

// loadSpec unpacks the job's inputs, and reads its settings as any experiment file is read.
func loadSpec(configs, scratch string) ([]sweep.Job, error) {
	var js jobSpec
	text, err := os.ReadFile(filepath.Join(configs, specName))
	if err == nil {
		err = json.Unmarshal(text, &js)
	}
	if err != nil {
		return nil, fmt.Errorf("this command is for the jobs of `cachenet run --swarm`, and has no order: %w", err)
	}
	for _, in := range js.Inputs {
		if err := in.unpack(configs, scratch); err != nil {
			return nil, fmt.Errorf("unpacking %s: %w", filepath.Base(in.Path), err)
		}
	}
	// The settings are passed on as they came, so that one which this version lacks is an error.
	var verbatim struct{ Settings json.RawMessage }
	file := filepath.Join(scratch, "settings.json")
	err = errors.Join(
		json.Unmarshal(text, &verbatim),
		os.MkdirAll(scratch, 0o700),
		os.WriteFile(file, verbatim.Settings, 0o600))
	if err != nil {
		return nil, err
	}
	planned, err := experiment.Load(experiment.Request{File: file, Flags: &pflag.FlagSet{}})
	if err != nil {
		return nil, err
	}
	if len(planned.Runs) != 1 {
		return nil, fmt.Errorf("the order comes to %d runs, not one", len(planned.Runs))
	}
	return sweep.Prepare(planned.Runs)
}
