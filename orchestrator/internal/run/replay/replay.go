// Package replay sends a workload through a network, and counts how its requests end.
package replay

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"time"

	"github.com/cachenet/cachenet/internal/container/timeheap"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/run/tally"
)

const (
	// A paced replay that is behind sends at most this many requests before it reads events again.
	maxBurst = 256
	// After Ctrl-C, outstanding requests get this long to end.
	drainTimeout = time.Second
	// Progress is reported about this many times in a run.
	progressSteps = 1000
)

// TimedChange is a change to the network, at an experiment time after the warm-up.
type TimedChange struct {
	At time.Duration
	plan.Change
}

// Job is one replay.
type Job struct {
	Plan             *plan.Plan
	Stream           workload.Stream
	Mode             Mode
	WarmupMode       Mode // in place of Mode, if the plan has a FastWarmup
	Warmup, Requests int64
	Track            string        // a content that also gets counters of its own, in Tally.Tracked
	Changes          []TimedChange // in order
	// Samples is the number of snapshots over the run. The last, or only, one is taken at its end.
	Samples  int
	OnSample func(*Snapshot)
	// Progress, if set, gets the number of requests that ended since its last call, warm-up included.
	Progress func(requests int64)
	// Running says that the routers' experiment time already runs, as in a lab.
	Running bool
}

// pendingRequest is what is kept of a request until it ends.
type pendingRequest struct {
	tally.Request
	due    time.Duration
	object *object // nil without a Transfer
}

// driver is the state of one replay.
type driver struct {
	Job
	net      runtime.Network
	upcoming upcoming

	pending       []pendingRequest // by request ID
	freeIDs       []uint32
	alarms        timeheap.Heap[int] // the routers whose timers are set, while not paced
	epoch         time.Duration      // the clock when a paced request of time 0 is due
	countingSince time.Duration      // the experiment time at which counting began
	latest        time.Duration      // the time of the last request sent
	viewers       *rand.Rand         // draws when they leave
	counting      bool               // the warm-up is over

	tally       tally.Tally
	pace        Pace
	sampler     sampler
	newsEvents  int
	unreported  int64 // requests that ended since Progress was last called
	reportEvery int64
}

// Run replays the job on a configured network. Whatever ends it early, Ctrl-C or a router's death,
// what was measured still reaches OnSample.
func Run(ctx context.Context, net runtime.Network, job Job) (*Pace, error) {
	d := &driver{Job: job, net: net, reportEvery: max(1, (job.Warmup+job.Requests)/progressSteps)}
	d.viewers = forwarder.Stream(job.Plan.Seed, "viewers", "")
	d.sampler.init(&job)
	err := d.run(ctx)
	if !d.counting {
		return &d.pace, err
	}
	if err != nil {
		d.drain(drainTimeout)
	}
	lastCtx, cancel := context.WithTimeout(context.WithoutCancel(ctx), d.sampler.timeout())
	defer cancel()
	if sampleErr := d.sampleNow(lastCtx, true); err == nil {
		err = sampleErr
	}
	d.reportProgress()
	return &d.pace, err
}

func (d *driver) run(ctx context.Context) error {
	if err := d.warmUp(ctx); err != nil {
		return err
	}
	// No packet of the warm-up is in flight now, so none can reach the counters.
	if _, err := runtime.Broadcast(ctx, d.net, control.OpReset); err != nil {
		return err
	}
	d.counting = true
	d.countingSince = d.latest
	return d.runPhase(ctx, d.Requests)
}

func (d *driver) warmUp(ctx context.Context) error {
	measuredMode := d.Mode
	if d.Plan.FastWarmup {
		d.Mode = d.WarmupMode
	} else if d.Mode.Paced() && !d.Running {
		if err := d.startPacing(ctx); err != nil {
			return err
		}
	}
	if err := d.poll(d.net.Now()); err != nil { // the alarms that strategies set as they start
		return err
	}
	if err := d.runPhase(ctx, d.Warmup); err != nil || !d.Plan.FastWarmup {
		return err
	}
	d.Mode = measuredMode
	return d.startPacing(ctx)
}

// startPacing makes experiment time follow the clock. From then on, routers fire their own timers.
func (d *driver) startPacing(ctx context.Context) error {
	d.alarms = timeheap.Heap[int]{}
	epoch := d.net.Now() - d.toClock(d.latest)
	_, err := d.net.Ask(control.Command{Op: control.OpStart, Router: control.Everyone, Epoch: epoch})(ctx)
	return err
}

// runPhase sends count requests, and returns once they have ended and the network is quiet.
func (d *driver) runPhase(ctx context.Context, count int64) error {
	d.epoch = d.net.Now() - d.toClock(d.latest)
	for number := int64(0); number < count; {
		read, err := d.readMore(count - number)
		for at := range read {
			if err := d.awaitTurn(ctx, number, d.upcoming.requests[at].Time); err != nil {
				return err
			}
			if d.Plan.Transfer == nil {
				d.send(at)
			} else if err := d.sendObject(ctx, at); err != nil {
				return err
			}
			number++
		}
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
	}
	if d.Plan.Transfer != nil && d.Mode.Paced() && d.counting {
		if err := d.awaitTransfers(ctx); err != nil {
			return err
		}
	}
	return d.awaitOutstanding(ctx, 0, true)
}
