package replay

import (
	"context"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
)

func (d *driver) awaitEvents(ctx context.Context, until time.Duration) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return d.poll(until)
}

// poll handles one batch of events, waiting for it no later than until.
func (d *driver) poll(until time.Duration) error {
	events, err := d.net.Wait(until)
	for i := range events {
		switch e := &events[i]; e.Kind {
		case control.Alarm:
			d.alarms.Push(e.Time, int(e.ID))
		case control.Diagnostics:
			if err == nil {
				err = d.fetchDiagnostics(e)
			}
		default:
			d.complete(e)
		}
	}
	return err
}

// fetchDiagnostics fetches what a router's strategy has printed or failed with. It does so at once,
// so that output stays in order, and the first fault is the one reported.
func (d *driver) fetchDiagnostics(e *control.Event) error {
	d.newsEvents++
	if d.newsEvents > control.MaxPrinted && e.Outcome != control.Failed {
		return nil
	}
	_, err := d.net.Ask(control.Command{Op: control.OpDiagnostics, Router: int(e.ID)})(context.Background())
	return err
}

// complete counts a request that has ended, and frees its ID.
func (d *driver) complete(e *control.Event) {
	if int(e.ID) >= len(d.pending) {
		return // not ours: a lab's network may still owe an answer to someone else
	}
	s := &d.pending[e.ID]
	if s.object != nil {
		d.handleTransfer(e, s)
		return
	}
	d.freeIDs = append(d.freeIDs, e.ID)
	d.advance()
	if !d.counting {
		return
	}
	d.tally.Add(e, &s.Request)
	if d.Mode.Paced() {
		d.pace.Late.Add(e.Late)
		d.pace.addSent(d.toClock(s.due-d.countingSince), e)
	}
}

// advance counts one of the workload's requests towards the progress.
func (d *driver) advance() {
	d.unreported++
	if d.unreported == d.reportEvery {
		d.reportProgress()
	}
}

func (d *driver) reportProgress() {
	if d.Progress != nil {
		d.Progress(d.unreported)
	}
	d.unreported = 0
}
