// Package host runs routers: their links, their consumers and their timers. The simulator is a
// host with every router on it and a virtual clock. A router process is a host with one or, packed, with many.
package host

import (
	"errors"
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/packet"
)

// Never is the deadline of a host that waits for nothing.
const Never = time.Duration(math.MaxInt64)

const sweepPeriod = time.Second

// Outside takes the packets that routers send over real links. A router's place is its index in the setup.
type Outside interface {
	// Send may read p only until it returns.
	Send(place int, face forwarder.Face, p *packet.Packet)
}

// Host holds routers. It reads no clock: the caller says what time it is.
type Host struct {
	// Events collects news for the orchestrator. The caller empties it.
	Events []control.Event
	// ControlInFlight is the control packets sent less those handled. Over all hosts it sums to those under way.
	ControlInFlight int
	// Watch, if set, sees each packet that comes to a router from another of this host. It keeps nothing of p.
	Watch func(router int, face forwarder.Face, p *packet.Packet)

	setup     *control.Setup
	outside   Outside
	routers   []*router
	byNumber  keymap.Map
	agenda    agenda
	consumers consumers
	news      news
	oracle    oracle
	running   *router // whose forwarder was last called
	shared    forwarder.Shared
	foresight foresight
	now       time.Duration
	epoch     time.Duration // the clock at experiment time 0; Never until a paced host starts
}

// New makes the routers of setup. Outside may be nil if no link has an address.
func New(setup *control.Setup, outside Outside) (*Host, error) {
	if setup.Protocol != control.Protocol {
		return nil, errors.New("cachenet and cachenet-node come from different versions; install both again")
	}
	h := &Host{setup: setup, outside: outside, epoch: Never}
	h.consumers.init(h)
	for i := range setup.Routers {
		h.routers = append(h.routers, newRouter(h, i))
		h.byNumber.Put(uint64(h.routers[i].number), int32(i))
	}
	if err := h.loadScripts(); err != nil {
		return nil, err
	}
	h.loadOracle()
	for _, r := range h.routers {
		for face, l := range r.config.Links {
			if !l.Address.IsValid() {
				r.ports[face].peer = h.router(l.Peer)
			}
		}
		if err := r.boot(); err != nil {
			return nil, err
		}
		if setup.Booted != nil {
			setup.Booted()
		}
	}
	return h, nil
}

func (h *Host) router(number int) *router {
	if at, ok := h.Place(number); ok {
		return h.routers[at]
	}
	return nil
}

// Place finds a router by its number.
func (h *Host) Place(number int) (place int, found bool) {
	at, found := h.byNumber.Get(uint64(number))
	return int(at), found
}

// Forwarder returns the forwarder at a place. Powering it off or on replaces it.
func (h *Host) Forwarder(place int) *forwarder.Forwarder { return h.routers[place].forwarder }

// SetClock moves the clock forward, and puts the timers that are due in line for Step.
func (h *Host) SetClock(now time.Duration) {
	h.now = max(h.now, now)
	h.agenda.release(h.now)
	h.consumers.retransmit()
}

// Deadline returns the clock time of the next timer.
func (h *Host) Deadline() time.Duration { return min(h.agenda.deadline(), h.consumers.deadline()) }

// Ready reports whether Step has something to do.
func (h *Host) Ready() bool { return h.agenda.head != nil }

// Step does the next thing that is due, and reports whether there was one.
func (h *Host) Step() bool { return h.Steps(1) > 0 }

// Steps does at most so many things that are due, and says how many. It stops after one that brings
// news or ends the control traffic. Guarding each against a panic would slow a simulation.
func (h *Host) Steps(most int) (done int) {
	returned := false
	defer func() {
		if !returned {
			h.running.restart(recover())
			h.agenda.finish()
		}
	}()
	for stop := false; !stop && h.Ready(); {
		t, stirred := h.agenda.head, h.ControlInFlight != 0
		done++
		goesOn := h.do(t)
		// Mostly a packet is alone, and goes from router to router with nothing else to look at.
		for goesOn && t.next == nil && done < most && len(h.Events) == 0 && h.Watch == nil {
			done++
			goesOn = t.router.handle(t.face, &t.packet, t)
		}
		if goesOn {
			h.agenda.rotate()
		} else {
			h.agenda.finish()
		}
		stop = done == most || len(h.Events) > 0 || stirred && h.ControlInFlight == 0
	}
	returned = true
	return done
}

// do reports whether t has become the arrival at another router.
func (h *Host) do(t *task) (goesOn bool) {
	switch t.kind {
	case arrival:
		if h.Watch != nil {
			h.Watch(t.router.number, t.face, &t.packet)
		}
		return t.router.handle(t.face, &t.packet, t)
	case departure:
		h.outside.Send(t.router.place, t.face, &t.packet)
	case delivery:
		h.consumers.receive(&t.packet)
	case sweep:
		t.router.sweeping = false
		t.router.forwarder.Expire(h.now)
		t.router.keepSweeping()
	case alarm:
		t.router.wake(t.packet.Time)
	}
	return false
}

// Receive gives a router a packet from a real link.
func (h *Host) Receive(place int, face forwarder.Face, p *packet.Packet) {
	r := h.routers[place]
	if int(face) >= len(r.ports) {
		p.Header, p.Size, p.Expires = packet.Header{}, 0, 0 // only our own routers may speak for the harness
	}
	r.receive(face, p, nil)
}

// Request has the consumer on a router send a request. A Done event ends it.
func (h *Host) Request(router int, request *control.Request) {
	h.consumers.start(h.router(router), request)
}

// Wake answers an Alarm event.
func (h *Host) Wake(router int, at time.Duration) {
	if r := h.router(router); r != nil {
		r.wake(at)
	}
}

// offered is when a link's delay starts for p: when p should have come, so that the time a process
// takes to wake does not add up along a path.
func (h *Host) offered(p *packet.Packet) time.Duration {
	if p.Due > 0 {
		return min(h.now, p.Due)
	}
	return h.now
}

// carry has t bring a copy of p, once it is due.
func (h *Host) carry(t *task, p *packet.Packet, due time.Duration) {
	t.packet.CopyFrom(p)
	if t.packet.Due = due; due > h.now {
		h.agenda.later.Push(due, t)
	} else {
		h.agenda.add(t)
	}
}

// experimentTime is for a paced host.
func (h *Host) experimentTime() time.Duration {
	return time.Duration(float64(max(0, h.now-h.epoch)) * h.setup.Speed)
}
