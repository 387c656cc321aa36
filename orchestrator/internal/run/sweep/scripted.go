package sweep

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/child"
	"github.com/cachenet/cachenet/orchestrator/internal/child/plain"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/sim"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// scriptedRun is a run with a script, which a child makes.
type scriptedRun struct {
	Job
	plan *plan.Plan
	// scanTrace says that the job has only the options of its trace.
	scanTrace bool
}

var simulateTask = child.Define("simulate", simulate)

// A script within all limits may still be hundreds of times slower than most. Its user is told.
const (
	slowAfter    = 20 * time.Second
	slowRequests = 10_000
)

// measureInChild is measure, in a process that a runaway script may end.
func (r *runner) measureInChild(ctx context.Context, job Job, p *plan.Plan) (measured bool, err error) {
	observer, started := r.executor.Observer, time.Now()
	files := runtime.ScriptFiles(&p.Options)
	var ended atomic.Int64
	defer time.AfterFunc(slowAfter, func() {
		unheard := (job.Warmup + job.Requests) / 1000 // progress comes in such steps
		if ended.Load()+unheard < slowRequests {
			const format = "%s is slow: fewer than %d requests have ended in %v; look for a short timer or a long loop"
			observer.Notify(fmt.Sprintf(format, job.Label(), slowRequests, slowAfter))
		}
	}).Stop()
	hear := func(news child.News) {
		if news.Note != "" {
			observer.Notify(news.Note)
		} else {
			ended.Add(news.Requests)
			observer.Advanced(news.Requests)
		}
	}
	s := scriptedRun{Job: Job{job.WithoutPlans(), job.Result}, plan: p}
	result, err := simulateTask.Run(ctx, files, s, hear)
	if errors.Is(err, plain.ErrNotPlain) && s.Workload.Trace != nil { // a sorted trace is in a file of this process
		s.Workload.Trace = &workload.Trace{TraceOptions: s.Workload.Trace.TraceOptions}
		s.scanTrace = true
		result, err = simulateTask.Run(ctx, files, s, hear)
	}
	if result != nil {
		*job.Result = *result
		return true, err
	}
	if !isFault(err) {
		return false, err
	}
	job.Result.Timing.Replay = time.Since(started).Seconds()
	r.endEarly(job, err)
	return true, nil
}

// simulate runs in the child. Its result is nil if nothing was measured.
func simulate(ctx context.Context, s scriptedRun, tell func(child.News)) (_ *results.Run, err error) {
	if s.scanTrace {
		s.Workload.Trace, err = scanOnce(s.Workload.Trace.TraceOptions)
		if err != nil {
			return nil, err
		}
	}
	observer := &relay{tell: tell, told: time.Now()}
	defer observer.flush()
	r := runner{executor: &Executor{Runtime: func(string) runtime.Runtime { return sim.Runtime }, Observer: observer}}
	measured, err := r.measure(ctx, s.Job, s.plan, false)
	if !measured {
		return nil, err
	}
	return s.Result, err
}

// scanned is the traces that this child has scanned.
var scanned = map[workload.TraceOptions]*workload.Trace{}

func scanOnce(options workload.TraceOptions) (_ *workload.Trace, err error) {
	if scanned[options] == nil {
		scanned[options], err = workload.Scan(options)
	}
	return scanned[options], err
}

// relay is the Observer in a child. It gathers progress, since each piece of news wakes the parent.
type relay struct {
	tell     func(child.News)
	told     time.Time
	requests int64
}

func (r *relay) Notify(message string) { r.tell(child.News{Note: message}) }

func (r *relay) Advanced(requests int64) {
	const interval = 100 * time.Millisecond
	r.requests += requests
	if time.Since(r.told) > interval {
		r.flush()
	}
}

func (r *relay) flush() {
	r.tell(child.News{Requests: r.requests})
	r.requests = 0
	r.told = time.Now()
}
