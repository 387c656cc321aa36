package sweep

import (
	"context"
	"errors"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/results"
	"github.com/cachenet/cachenet/orchestrator/internal/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/workload"
)

// bench holds the network that runs are made on.
type bench struct {
	executor *Executor
	network  runtime.Network
}

// run fills in job.Result, and reports whether anything was measured. With keep, a run that
// succeeds leaves the network standing.
func (b *bench) run(ctx context.Context, job Job, keep bool) (measured bool, err error) {
	if ctx.Err() != nil {
		return false, context.Cause(ctx)
	}
	run, p, started := job.Result, job.Plan(), time.Now()
	if err := job.Foresee(p); err != nil {
		return false, err
	}
	if err := b.start(ctx, job, p); err != nil {
		return false, err
	}
	network := b.network
	err = watch(ctx, network, func() error { return network.Configure(ctx, p) })
	if run.Timing.Setup = time.Since(started).Seconds(); err == nil {
		err = watch(ctx, network, func() error { return b.replay(ctx, job, p) })
	} else if !isFault(err) {
		return false, err
	}
	if err != nil {
		run.Partial, run.Faulty, run.Error = true, isFault(err), err.Error()
	}
	if run.Faulty {
		err = nil
	}
	if run.Partial || !keep {
		started = time.Now()
		err = errors.Join(err, b.close())
		run.Timing.Teardown = time.Since(started).Seconds()
	}
	if !run.Partial {
		b.measureYardsticks(ctx, job, p)
	}
	return true, err
}

// measureYardsticks outlasts Ctrl-C: it takes a fraction of the replay's time, and the run is not whole without them.
func (b *bench) measureYardsticks(ctx context.Context, job Job, p *plan.Plan) {
	defer context.AfterFunc(ctx, func() {
		b.executor.Observer.Notify("finishing the yardsticks of " + job.Label() + ", whose requests are all done")
	})()
	var whyNot error
	if job.Result.Yardsticks, whyNot = b.executor.yardsticks.Measure(job.Scenario, p); whyNot != nil {
		job.Result.NoYardsticks = whyNot.Error()
	}
}

func (b *bench) start(ctx context.Context, job Job, p *plan.Plan) (err error) {
	if b.network == nil {
		options := job.Limits
		options.Notify = b.executor.Observer.Notify
		b.network, err = b.executor.Runtime(job.Runtime).Start(ctx, p, options)
	}
	return err
}

func (b *bench) replay(ctx context.Context, job Job, p *plan.Plan) error {
	recorder := results.NewRecorder(job.Result, p)
	stream, err := workload.Open(job.Workload)
	if err != nil {
		return err
	}
	started := time.Now()
	pace, err := replay.Run(ctx, b.network, replay.Job{
		Plan: p, Stream: stream, Mode: job.Mode, WarmupMode: job.WarmupMode, Warmup: job.Warmup, Requests: job.Requests, Track: job.Track, Changes: job.Changes,
		Samples: int(job.Samples), OnSample: recorder.Record, Progress: b.executor.Observer.Advanced,
	})
	job.Result.Timing.Replay = time.Since(started).Seconds()
	recorder.Finish(pace, b.executor.Runtime(job.Runtime).Real)
	return errors.Join(err, stream.Close())
}

func (b *bench) close() error {
	if b.network == nil {
		return nil
	}
	defer func() { b.network = nil }()
	return b.network.Close()
}
