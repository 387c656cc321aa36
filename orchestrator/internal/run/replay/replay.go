// Package replay sends a workload through a network, and counts how its requests end.
package replay

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/cachenet/cachenet/internal/container/timeheap"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

const (
	// Between looks at the answers, at most this many overdue requests are sent.
	longestBurst = 256
	// After Ctrl-C, the requests under way get this long to end.
	grace         = time.Second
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
	Track            string        // a content to count apart
	Changes          []TimedChange // in order
	// Samples is the number of snapshots over the run. The last, or only, one is taken at its end.
	Samples  int
	OnSample func(*Snapshot)
	// Progress, if set, is told of requests that have ended, warm-up included.
	Progress func(requests int64)
	// Running says that the routers' experiment time already runs, as in a lab.
	Running bool
}

// sent is what is kept of a request until it ends. Its index is the request's ID.
type sent struct {
	due        time.Duration
	originHops int
	size       int
	tracked    bool
}

type driver struct {
	Job
	net      runtime.Network
	upcoming upcoming

	sent     []sent
	free     []uint32
	alarms   timeheap.Heap[int]
	epoch    time.Duration // the clock when a paced request of time 0 is due
	began    time.Duration // the experiment time at which counting began
	latest   time.Duration // the time of the last request sent
	counting bool

	tally      Tally
	pace       Pace
	sampler    sampler
	news       int
	unreported int64
	reportAt   int64
}

// Run replays the job on a configured network. Whatever ends it early, Ctrl-C or a router's death,
// what was measured still reaches OnSample.
func Run(ctx context.Context, net runtime.Network, job Job) (*Pace, error) {
	d := &driver{Job: job, net: net, reportAt: max(1, (job.Warmup+job.Requests)/progressSteps)}
	d.sampler.init(&job)
	err := d.run(ctx)
	if !d.counting {
		return &d.pace, err
	}
	if err != nil {
		d.finishWithin(grace)
	}
	lastCtx, cancel := context.WithTimeout(context.WithoutCancel(ctx), d.sampler.patience())
	defer cancel()
	if sampleErr := d.sampleNow(lastCtx, true); err == nil {
		err = sampleErr
	}
	d.report()
	return &d.pace, err
}

func (d *driver) run(ctx context.Context) error {
	if err := d.warmUp(ctx); err != nil {
		return err
	}
	// Nothing of the warm-up is under way now, so none of it can reach the counters.
	if _, err := runtime.Broadcast(ctx, d.net, control.OpReset); err != nil {
		return err
	}
	d.counting, d.began = true, d.latest
	return d.phase(ctx, d.Requests)
}

func (d *driver) warmUp(ctx context.Context) error {
	counted := d.Mode
	if d.Plan.FastWarmup {
		d.Mode = d.WarmupMode
	} else if d.Mode.Paced() && !d.Running {
		if err := d.startPacing(ctx); err != nil {
			return err
		}
	}
	if err := d.await(d.net.Now()); err != nil { // the alarms that strategies set as they start
		return err
	}
	if err := d.phase(ctx, d.Warmup); err != nil || !d.Plan.FastWarmup {
		return err
	}
	d.Mode = counted
	return d.startPacing(ctx)
}

// startPacing lets experiment time go on by the clock. The routers then ring their own alarms.
func (d *driver) startPacing(ctx context.Context) error {
	d.alarms = timeheap.Heap[int]{}
	_, err := d.net.Ask(control.Command{Op: control.OpStart, Router: control.Everyone, Epoch: d.net.Now() - d.onClock(d.latest)})(ctx)
	return err
}

// phase sends count requests, and returns once they have ended and the network is quiet.
func (d *driver) phase(ctx context.Context, count int64) error {
	d.epoch = d.net.Now() - d.onClock(d.latest)
	for number := int64(0); number < count; {
		read, err := d.readMore(count - number)
		for at := range read {
			if err := d.awaitTurn(ctx, number, d.upcoming.requests[at].Time); err != nil {
				return err
			}
			d.send(at)
			number++
		}
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
	}
	return d.awaitRoom(ctx, 0, true)
}

func (d *driver) onClock(experimentTime time.Duration) time.Duration {
	return time.Duration(min(float64(experimentTime)/d.Plan.Speed, float64(host.Never/2)))
}

