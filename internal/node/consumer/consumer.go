// Package consumer is the application that asks for contents. It sends Interests, retransmits them, checks the
// Data, and reports how each request ended. A request is for one packet, a whole object or a video.
// Like the forwarder, it does no I/O and reads no clock.
package consumer

import (
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/packet"
)

const never = time.Duration(math.MaxInt64)

// Router is a consumer's way into the network. It must not keep an Interest.
type Router interface {
	// Express sends an Interest, whose answer may reach Receive before it returns.
	// It reports false if the router is off.
	Express(*Interest) bool
	// Queue sends an Interest once the router has finished with the packet that it is handling.
	Queue(*Interest)
	// Access returns the links between the consumer and the router, and their round trip.
	Access() (hops uint16, roundTrip time.Duration)
}

// Consumers sends the requests of all the routers on a host.
type Consumers struct {
	setup    *control.Setup
	events   *[]control.Event
	now      time.Duration
	pending  table
	timers   timers
	sending  bool // Express is running, so a Nack that arrives is from the consumer's own router
	payloads content.Payloads
}

// Init readies c. It appends what it has to report to events.
func (c *Consumers) Init(setup *control.Setup, events *[]control.Event) {
	c.setup = setup
	c.events = events
	c.pending.newList() // singles
}

// Start begins a request, which a Done event ends. It does not keep request.
func (c *Consumers) Start(router Router, request *control.Request) {
	if request.Transfer != nil {
		c.startFetch(router, request)
		return
	}
	slot := c.pending.take()
	in := &c.pending.slots[slot]
	in.name = append(in.name[:0], request.Name...)
	in.key = request.Name.Key() // hashing the copy that was just written would stall the processor
	in.size = request.Size
	in.hint = request.Hint
	in.time = request.Time
	in.traced = request.Traced
	in.router = router
	in.id = request.ID
	in.started = c.now
	in.lag = c.lag(request)
	c.sendSingle(slot)
}

func (c *Consumers) lag(request *control.Request) time.Duration {
	if request.Due == 0 {
		return 0
	}
	return max(0, c.now-request.Due)
}

// Deadline returns the clock time of the next timer.
func (c *Consumers) Deadline() time.Duration { return min(c.singlesDeadline(), c.timers.deadline()) }

// SetClock moves the clock forward, and handles the timers that are due.
func (c *Consumers) SetClock(now time.Duration) {
	c.now = now
	for c.singlesDeadline() <= now {
		c.retransmitSingle(c.pending.first(singles))
	}
	c.timers.ringDue(now)
}

// Receive takes a Data or a Nack. It does not keep p.
func (c *Consumers) Receive(p *packet.Packet) {
	slot, generation, ok := p.Token.Slot(len(c.pending.slots))
	if !ok || slot == singles || c.pending.slots[slot].generation != generation {
		return
	}
	in := &c.pending.slots[slot]
	switch {
	case p.Kind == packet.Nack:
		// Only NoRoute fails a request, and on a paced host only that of the consumer's own router. Congestion, loops
		// and routes that change under an Interest are temporary, so the request waits to be retransmitted.
		// A download always does, or it would not outlast a link's failure.
		if p.Reason == packet.NoRoute && (c.sending || !c.setup.Paced) && in.download == nil {
			c.finish(slot, control.Done, nil)
		}
	case !c.payloads.Check(&p.Body, in.key) && content.Ours(in.name):
		in.corrupt = min(in.corrupt, math.MaxUint8-1) + 1
	case in.download != nil:
		in.download.receive(slot, p)
	default:
		c.finish(slot, control.Done, p)
	}
}

// report appends an event for the caller to fill in: copying one whose small fields were just written
// would stall the processor.
func (c *Consumers) report(kind control.EventKind, id uint32) *control.Event {
	*c.events = append(*c.events, control.Event{})
	e := &(*c.events)[len(*c.events)-1]
	e.Kind = kind
	e.ID = id
	return e
}

// finish reports how an Interest ended, and frees its slot. answer is nil if it failed.
func (c *Consumers) finish(slot int32, kind control.EventKind, answer *packet.Packet) {
	in := &c.pending.slots[slot]
	e := c.report(kind, in.id)
	e.Outcome = outcome(answer)
	e.Time = c.now - in.started
	e.Lag = in.lag
	e.Retransmissions = in.retransmissions
	e.Corrupt = in.corrupt
	if kind == control.Segment {
		e.Size = in.size
		e.Traced = in.traced
		e.NameSize = uint16(len(in.name))
	}
	if answer != nil {
		hops, roundTrip := in.router.Access()
		e.Hops = answer.Hops + hops
		e.Delay = answer.Delay + roundTrip
		e.Missing = in.size - min(in.size, answer.Size)
		if answer.Due > 0 {
			e.Late = c.now - max(answer.Due, in.started)
		}
	}
	c.pending.release(slot)
}

func outcome(answer *packet.Packet) control.Outcome {
	switch {
	case answer == nil:
		return control.Failed
	case answer.Flags&packet.Aggregated != 0:
		return control.Aggregated
	case answer.Flags&packet.FromOrigin != 0:
		return control.OriginHit
	}
	return control.CacheHit
}
