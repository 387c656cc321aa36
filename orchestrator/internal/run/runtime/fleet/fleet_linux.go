// Package fleet drives router processes over their control sockets, wherever they run.
package fleet

import (
	"context"
	"errors"
	"fmt"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/internal/node/monotonic"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// Fleet is the part of a runtime.Network that netns and docker share: all but starting and removing routers.
type Fleet struct {
	members     []*member
	byRouter    []*member // by router
	plan        *plan.Plan
	events      *eventPipe
	printer     runtime.Printer
	scripts     scriptWatch
	queued      []*member // those with unsent requests
	traffic     runtime.ControlTraffic
	consecutive int         // control packets handled since any other event
	idle        atomic.Bool // the watchdog sends no pings

	closed    chan struct{}
	closeOnce sync.Once
	failed    chan struct{}
	failOnce  sync.Once
	failure   error
	workers   sync.WaitGroup
}

// New makes a fleet for a number of routers, with no processes yet. notify, if not nil, gets what they print.
func New(routers int, notify func(message string)) (*Fleet, error) {
	events, err := newEventPipe()
	if err != nil {
		return nil, err
	}
	return &Fleet{
		byRouter: make([]*member, routers),
		events:   events,
		printer:  runtime.Printer{Notify: notify},
		closed:   make(chan struct{}),
		failed:   make(chan struct{}),
	}, nil
}

// Add takes over the connection to the process of some of the plan's routers.
func (f *Fleet) Add(p *plan.Plan, conn *net.UnixConn, routers ...int) error {
	name := "router " + p.Nodes[routers[0]].ID
	if len(routers) > 1 {
		name = fmt.Sprintf("the process of %s and %d more", name, len(routers)-1)
	}
	m, err := newMember(name, conn, f.events.writeEnd)
	if err != nil {
		return errors.Join(fmt.Errorf("%s: %w", name, err), conn.Close())
	}
	m.routers = routers
	f.members = append(f.members, m)
	for _, router := range routers {
		f.byRouter[router] = m
	}
	f.workers.Go(func() { f.fail(f.readReplies(m)) })
	return nil
}

func (f *Fleet) fail(err error) {
	f.failOnce.Do(func() {
		f.failure = err
		close(f.failed)
	})
}

// Failed is closed once a router has died or stopped answering. Err then names it.
func (f *Fleet) Failed() <-chan struct{} { return f.failed }

// Err returns the first failure of a router, if there was one.
func (f *Fleet) Err() error {
	select {
	case <-f.failed:
		return f.failure
	default:
		return nil
	}
}

// Configure gives every process fresh routers.
func (f *Fleet) Configure(ctx context.Context, p *plan.Plan) error {
	if f.plan == nil {
		f.workers.Go(f.watchdog)
	} else if _, err := runtime.Broadcast(ctx, f, control.OpConfigure); err != nil {
		// Every router is stopped first, so that no packet of the last run reaches a router of this one.
		return err
	}
	for len(f.events.read(0)) > 0 {
		continue // they are of the last run
	}
	f.plan = p
	f.traffic = runtime.ControlTraffic{}
	f.consecutive = 0
	f.printer.Begin(p)
	f.scripts.begin(ctx, runtime.ScriptFiles(&p.Options))
	commands := make([]control.Command, len(f.members))
	for i, m := range f.members {
		setup := p.ProcessSetup(m.routers...)
		commands[i] = control.Command{Op: control.OpConfigure, Router: m.routers[0], Setup: setup}
	}
	_, err := f.Ask(commands...)(ctx)
	return err
}

func (f *Fleet) queueFor(node int) *member {
	m := f.byRouter[f.plan.Nodes[node].Host]
	if len(m.unsent) == 0 {
		f.queued = append(f.queued, m)
	}
	return m
}

// Request queues a request.
func (f *Fleet) Request(router int, r *control.Request) {
	m := f.queueFor(router)
	m.unsent = r.AppendFrame(m.unsent, router)
}

// Wake queues the answer to an alarm. The network is not quiet until the router has dealt with it.
func (f *Fleet) Wake(router int, at time.Duration) {
	m := f.queueFor(router)
	m.unsent = control.AppendWake(m.unsent, router, at)
	f.traffic.Add(1, f.Now())
}

func (f *Fleet) flush() {
	for _, m := range f.queued {
		m.flush()
	}
	f.queued = f.queued[:0]
}

// Wait sends what is queued and reads the event pipe.
func (f *Fleet) Wait(until time.Duration) ([]control.Event, error) {
	f.flush()
	events := f.events.read(until)
	kept := events[:0]
	for _, e := range events {
		if e.Kind == control.ControlInFlight {
			f.traffic.Add(int(int32(e.ID)), f.Now())
			f.consecutive += int(e.Hops)
		} else {
			kept = append(kept, e)
			f.consecutive = 0
		}
	}
	if f.consecutive > runtime.MaxControlPackets(f.plan) && until == host.Never {
		return kept, runtime.Runaway(f.plan)
	}
	f.traffic.Expire(f.Now())
	return kept, f.Err()
}

// Quiet reports whether every control packet that was sent has been handled.
func (f *Fleet) Quiet() bool { return f.traffic.Quiet() }

// Now reads the clock that the routers share.
func (f *Fleet) Now() time.Duration { return monotonic.Now() }

// Ask sends each command to its router's process, or to all.
func (f *Fleet) Ask(commands ...control.Command) runtime.Replies {
	f.flush()
	var pending []<-chan answer
	for i := range commands {
		frame, err := control.AppendJSON(nil, &commands[i])
		if err != nil {
			return func(context.Context) ([]control.Reply, error) { return nil, err }
		}
		members := f.members
		if router := commands[i].Router; router != control.Everyone {
			members = f.byRouter[f.plan.Nodes[router].Host:][:1]
		}
		for _, m := range members {
			pending = append(pending, m.ask(frame))
		}
	}
	return func(ctx context.Context) (replies []control.Reply, firstErr error) {
		for _, answered := range pending {
			select {
			case a := <-answered:
				if a.err == nil {
					replies = append(replies, a.reply)
				}
				if firstErr == nil {
					firstErr = a.failure()
				}
			case <-ctx.Done():
				return replies, context.Cause(ctx)
			}
		}
		return replies, firstErr
	}
}

// SendFile sends a router's process a command with a file descriptor attached, and waits for its reply.
func (f *Fleet) SendFile(ctx context.Context, op control.Op, router, file int) error {
	frame, err := control.AppendJSON(nil, &control.Command{Op: op, Router: router})
	if err != nil {
		return err
	}
	m := f.byRouter[router]
	m.writing.Lock()
	answered := m.expect()
	_, _, err = m.conn.WriteMsgUnix(frame, unix.UnixRights(file), nil)
	m.writing.Unlock()
	if err != nil {
		return fmt.Errorf("%s: %w", m.name, err)
	}
	select {
	case a := <-answered:
		return a.err
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// Close closes the control sockets, which makes the routers exit.
func (f *Fleet) Close() (err error) {
	f.closeOnce.Do(func() {
		close(f.closed)
		for _, m := range f.members {
			_ = m.disconnect(net.ErrClosed)
		}
		f.workers.Wait()
		err = f.events.close()
	})
	return err
}
