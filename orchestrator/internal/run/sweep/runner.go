package sweep

import (
	"context"
	"errors"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/score/measure"
)

// runner makes runs one after another, on a network that it may keep between them.
type runner struct {
	executor *Executor
	network  runtime.Network
}

// run fills in job.Result, and reports whether anything was measured. With keep, a run that
// succeeds leaves the network standing.
func (r *runner) run(ctx context.Context, job Job, keep bool) (measured bool, err error) {
	if ctx.Err() != nil {
		return false, context.Cause(ctx)
	}
	run, p, started := job.Result, job.Plan(), time.Now()
	if err := job.AddFutureRequests(p); err != nil {
		return false, err
	}
	if err := r.start(ctx, job, p); err != nil {
		return false, err
	}
	network := r.network
	err = watch(ctx, network, func() error { return network.Configure(ctx, p) })
	if run.Timing.Setup = time.Since(started).Seconds(); err == nil {
		err = watch(ctx, network, func() error { return r.replay(ctx, job, p) })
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
		err = errors.Join(err, r.close())
		run.Timing.Teardown = time.Since(started).Seconds()
	}
	if !run.Partial {
		r.measureYardsticks(ctx, job, p)
	}
	return true, err
}

// measureYardsticks outlasts Ctrl-C: it takes a fraction of the replay's time, and the run is not whole without them.
func (r *runner) measureYardsticks(ctx context.Context, job Job, p *plan.Plan) {
	defer context.AfterFunc(ctx, func() {
		r.executor.Observer.Notify("finishing the yardsticks of " + job.Label() + ", whose requests are all done")
	})()
	var whyNot error
	if job.Result.Yardsticks, whyNot = r.executor.yardsticks.Measure(job.Scenario, p); whyNot != nil {
		job.Result.NoYardsticks = whyNot.Error()
	}
}

func (r *runner) start(ctx context.Context, job Job, p *plan.Plan) (err error) {
	if r.network == nil {
		options := job.Limits
		options.Notify = r.executor.Observer.Notify
		r.network, err = r.executor.Runtime(job.Runtime).Start(ctx, p, options)
	}
	return err
}

func (r *runner) replay(ctx context.Context, job Job, p *plan.Plan) error {
	recorder := measure.NewRecorder(job.Result, p)
	stream, err := workload.Open(job.Workload)
	if err != nil {
		return err
	}
	started := time.Now()
	pace, err := replay.Run(ctx, r.network, replay.Job{
		Plan: p, Stream: stream, Mode: job.Mode, WarmupMode: job.WarmupMode, Warmup: job.Warmup, Requests: job.Requests, Track: job.Track, Changes: job.Changes,
		Samples: int(job.Samples), OnSample: recorder.Record, Progress: r.executor.Observer.Advanced,
	})
	job.Result.Timing.Replay = time.Since(started).Seconds()
	recorder.Finish(pace, r.executor.Runtime(job.Runtime).Real)
	return errors.Join(err, stream.Close())
}

func (r *runner) close() error {
	if r.network == nil {
		return nil
	}
	defer func() { r.network = nil }()
	return r.network.Close()
}
