// Package sim runs every router in this process, on a virtual clock.
package sim

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// Runtime is the simulator.
var Runtime = runtime.Runtime{
	Name:    "sim",
	Summary: "the same forwarders in one process, on a virtual clock; runs anywhere",
	Check:   func(context.Context) (string, error) { return "needs nothing", nil },
	Start: func(_ context.Context, _ *plan.Plan, options runtime.Options) (runtime.Network, error) {
		return &network{printer: runtime.Printer{Notify: options.Notify}}, nil
	},
}

const (
	// The clock starts above 0, which in a packet means that it has no time.
	dawn = time.Second
	// Wait returns after this many batches of steps, so that an endless exchange can still be interrupted.
	batchesAWait = 1 << 12
	stepsABatch  = 16
)

type network struct {
	host    *host.Host
	now     time.Duration
	taken   []control.Event
	plan    *plan.Plan
	printer runtime.Printer
	inARow  int // steps since the last event or quiet moment
	// watched is set by Stalled, and cleared at the next batch. Reading it costs nothing.
	watched     atomic.Bool
	interrupted func() error
}

func (n *network) Configure(ctx context.Context, p *plan.Plan) (err error) {
	n.plan, n.inARow, n.interrupted = p, 0, ctx.Err
	n.printer.Begin(p)
	setup := p.SimulatedSetup()
	setup.Booted = func() { n.watched.Store(false) }
	if n.host, err = host.New(setup, nil); err == nil {
		n.now = dawn
		n.host.SetClock(dawn)
	}
	return err
}

func (n *network) Request(router int, r *control.Request) { n.host.Request(router, r) }
func (n *network) Wake(router int, at time.Duration)      { n.host.Wake(router, at) }
func (n *network) Quiet() bool                            { return n.host.ControlInFlight == 0 }
func (n *network) Now() time.Duration                     { return n.now }
func (n *network) Close() error                           { return nil }

func (n *network) Prefetch(routers []int, requests []control.Request) {
	n.host.Prefetch(routers, requests)
}

func (n *network) Wait(until time.Duration) ([]control.Event, error) {
	h, wasQuiet, most := n.host, n.Quiet(), runtime.MostControlPackets(n.plan)
	for range batchesAWait {
		if n.watched.Load() {
			if n.watched.Store(false); n.interrupted() != nil {
				break // hooks may be slow. At any other time, leaving early would let the wall clock order events
			}
		}
		if len(h.Events) > 0 || !wasQuiet && n.Quiet() {
			n.inARow = 0
			break
		}
		if h.ControlInFlight > most {
			return nil, runtime.Runaway(n.plan)
		}
		if h.Ready() {
			if n.inARow += h.Steps(stepsABatch); h.ControlInFlight == 0 {
				n.inARow = 0
			}
			continue
		}
		next := min(h.Deadline(), until)
		if next == host.Never {
			return nil, errors.New("the simulation waits for something that cannot happen")
		}
		if n.now >= until {
			n.inARow = 0
			break
		}
		n.now = max(n.now, next)
		h.SetClock(n.now)
	}
	n.taken, h.Events = h.Events, n.taken[:0]
	if until == host.Never && !n.Quiet() && n.inARow > most {
		return n.taken, runtime.Runaway(n.plan)
	}
	return n.taken, nil
}

// Watch shows see each packet that comes off a link, until the next Configure.
func (n *network) Watch(see func(router int, face forwarder.Face, p *packet.Packet)) {
	n.host.Watch = see
}

// Stalled reports whether no batch of steps has begun since it was last called. Any goroutine may call it.
func (n *network) Stalled() bool { return n.watched.Swap(true) }

func (n *network) Ask(commands ...control.Command) runtime.Replies {
	var err error
	replies := make([]control.Reply, len(commands))
	for i := range commands {
		reply := &replies[i]
		*reply = n.host.Do(&commands[i])
		n.host.AttachDiagnostics(commands[i].Op, reply)
		if n.printer.Show(reply); reply.Error != "" {
			err = errors.New(reply.Error)
		} else if reply.Fault != nil {
			err = reply.Fault
		}
	}
	return func(context.Context) ([]control.Reply, error) { return replies, err }
}
