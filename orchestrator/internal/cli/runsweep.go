package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"syscall"

	"github.com/cachenet/cachenet/orchestrator/internal/run/swarm"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
	"github.com/cachenet/cachenet/orchestrator/internal/show/console"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report"
)

func (c *runCommand) execute(ctx context.Context, folder *results.Folder, jobs []sweep.Job) error {
	remaining := sweep.Remaining(jobs, c.rankable(&folder.File))
	if done := len(jobs) - len(remaining); done > 0 {
		fmt.Fprintf(c.ErrOrStderr(), "resuming: %d of %d runs are already in %s\n", done, len(jobs), folder.Dir)
	}
	progress := console.NewProgress(c.ErrOrStderr(), remaining)
	defer progress.Close()
	save := func(run *results.Run) error {
		defer progress.Finished(run)
		return folder.Save(run)
	}
	remaining, err := sweep.SaveRefused(remaining, save)
	if err != nil {
		return err
	}
	if c.swarm.wanted {
		executor := swarm.Executor{
			Image: c.swarm.image, Inputs: c.swarm.cargo, Observer: progress, Save: save, Limit: c.workers,
		}
		return executor.Run(ctx, remaining)
	}
	executor := sweep.Executor{Runtime: findRuntime, Observer: progress, Save: save, Workers: c.workers}
	return executor.Run(ctx, remaining)
}

// conclude saves and shows whatever was measured, however the sweep ended.
func (c *runCommand) conclude(folder *results.Folder, jobs []sweep.Job, runErr error) error {
	file := &folder.File
	if len(file.Runs) == 0 {
		return runErr
	}
	sweep.InOrder(file.Runs, jobs)
	cutShort := slices.ContainsFunc(file.Runs, func(r *results.Run) bool { return r.Partial })
	file.Partial = len(sweep.Remaining(jobs, file.Runs)) > 0 || cutShort
	saveErr := folder.Finish()
	onlyFaults := runErr == nil && sweep.Faults(jobs) != nil
	runErr = errors.Join(sweep.Faults(jobs), runErr)
	if saveErr == nil && len(results.GroupBySeed(file.Runs)) == 0 {
		return runErr // there is nothing to compare
	}
	tableErr := console.Conclude(c.OutOrStdout(), file)
	console.Warn(c.ErrOrStderr(), file)
	var reportErr error
	if saveErr == nil {
		reportErr = report.Write(folder.Dir, report.Source{Name: folder.Dir, File: file})
	}
	if reportErr == nil && saveErr == nil && onlyFaults {
		announceReport(c.Command, folder.Dir)
	}
	if err := errors.Join(runErr, saveErr); err != nil {
		return fmt.Errorf("%w\nWhat was saved is in %s. To go on, repeat the command with: --out %s --resume", errors.Join(err, reportErr), folder.Dir, console.Quote(folder.Dir))
	}
	fmt.Fprintf(c.OutOrStdout(), "\nResults are in %s\n", folder.Dir)
	if reportErr != nil {
		return fmt.Errorf("%w\nThe results are saved. To make their report: cachenet report %s", reportErr, console.Quote(folder.Dir))
	}
	announceReport(c.Command, folder.Dir)
	if errors.Is(tableErr, syscall.EPIPE) {
		return nil // the reader has seen all that it wanted
	}
	return tableErr
}
