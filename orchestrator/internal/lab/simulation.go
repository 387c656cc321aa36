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
	// The simulation looks at the wall clock this often while a command waits, and while none does.
	busyTick = 2 * time.Millisecond
	idleTick = time.Second
	// After so much work it lets others have the lab, and a browser its only thread.
	stint = 25 * time.Millisecond
	// Every link takes some time, so that sorting steps by time puts causes before their effects.
	leastDelay = time.Nanosecond
)

// simulation is a network on a virtual clock, which it keeps abreast of the wall clock: trails
// expire and periods end as on real routers, and a request can be watched. The clock stops at
// every moment that a session must act in, so a slow machine changes no result.
type simulation struct {
	runtime.Network
	lab *Lab
	// The virtual clock was due to read at when the wall clock read since.
	at            time.Duration
	since, paused time.Time
	dawn          time.Time // the date at which it read 0
	taps          []*Tap
}

func (m *simulation) Configure(ctx context.Context, p *plan.Plan) error {
	for i := range p.Links {
		p.Links[i].Shape.Delay = max(p.Links[i].Shape.Delay, leastDelay)
	}
	if err := m.Network.Configure(ctx, p); err != nil {
		return err
	}
	if simulator, ok := m.Network.(watchable); ok {
		simulator.Watch(m.see)
	}
	m.align()
	m.dawn = m.since.Add(-m.at)
	return nil
}

func (m *simulation) Ask(commands ...control.Command) runtime.Replies {
	for _, command := range commands {
		if link := command.Link; link != nil {
			link.Shape.Delay = max(link.Shape.Delay, leastDelay)
		}
	}
	return m.Network.Ask(commands...)
}

func (m *simulation) Err() error              { return nil }
func (m *simulation) Failed() <-chan struct{} { return nil }

func (m *simulation) Rest(resting bool) {
	if !resting {
		m.catchUp()
	}
}

func (m *simulation) askAside(ctx context.Context, replies runtime.Replies) ([]control.Reply, error) {
	return replies(ctx)
}

func (m *simulation) align() { m.at, m.since = m.Now(), time.Now() }

// horizon returns how far the clock may go, and whether the wall clock has no say in that.
func (m *simulation) horizon() (until time.Duration, hurried bool) {
	until = host.Never
	for _, s := range &m.lab.sessions.open {
		if s == nil {
			continue
		}
		if until, hurried = min(until, s.until), hurried || s.hurried; len(s.inbox) > 0 {
			until = 0
		}
	}
	if !hurried {
		until = min(until, m.at+time.Since(m.since))
	}
	return until, hurried
}

// advance runs the routers up to their next news, and reports whether the horizon stopped it.
func (m *simulation) advance() (stopped bool, err error) {
	until, hurried := m.horizon()
	events, err := m.Wait(until)
	for _, e := range events {
		m.lab.sessions.deliver(e)
	}
	if hurried {
		m.align()
	}
	return m.Now() >= until, err
}

// catchUp does what has fallen due. Where that is more than the machine can do, time passes slower.
func (m *simulation) catchUp() {
	for began := time.Now(); time.Since(began) < stint; {
		if stopped, err := m.advance(); stopped || err != nil {
			return // the session that waits without end meets the error too
		}
	}
	m.align()
}

func (m *simulation) await(s *session) error {
	stopped, err := m.advance()
	if idle := stopped && len(s.inbox) == 0 && m.Now() < s.until; idle || time.Since(m.paused) > stint {
		m.lab.unlocked(func() { time.Sleep(busyTick) })
		m.paused = time.Now()
	}
	return err
}

func (m *simulation) attend(ctx context.Context) {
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
