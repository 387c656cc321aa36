package host

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// port is one end of a link.
type port struct {
	peer     *router // nil beyond a real link
	peerFace forwarder.Face
	down     bool
	link.Shaper
}

// router is a forwarder with its links. It is that forwarder's Output.
type router struct {
	host      *Host
	forwarder *forwarder.Forwarder
	ports     []port
	access    *access // nil where the consumer is on the router itself
	number    int
	place     int
	off       bool
	sweeping  bool
	earlyWake time.Duration // the last that was asked for before the host was paced
	config    *control.Router
}

func newRouter(h *Host, place int) *router {
	config := &h.setup.Routers[place]
	r := &router{host: h, config: new(*config), place: place, number: config.Forwarder.Plan.Number, ports: make([]port, len(config.Links)), earlyWake: Never}
	r.config.Forwarder.Shared = &h.shared
	shaper := func(name string, shape link.Shape) link.Shaper {
		return link.Shaper{Shape: shape, NewRandom: func() *rand.Rand {
			return forwarder.Stream(config.Forwarder.Seed, name, config.Forwarder.Plan.ID)
		}}
	}
	for face, l := range config.Links {
		r.ports[face] = port{peerFace: l.PeerFace, Shaper: shaper("link"+strconv.Itoa(face), l.Shape)}
	}
	if shape := config.Access; shape != nil {
		r.access = &access{shaper("access up", *shape), shaper("access down", *shape)}
	}
	return r
}

// boot gives the router empty tables. What it has counted stays.
func (r *router) boot() (err error) {
	r.enter()
	defer func() {
		if cause := recover(); cause != nil {
			r.panicked(cause)
			err = r.host.news.fault
		}
	}()
	fresh, err := forwarder.New(r.config.Forwarder, r)
	if err != nil {
		return fmt.Errorf("router %s: %w", r.config.Forwarder.Plan.ID, err)
	}
	if r.forwarder != nil {
		fresh.Counters = r.forwarder.Counters
		copy(fresh.Tallies(), r.forwarder.Tallies())
	}
	for face := range r.ports {
		fresh.SetDown(forwarder.Face(face), r.ports[face].down)
	}
	r.forwarder = fresh
	return nil
}

// receive is handle, with a guard against a scheme's panic.
func (r *router) receive(face forwarder.Face, p *packet.Packet, t *task) (goesOn bool) {
	returned := false
	defer func() {
		if !returned { // as leave does, without a call of recover for every packet
			r.restart(recover())
		}
	}()
	goesOn, returned = r.handle(face, p, t), true
	return goesOn
}

// handle gives p to the forwarder. If p is in a task, t, and goes on at once to a router of this host,
// t becomes its arrival there.
func (r *router) handle(face forwarder.Face, p *packet.Packet, t *task) (goesOn bool) {
	h := r.host
	if p.Flags&packet.Control != 0 {
		h.ControlInFlight--
	}
	if r.off {
		return false
	}
	if h.setup.Paced {
		p.Time = h.experimentTime()
	}
	if at := uint(face); p.Kind != packet.Interest && at < uint(len(r.ports)) {
		p.Delay += 2 * r.ports[at].Shape.Delay // an answer retraces its Interest
	}
	h.running = r
	onward := r.forwarder.Receive(h.now, face, p)
	if at := uint(onward); at < uint(len(r.ports)) && r.ports[at].peer != nil && t != nil && !h.setup.Paced {
		port := &r.ports[at]
		t.router, t.face, goesOn = port.peer, port.peerFace, true
		port.Count(p.FrameSize(), false)
	} else if onward != strategy.NoFace {
		r.Send(onward, p)
	}
	if r.forwarder.Traced() {
		r.collectSteps()
	}
	if !r.sweeping {
		r.keepSweeping()
	}
	return goesOn
}

// keepSweeping runs a timer only while the PIT holds something, so an idle router sleeps.
func (r *router) keepSweeping() {
	if r.forwarder.Pending() > 0 {
		r.sweeping = true
		r.host.agenda.later.Push(r.host.now+sweepPeriod, r.host.agenda.newTask(sweep, r, 0))
	}
}

func (r *router) wake(at time.Duration) {
	if !r.off {
		r.enter()
		defer r.leave()
		r.forwarder.Wake(r.host.now, at)
	}
}

// Send puts a packet on a link.
func (r *router) Send(face forwarder.Face, p *packet.Packet) {
	h := r.host
	if face == strategy.Consumer {
		r.toConsumer(p)
		return
	}
	if int(face) >= len(r.ports) {
		h.outside.Send(r.place, face, p)
		return
	}
	port, size, side := &r.ports[face], p.FrameSize(), p.Flags&packet.Control != 0
	port.Count(size, side)
	var due time.Duration
	if h.setup.Paced {
		var admitted bool
		if due, admitted = port.Admit(h.offered(p), size); !admitted {
			return
		}
	}
	if side {
		h.ControlInFlight++
	}
	if port.peer == nil && !h.setup.Paced {
		h.outside.Send(r.place, face, p)
		return
	}
	t := h.agenda.newTask(arrival, port.peer, port.peerFace)
	if port.peer == nil {
		t.kind, t.router, t.face = departure, r, face
	}
	h.carry(t, p, due)
}

// WakeAt sets a strategy's timer. Where experiment time is the trace's, only the orchestrator
// knows when it has come.
func (r *router) WakeAt(at time.Duration) {
	switch h := r.host; {
	case !h.setup.Paced:
		r.earlyWake = at
		h.Events = append(h.Events, control.Event{Kind: control.Alarm, ID: uint32(r.number), Time: at})
	case h.epoch == Never:
		r.earlyWake = at
	default:
		if wait := math.Ceil(float64(at) / h.setup.Speed); wait < float64(Never/2) {
			t := h.agenda.newTask(alarm, r, 0)
			t.packet.Time = at
			h.agenda.later.Push(h.epoch+time.Duration(wait), t)
		}
	}
}
