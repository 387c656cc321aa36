package lab

import (
	"context"
	"sync"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

const maxWait = 100 * time.Millisecond

// fleet is a runtime whose routers are processes of this machine.
type fleet interface {
	runtime.Network
	PID(router int) int
	Namespace(router int) string
	Events() []control.Event
	SetIdle(idle bool)
	SendFile(ctx context.Context, op control.Op, router, file int) error
	Failed() <-chan struct{}
	Err() error
}

// processes is a network of real routers, on the real clock.
type processes struct {
	fleet
	lab     *Lab
	reading sync.Mutex // held by whoever reads events, and taken before the lab's lock
	traffic runtime.ControlTraffic
}

// Configure discards the events of the previous routers, so it keeps others from reading them meanwhile.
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

func (p *processes) awaitReplies(ctx context.Context, replies runtime.Replies) (all []control.Reply, err error) {
	p.lab.unlocked(func() { all, err = replies(ctx) })
	return all, err
}

func (p *processes) await(s *session) error {
	p.Ask() // sends what is queued
	wait := min(s.until-p.Now(), maxWait)
	if len(s.inbox) > 0 {
		wait = 0
	}
	s.sleep(wait)
	return p.Err()
}

func (p *processes) runBackground(ctx context.Context) {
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
	case control.ControlInFlight:
		p.traffic.Add(int(int32(e.ID)), p.Now())
		for _, s := range &l.sessions.open {
			if s != nil && p.traffic.Quiet() {
				wakeUp(s.wake)
			}
		}
	case control.Registered:
		l.appFaces.changed[int(e.ID)] = true
		wakeUp(l.appFaces.wake)
	default:
		l.sessions.deliver(e)
	}
}

// Process is where a real router runs.
type Process struct {
	Namespace string // its path
	Transport string // for NDN applications
}

// Process looks up a real router. Once the lab breaks, the namespace's path may belong to another process.
func (l *Lab) Process(id string) (Process, error) {
	return runIfReal(l, "running a program on a router", func() (Process, error) {
		router, err := l.findRouter(id)
		return Process{l.Namespace(router), l.transport(router)}, err
	})
}

// NeedsRealRouters returns the error for something that a simulated lab cannot do.
func NeedsRealRouters(what string) error {
	const format = "%s needs real routers, and this lab's are simulated; start it on Linux, with --runtime netns or docker"
	return badInput(format, what)
}
