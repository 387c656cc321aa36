// Package host runs forwarders with their links, consumers and timers. The simulator is one host with all the routers
// and a virtual clock. A router process is a host with one router or, when routers are packed, with many.
//
// A paced host applies each link's delay, loss and bandwidth, and its experiment time follows the clock.
// On any other, packets cross links at once, and experiment time is what the requests schedule.
package host

import (
	"errors"
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/internal/node/consumer"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/packet"
)

// Never is the deadline of a host that waits for nothing.
const Never = time.Duration(math.MaxInt64)

// sweepPeriod is how often expired PIT entries are removed.
const sweepPeriod = time.Second

// Transport sends packets to faces that lead out of this host. A router is given by its index in the setup.
type Transport interface {
	// Send may read p only until it returns.
	Send(index int, face forwarder.Face, p *packet.Packet)
}

// Host holds routers. It reads no clock: the caller says what time it is.
type Host struct {
	// Events collects events for the orchestrator. The caller empties it.
	Events []control.Event
	// ControlInFlight is the control packets sent minus those handled. Its sum over all hosts is the number in flight.
	ControlInFlight int
	// Watch, if set, sees each packet that passes between two routers of this host. It must not keep p.
	Watch func(router int, face forwarder.Face, p *packet.Packet)

	setup       *control.Setup
	transport   Transport
	routers     []*router
	byNumber    keymap.Map
	scheduler   scheduler
	consumers   consumer.Consumers
	nonce       uint32 // counts the consumers' Interests
	diagnostics diagnostics
	oracle      oracle
	running     *router // whose forwarder was last called
	shared      forwarder.Shared
	prefetcher  prefetcher
	now         time.Duration
	resetAt     time.Duration // the clock when the counters were last reset
	epoch       time.Duration // the clock at experiment time 0; Never until a paced host starts
}

// New makes the routers of setup. Transport may be nil if no link has an address.
func New(setup *control.Setup, transport Transport) (*Host, error) {
	if setup.Protocol != control.Protocol {
		return nil, errors.New("cachenet and cachenet-node come from different versions; install both again")
	}
	h := &Host{setup: setup, transport: transport, epoch: Never}
	h.consumers.Init(setup, &h.Events)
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
	if at, ok := h.Index(number); ok {
		return h.routers[at]
	}
	return nil
}

// Index returns the index in the setup of the router with this number.
func (h *Host) Index(number int) (index int, found bool) {
	at, found := h.byNumber.Get(uint64(number))
	return int(at), found
}

// Forwarder returns the forwarder of the router at an index. Powering the router off or on replaces it.
func (h *Host) Forwarder(index int) *forwarder.Forwarder { return h.routers[index].forwarder }

// SetClock moves the clock forward, and queues the tasks that are due for Step.
func (h *Host) SetClock(now time.Duration) {
	h.now = max(h.now, now)
	h.scheduler.release(h.now)
	h.consumers.SetClock(h.now)
}

// Deadline returns the clock time of the next timer.
func (h *Host) Deadline() time.Duration { return min(h.scheduler.deadline(), h.consumers.Deadline()) }

// Receive gives a router a packet from a real link.
func (h *Host) Receive(index int, face forwarder.Face, p *packet.Packet) {
	r := h.routers[index]
	if int(face) >= len(r.ports) {
		// Only cachenet routers are trusted with our header fields.
		p.Header = packet.Header{}
		p.Size = 0
		p.Expires = 0
	}
	r.receive(face, p, nil)
}

// Request has the consumer on a router send a request. A Done event ends it.
func (h *Host) Request(router int, request *control.Request) {
	h.consumers.Start(h.router(router), request)
}

// Wake answers an Alarm event.
func (h *Host) Wake(router int, at time.Duration) {
	if r := h.router(router); r != nil {
		r.wake(at)
	}
}

// sendTime is when p enters a link. That is when it should have arrived here, and not when it did,
// so that the time which processes take to wake does not add up along a path.
func (h *Host) sendTime(p *packet.Packet) time.Duration {
	if p.Due > 0 {
		return min(h.now, p.Due)
	}
	return h.now
}

// schedule queues t, with a copy of p, to run at due.
func (h *Host) schedule(t *task, p *packet.Packet, due time.Duration) {
	t.packet.CopyFrom(p)
	t.packet.Due = due
	if due > h.now {
		h.scheduler.later.Push(due, t)
	} else {
		h.scheduler.add(t)
	}
}

// experimentTime converts the clock of a paced host.
func (h *Host) experimentTime() time.Duration {
	return time.Duration(float64(max(0, h.now-h.epoch)) * h.setup.Speed)
}