// awaitTurn waits until the next request may go, and does on the way what falls due before it.
func (d *driver) awaitTurn(ctx context.Context, number int64, at time.Duration) error {
	if !d.Mode.Paced() {
		if err := d.awaitRoom(ctx, d.Mode.Window-1, d.Mode.Lockstep); err != nil {
			return err
		}
	}
	for d.counting && len(d.Changes) > 0 && d.Changes[0].At <= at-d.began {
		if err := d.change(ctx); err != nil {
			return err
		}
	}
	if d.Mode.Paced() && number%longestBurst == 0 {
		if err := errors.Join(context.Cause(ctx), d.await(d.net.Now())); err != nil {
			return err
		}
	}
	if err := d.awaitTime(ctx, at); err != nil {
		return err
	}
	if d.counting && d.sampler.due(number) {
		return d.sample(ctx)
	}
	return nil
}

func (d *driver) change(ctx context.Context) error {
	change := d.Changes[0]
	d.Changes = d.Changes[1:]
	if err := d.awaitTime(ctx, d.began+change.At); err != nil {
		return err
	}
	if !d.Mode.Paced() {
		// Unshaped links take no experiment time, so no request is under way at any one moment of it.
		if err := d.awaitRoom(ctx, 0, true); err != nil {
			return err
		}
	}
	if _, err := d.net.Ask(d.Plan.Apply(change.Change)...)(ctx); err != nil {
		return err
	}
	return d.await(d.net.Now())
}

// awaitTime lets experiment time reach at: by the clock if paced, and otherwise by ringing the
// strategies' alarms in order, with quiet between them.
func (d *driver) awaitTime(ctx context.Context, at time.Duration) error {
	if d.Mode.Paced() {
		for due := d.epoch + d.onClock(at); d.net.Now() < due; {
			if err := d.awaitEvents(ctx, due); err != nil {
				return err
			}
		}
	}
	for d.alarms.Earliest() <= at {
		for now := d.alarms.Earliest(); d.alarms.Earliest() == now; {
			d.net.Wake(d.alarms.Pop(), now)
		}
		if err := d.awaitEvents(ctx, d.net.Now()); err != nil {
			return err
		}
		if err := d.awaitRoom(ctx, d.outstanding(), true); err != nil {
			return err
		}
	}
	return nil
}

func (d *driver) outstanding() int { return len(d.sent) - len(d.free) }

// awaitRoom waits until at most so many requests are under way and, if asked, no control traffic.
func (d *driver) awaitRoom(ctx context.Context, most int, quiet bool) error {
	for d.outstanding() > most || quiet && !d.net.Quiet() {
		if err := d.awaitEvents(ctx, host.Never); err != nil {
			return err
		}
	}
	return nil
}

func (d *driver) finishWithin(patience time.Duration) {
	for until := d.net.Now() + patience; d.outstanding() > 0 && d.net.Now() < until; {
		if d.await(until) != nil {
			return
		}
	}
}

func (d *driver) awaitEvents(ctx context.Context, until time.Duration) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return d.await(until)
}

func (d *driver) await(until time.Duration) error {
	events, err := d.net.Wait(until)
	for i := range events {
		switch e := &events[i]; e.Kind {
		case control.Alarm:
			d.alarms.Push(e.Time, int(e.ID))
		case control.News:
			if err == nil {
				err = d.fetchNews(e)
			}
		default:
			d.end(e)
		}
	}
	return err
}

// fetchNews asks at once, so that what routers print comes in order, and the first fault is the one reported.
func (d *driver) fetchNews(e *control.Event) error {
	if d.news++; d.news > control.MostPrinted && e.Outcome != control.Failed {
		return nil
	}
	_, err := d.net.Ask(control.Command{Op: control.OpNews, Router: int(e.ID)})(context.Background())
	return err
}

func (d *driver) end(e *control.Event) {
	if int(e.ID) >= len(d.sent) {
		return // not ours: a lab's network may still owe an answer to someone else
	}
	s := &d.sent[e.ID]
	d.free = append(d.free, e.ID)
	if d.unreported++; d.unreported == d.reportAt {
		d.report()
	}
	if !d.counting {
		return
	}
	t := &d.tally
	t.All.add(e, s)
	if s.tracked {
		t.Tracked.add(e, s)
	}
	t.Retransmissions += uint64(e.Retransmissions)
	t.Corrupt += uint64(e.Corrupt)
	if e.Outcome != control.Failed {
		t.Latency.add(e.Time)
	}
	if d.Mode.Paced() {
		planned := d.onClock(s.due - d.began)
		d.pace.Lag.add(e.Lag)
		d.pace.Late.add(e.Late)
		d.pace.Planned, d.pace.Taken = max(d.pace.Planned, planned), max(d.pace.Taken, planned+e.Lag+e.Late)
	}
}

func (d *driver) report() {
	if d.Progress != nil {
		d.Progress(d.unreported)
	}
	d.unreported = 0
}
