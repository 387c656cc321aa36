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
	"github.com/cachenet/cachenet/node/multipath"
	"github.com/cachenet/cachenet/node/strategy"
)

// port is a router's end of a link.
type port struct {
	peer     *router // nil if the far end is in another process
	peerFace forwarder.Face
	down     bool
	skew     time.Duration // how much longer the delay inwards is
	link.Shaper
}

// router is a forwarder with its links. It is that forwarder's Output.
type router struct {
	host        *Host
	forwarder   *forwarder.Forwarder
	ports       []port
	access      *access // nil where the consumer is on the router itself
	number      int
	index       int
	off         bool
	sweeping    bool          // a sweep of the PIT is scheduled
	pendingWake time.Duration // the strategy's latest timer from before the host was paced, which OpStart sets again
	config      *control.Router
}

func newRouter(h *Host, index int) *router {
	config := &h.setup.Routers[index]
	r := &router{
		host:        h,
		config:      new(*config),
		index:       index,
		number:      config.Forwarder.Plan.Number,
		ports:       make([]port, len(config.Links)),
		pendingWake: Never,
	}
	r.config.Forwarder.Shared = &h.shared
	shaper := func(name string, shape link.Shape) link.Shaper {
		return link.Shaper{Shape: shape, NewRandom: func() *rand.Rand {
			return forwarder.Stream(config.Forwarder.Seed, name, config.Forwarder.Plan.ID)
		}}
	}
	for face, l := range config.Links {
		r.ports[face] = port{peerFace: l.PeerFace, skew: l.Skew, Shaper: shaper("link"+strconv.Itoa(face), l.Shape)}
	}
	if shape := config.Access; shape != nil {
		r.access = &access{shaper("access up", *shape), shaper("access down", *shape)}
	}
	return r
}

// boot gives the router a new forwarder, with empty tables and the old counters.
func (r *router) boot() (err error) {
	r.enter()
	defer func() {
		if cause := recover(); cause != nil {
			r.panicked(cause)
			err = r.host.diagnostics.fault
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

// receive calls handle, and turns a panic in a strategy or policy into a fault.
func (r *router) receive(face forwarder.Face, p *packet.Packet, t *task) (reused bool) {
	returned := false
	defer func() {
		if !returned { // saves calling recover for every packet
			r.restart(recover())
		}
	}()
	reused, returned = r.handle(face, p, t), true
	return reused
}

// handle gives p to the forwarder. t is the task that holds p, or nil. If p goes straight on to another router
// of this host, handle reuses t for the arrival there, which saves a copy, and reports true.
func (r *router) handle(face forwarder.Face, p *packet.Packet, t *task) (reused bool) {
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
		p.Delay += 2*r.ports[at].Shape.Delay + r.ports[at].skew // the Interest crossed this link too
	}
	h.running = r
	onward := r.forwarder.Receive(h.now, face, p)
	if at := uint(onward); at < uint(len(r.ports)) && r.ports[at].peer != nil && t != nil && !h.setup.Paced {
		port := &r.ports[at]
		t.router = port.peer
		t.face = port.peerFace
		reused = true
		port.Count(p, p.FrameSize())
	} else if onward != strategy.NoFace {
		r.Send(onward, p)
	}
	if r.forwarder.Traced() {
		r.collectSteps()
	}
	if !r.sweeping {
		r.scheduleSweep()
	}
	return reused
}

// scheduleSweep runs a timer only while the PIT holds something, so an idle router sleeps.
func (r *router) scheduleSweep() {
	if r.forwarder.Pending() > 0 {
		r.sweeping = true
		r.host.scheduler.later.Push(r.host.now+sweepPeriod, r.host.scheduler.newTask(sweep, r, 0))
	}
}

// sweep drops the PIT entries that have expired.
func (r *router) sweep() {
	h := r.host
	var at time.Duration
	if h.setup.Paced {
		at = h.experimentTime()
	}
	r.sweeping = false
	r.enter()
	r.forwarder.ReportTimeouts(h.now, at)
	r.forwarder.Expire(h.now)
	r.scheduleSweep()
}

// DescribeLink gives a strategy the state of one of the router's links.
func (r *router) DescribeLink(face forwarder.Face) multipath.Link {
	if uint(face) >= uint(len(r.ports)) {
		return multipath.Link{}
	}
	port := &r.ports[face]
	return multipath.Link{Delay: port.Shape.Delay, Bandwidth: port.Shape.Bandwidth, Queue: port.Backlog(r.host.now)}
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
		h.transport.Send(r.index, face, p)
		return
	}
	port := &r.ports[face]
	size := p.FrameSize()
	port.Count(p, size)
	var due time.Duration
	if h.setup.Paced {
		var admitted bool
		due, admitted = port.Admit(h.sendTime(p), size)
		if !admitted {
			return
		}
	}
	if p.Flags&packet.Control != 0 {
		h.ControlInFlight++
	}
	if port.peer == nil && !h.setup.Paced {
		h.transport.Send(r.index, face, p)
		return
	}
	t := h.scheduler.newTask(arrival, port.peer, port.peerFace)
	if port.peer == nil {
		t.kind = departure
		t.router = r
		t.face = face
	}
	h.schedule(t, p, due)
}

// WakeAt sets a strategy's timer. On a host that is not paced, only the orchestrator knows when experiment time
// gets there, so it is sent an Alarm event.
func (r *router) WakeAt(at time.Duration) {
	switch h := r.host; {
	case !h.setup.Paced:
		r.pendingWake = at
		h.Events = append(h.Events, control.Event{Kind: control.Alarm, ID: uint32(r.number), Time: at})
	case h.epoch == Never:
		r.pendingWake = at
	default:
		if wait := math.Ceil(float64(at) / h.setup.Speed); wait < float64(Never/2) {
			t := h.scheduler.newTask(alarm, r, 0)
			t.packet.Time = at
			h.scheduler.later.Push(h.epoch+time.Duration(wait), t)
		}
	}
}
