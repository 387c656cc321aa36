package sweep

import (
	"context"
	"errors"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/child"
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
	if job.Result.Faulty || r.executor.runaways.giveUp(job) {
		return true, nil
	}
	started := time.Now()
	p := job.Plan()
	if err := job.AddFutureRequests(p); err != nil {
		return false, err
	}
	job.Result.Timing.Setup = time.Since(started).Seconds()
	if runtime.ScriptFiles(&p.Options) != "" && child.Available() && !r.executor.Runtime(job.Runtime).Real {
		measured, err = r.measureInChild(ctx, job, p)
	} else {
		measured, err = r.measure(ctx, job, p, keep)
	}
	if measured && !job.Result.Partial {
		r.executor.runaways.noteSuccess(job)
		r.measureYardsticks(ctx, job, p)
	}
	return measured, err
}

// measure is run without the yardsticks.
func (r *runner) measure(ctx context.Context, job Job, p *plan.Plan, keep bool) (measured bool, err error) {
	run, started := job.Result, time.Now()
	// The stream comes before the routers, so that its memory does not count as their script's.
	stream, err := workload.Open(job.Workload)
	if err != nil {
		return false, err
	}
	if err := r.start(ctx, job, p); err != nil {
		return false, errors.Join(err, stream.Close())
	}
	network := r.network
	err = watch(ctx, network, func() error { return network.Configure(ctx, p) })
	run.Timing.Setup += time.Since(started).Seconds()
	if err == nil {
		err = watch(ctx, network, func() error { return r.replay(ctx, job, p, stream) })
	} else if !isFault(err) {
		return false, errors.Join(err, stream.Close())
	}
	err = errors.Join(err, stream.Close())
	if err != nil {
		r.endEarly(job, err)
	}
	if run.Faulty {
		err = nil
	}
	if run.Partial || !keep {
		started = time.Now()
		err = errors.Join(err, r.close())
		run.Timing.Teardown = time.Since(started).Seconds()
	}
	return true, err
}

func (r *runner) endEarly(job Job, err error) {
	job.Result.Partial = true
	job.Result.Faulty = isFault(err)
	job.Result.Error = err.Error()
	r.executor.runaways.noteError(job, err)
}

// measureYardsticks outlasts Ctrl-C: it takes a fraction of the replay's time, and the run is not whole without them.
func (r *runner) measureYardsticks(ctx context.Context, job Job, p *plan.Plan) {
	defer context.AfterFunc(ctx, func() {
		r.executor.Observer.Notify("finishing the yardsticks of " + job.Label() + ", whose requests are all done")
	})()
	var whyNot error
	job.Result.Yardsticks, whyNot = r.executor.yardsticks.Measure(job.Scenario, p)
	if whyNot != nil {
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

func (r *runner) replay(ctx context.Context, job Job, p *plan.Plan, stream workload.Stream) error {
	recorder := measure.NewRecorder(job.Result, p)
	started := time.Now()
	pace, err := replay.Run(ctx, r.network, replay.Job{
		Plan: p, Stream: stream, Mode: job.Mode, WarmupMode: job.WarmupMode, Warmup: job.Warmup,
		Requests: job.Requests, Track: job.Track, Changes: job.Changes,
		Samples: int(job.Samples), OnSample: recorder.Record, Progress: r.executor.Observer.Advanced,
	})
	job.Result.Timing.Replay = time.Since(started).Seconds()
	recorder.Finish(pace, r.executor.Runtime(job.Runtime).Real)
	return err
}

func (r *runner) close() error {
	if r.network == nil {
		return nil
	}
	defer func() { r.network = nil }()
	return r.network.Close()
}
