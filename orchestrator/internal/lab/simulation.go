package lab

import (
	"context"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

const (
	// The simulation reads the wall clock every busyTick while a command waits, and otherwise every idleTick.
	busyTick = 2 * time.Millisecond
	idleTick = time.Second
	// After working this long it releases the lock, and in a browser the only thread.
	timeSlice = 25 * time.Millisecond
	// Every link takes some time, so that sorting steps by time puts causes before their effects.
	minDelay = time.Nanosecond
)

// simulation is a network on a virtual clock that follows the wall clock, so that a strategy's timers
// run as on real routers, and a request can be watched. The clock stops at each session's deadline,
// so a slow machine changes no result.
type simulation struct {
	runtime.Network
	lab *Lab
	// syncedVirtual and syncedWall are what the two clocks read at the last resync.
	syncedVirtual time.Duration
	syncedWall    time.Time
	epoch         time.Time // the date of virtual time 0
	paused        time.Time // when await last released the lock
	taps          []*Tap
}

func (m *simulation) Configure(ctx context.Context, p *plan.Plan) error {
	for i := range p.Links {
		l := &p.Links[i]
		forth, back := l.ShapesAt(l.A)
		forth.Delay = max(forth.Delay, minDelay)
		back.Delay = max(back.Delay, minDelay)
		l.SetShapes(forth, back)
	}
	if err := m.Network.Configure(ctx, p); err != nil {
		return err
	}
	if simulator, ok := m.Network.(watchable); ok {
		simulator.Watch(m.capture)
	}
	m.resync()
	m.epoch = m.syncedWall.Add(-m.syncedVirtual)
	return nil
}

func (m *simulation) Ask(commands ...control.Command) runtime.Replies {
	for _, command := range commands {
		if link := command.Link; link != nil {
			link.Shape.Delay = max(link.Shape.Delay, minDelay)
		}
	}
	return m.Network.Ask(commands...)
}

func (m *simulation) Err() error              { return nil }
func (m *simulation) Failed() <-chan struct{} { return nil }

func (m *simulation) SetIdle(idle bool) {
	if !idle {
		m.catchUp()
	}
}

func (m *simulation) awaitReplies(ctx context.Context, replies runtime.Replies) ([]control.Reply, error) {
	return replies(ctx)
}

func (m *simulation) resync() { m.syncedVirtual, m.syncedWall = m.Now(), time.Now() }

// horizon returns how far the virtual clock may advance. With an unpaced session, it may pass the wall clock.
func (m *simulation) horizon() (until time.Duration, unpaced bool) {
	until = host.Never
	for _, s := range &m.lab.sessions.open {
		if s == nil {
			continue
		}
		until = min(until, s.until)
		unpaced = unpaced || s.unpaced
		if len(s.inbox) > 0 {
			until = 0
		}
	}
	if !unpaced {
		until = min(until, m.syncedVirtual+time.Since(m.syncedWall))
	}
	return until, unpaced
}

// advance runs the routers until their next events, and reports whether it reached the horizon.
func (m *simulation) advance() (stopped bool, err error) {
	until, unpaced := m.horizon()
	events, err := m.Wait(until)
	for _, e := range events {
		m.lab.sessions.deliver(e)
	}
	if unpaced {
		m.resync()
	}
	return m.Now() >= until, err
}

// catchUp advances to the wall clock. If that takes over a timeSlice, the virtual clock stays behind instead.
func (m *simulation) catchUp() {
	for began := time.Now(); time.Since(began) < timeSlice; {
		if stopped, err := m.advance(); stopped || err != nil {
			return // a session that waits without a deadline gets the error too
		}
	}
	m.resync()
}

func (m *simulation) await(s *session) error {
	stopped, err := m.advance()
	if idle := stopped && len(s.inbox) == 0 && m.Now() < s.until; idle || time.Since(m.paused) > timeSlice {
		m.lab.unlocked(func() { time.Sleep(busyTick) })
		m.paused = time.Now()
	}
	return err
}

func (m *simulation) runBackground(ctx context.Context) {
	for tick := time.Tick(idleTick); ; {
		select {
		case <-ctx.Done():
			return
		case <-tick:
			m.lab.mu.Lock()
			m.catchUp()
			m.lab.mu.Unlock()
		}
	}
}
