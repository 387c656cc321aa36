package replay

import (
	"context"
	"errors"
	"time"

	"github.com/cachenet/cachenet/internal/node/host"
)

// toClock converts a span of experiment time to clock time, by the speed of the replay.
func (d *driver) toClock(experimentTime time.Duration) time.Duration {
	return time.Duration(min(float64(experimentTime)/d.Plan.Speed, float64(host.Never/2)))
}

// awaitTurn waits until the next request may be sent. It first handles the changes, timers and sample due before it.
func (d *driver) awaitTurn(ctx context.Context, number int64, at time.Duration) error {
	if !d.Mode.Paced() {
		if err := d.awaitOutstanding(ctx, d.Mode.Window-1, d.Mode.Lockstep); err != nil {
			return err
		}
	}
	for d.counting && len(d.Changes) > 0 && d.Changes[0].At <= at-d.countingSince {
		if err := d.applyNextChange(ctx); err != nil {
			return err
		}
	}
	if d.Mode.Paced() && number%maxBurst == 0 {
		if err := errors.Join(context.Cause(ctx), d.poll(d.net.Now())); err != nil {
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

func (d *driver) applyNextChange(ctx context.Context) error {
	change := d.Changes[0]
	d.Changes = d.Changes[1:]
	if err := d.awaitTime(ctx, d.countingSince+change.At); err != nil {
		return err
	}
	if !d.Mode.Paced() {
		// Unshaped links take no experiment time, so a change falls between requests: let the earlier ones end.
		if err := d.awaitOutstanding(ctx, 0, true); err != nil {
			return err
		}
	}
	if _, err := d.net.Ask(d.Plan.Apply(change.Change)...)(ctx); err != nil {
		return err
	}
	return d.poll(d.net.Now())
}

// awaitTime advances experiment time to at. A paced replay waits for the clock. Any other fires the
// strategies' timers in order, and after each waits until no control packet is in flight.
func (d *driver) awaitTime(ctx context.Context, at time.Duration) error {
	if d.Mode.Paced() {
		for due := d.epoch + d.toClock(at); d.net.Now() < due; {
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
		if err := d.awaitOutstanding(ctx, d.outstanding(), true); err != nil {
			return err
		}
	}
	return nil
}

func (d *driver) outstanding() int { return len(d.pending) - len(d.freeIDs) }

// awaitOutstanding waits until at most limit requests are outstanding and, if quiet is set,
// no control packet is in flight.
func (d *driver) awaitOutstanding(ctx context.Context, limit int, quiet bool) error {
	for d.outstanding() > limit || quiet && !d.net.Quiet() {
		if err := d.awaitEvents(ctx, host.Never); err != nil {
			return err
		}
	}
	return nil
}

// drain waits for the outstanding requests, until the timeout.
func (d *driver) drain(timeout time.Duration) {
	for until := d.net.Now() + timeout; d.outstanding() > 0 && d.net.Now() < until; {
		if d.poll(until) != nil {
			return
		}
	}
}
