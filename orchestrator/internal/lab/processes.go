package lab

import (
	"context"
	"sync"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

const longestWait = 100 * time.Millisecond

// fleet is a runtime whose routers are processes of this machine.
type fleet interface {
	runtime.Network
	PID(router int) int
	Namespace(router int) string
	Events() []control.Event
	Rest(resting bool)
	Hand(ctx context.Context, op control.Op, router, file int) error
	Failed() <-chan struct{}
	Err() error
}

// processes is a network of real routers, whose time passes by itself.
type processes struct {
	fleet
	lab     *Lab
	reading sync.Mutex // held by whoever reads events, and taken before the lab's lock
	traffic runtime.ControlTraffic
}

// Configure throws away the events of the last routers, so nobody else may be reading them.
func (p *processes) Configure(ctx context.Context, fresh *plan.Plan) error {
	p.lab.unlocked(p.reading.Lock)
	defer p.reading.Unlock()
	p.traffic = runtime.ControlTraffic{}
	return p.fleet.Configure(ctx, fresh)
}

func (p *processes) Quiet() bool {
	p.traffic.Expire(p.Now())
	return p.traffic.Quiet()
}

func (p *processes) askAside(ctx context.Context, replies runtime.Replies) (all []control.Reply, err error) {
	p.lab.unlocked(func() { all, err = replies(ctx) })
	return all, err
}

func (p *processes) await(s *session) error {
	p.Ask() // sends what is queued
	wait := min(s.until-p.Now(), longestWait)
	if len(s.inbox) > 0 {
		wait = 0
	}
	s.doze(wait)
	return p.Err()
}

func (p *processes) attend(ctx context.Context) {
	for ctx.Err() == nil {
		p.reading.Lock()
		if events := p.Events(); len(events) > 0 {
			p.lab.mu.Lock()
			for _, e := range events {
				p.deliver(e)
			}
			p.lab.mu.Unlock()
		}
		p.reading.Unlock()
	}
}

func (p *processes) deliver(e control.Event) {
	switch l := p.lab; e.Kind {
	case control.Done, control.News:
		l.sessions.deliver(e)
	case control.Stir:
		p.traffic.Add(int(int32(e.ID)), p.Now())
		for _, s := range &l.sessions.open {
			if s != nil && p.traffic.Quiet() {
				nudge(s.wake)
			}
		}
	case control.Registered:
		l.guests.changed[int(e.ID)] = true
		nudge(l.guests.wake)
	}
}

// Process is where a real router runs.
type Process struct {
	Namespace string // its path
	Transport string // for NDN applications
}

// Process finds a router, while the lab is sound. After that its path may be another's.
func (l *Lab) Process(id string) (Process, error) {
	return useReal(l, "running a program on a router", func() (Process, error) {
		router, err := l.findRouter(id)
		return Process{l.Namespace(router), l.transport(router)}, err
	})
}

// useReal is use, for what simulated routers cannot do.
func useReal[T any](l *Lab, what string, work func() (T, error)) (result T, err error) {
	if l.real == nil {
		return result, NeedsRealRouters(what)
	}
	return use(l, work)
}

// NeedsRealRouters is the answer of a simulated lab to what it cannot do.
func NeedsRealRouters(what string) error {
	return badInput("%s needs real routers, and this lab's are simulated; start it on Linux, with --runtime netns or docker", what)
}
