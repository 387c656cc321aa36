// Package sim runs every router in this process, on a virtual clock.
package sim

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/cachenet/cachenet/internal/limit"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/orchestrator/internal/define/capability"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// Runtime is the simulator.
var Runtime = runtime.Runtime{
	Runtime: capability.Sim,
	Check:   func(context.Context) (string, error) { return "needs nothing", nil },
	Start: func(_ context.Context, _ *plan.Plan, options runtime.Options) (runtime.Network, error) {
		return &network{printer: runtime.Printer{Notify: options.Notify}}, nil
	},
}

const (
	// The clock starts above 0, since a time of 0 in a packet means "not set".
	startTime = time.Second
	// Wait returns after this many batches of steps, so that an endless exchange can still be interrupted.
	batchesPerWait = 1 << 12
	stepsPerBatch  = 16
)

type network struct {
	host        *host.Host
	now         time.Duration
	taken       []control.Event
	plan        *plan.Plan
	printer     runtime.Printer
	consecutive int // steps since the last event or quiet moment
	fruitless   int // steps since the last event or tick of the clock, in whole Waits
	// watched is set by Stalled, and cleared at the next batch. Reading it costs nothing.
	watched     atomic.Bool
	sendsCopies bool
	interrupted func() error
}

func (n *network) Configure(ctx context.Context, p *plan.Plan) (err error) {
	n.plan = p
	n.sendsCopies = p.SendsCopies()
	n.consecutive = 0
	n.fruitless = 0
	n.interrupted = ctx.Err
	n.printer.Begin(p)
	setup := p.SimulatedSetup()
	setup.Booted = func() { n.watched.Store(false) }
	n.host, err = host.New(setup, nil)
	if err == nil {
		n.now = startTime
		n.host.SetClock(startTime)
	}
	return err
}

func (n *network) Request(router int, r *control.Request) { n.host.Request(router, r) }
func (n *network) Wake(router int, at time.Duration)      { n.host.Wake(router, at) }

// Quiet also waits for the copies of an Interest that lost the race to answer it.
func (n *network) Quiet() bool {
	return n.host.ControlInFlight == 0 && (!n.sendsCopies || !n.host.Ready())
}
func (n *network) Now() time.Duration { return n.now }

func (n *network) Close() error {
	limit.End()
	return nil
}

func (n *network) Prefetch(routers []int, requests []control.Request) {
	n.host.Prefetch(routers, requests)
}

func (n *network) Wait(until time.Duration) ([]control.Event, error) {
	h := n.host
	wasQuiet := n.Quiet()
	maxControl, began := runtime.MaxControlPackets(n.plan), n.now
	for range batchesPerWait {
		if n.watched.Load() {
			n.watched.Store(false)
			// Hooks may be slow, so look for Ctrl-C here. Returning early for any other reason would let
			// the wall clock decide the order of events.
			if n.interrupted() != nil {
				break
			}
		}
		if len(h.Events) > 0 || !wasQuiet && n.Quiet() {
			n.consecutive = 0
			break
		}
		if h.ControlInFlight > maxControl {
			return nil, runtime.Runaway(n.plan)
		}
		if h.Ready() {
			n.consecutive += h.Steps(stepsPerBatch)
			if h.ControlInFlight == 0 {
				n.consecutive = 0
			}
			continue
		}
		next := min(h.Deadline(), until)
		if next == host.Never {
			return nil, errors.New("the simulation waits for something that cannot happen")
		}
		if n.now >= until {
			n.consecutive = 0
			break
		}
		n.now = max(n.now, next)
		h.SetClock(n.now)
	}
	n.taken, h.Events = h.Events, n.taken[:0]
	if until == host.Never && !n.Quiet() && n.consecutive > maxControl {
		return n.taken, runtime.Runaway(n.plan)
	}
	if len(n.taken) > 0 || n.now > began || wasQuiet != n.Quiet() || !h.Ready() {
		n.fruitless = 0
		return n.taken, nil
	}
	return nil, n.checkFruitless()
}

// checkFruitless counts a Wait in which no request ended and no time passed. Routers that each try again after every
// Nack multiply their tries along the path, so that a request may never end.
func (n *network) checkFruitless() error {
	const maxSteps, stepsPerInterest = 1 << 21, 256
	n.fruitless += batchesPerWait * stepsPerBatch
	hasControl := n.host.ControlInFlight != 0
	if hasControl || n.interrupted() != nil || n.fruitless < maxSteps+stepsPerInterest*n.host.Pending() {
		return nil
	}
	const cause = "endless loop: Interests are sent again and again, and no request ends; give up after a few Nacks"
	return &control.Fault{File: n.plan.Strategy.Name, Cause: cause}
}

// Watch calls see with each packet that arrives over a link, until the next Configure.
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
		n.printer.Show(reply)
		if reply.Error != "" {
			err = errors.New(reply.Error)
		} else if reply.Fault != nil {
			err = reply.Fault
		}
	}
	return func(context.Context) ([]control.Reply, error) { return replies, err }
}
