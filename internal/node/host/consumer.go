package host

import (
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// outstanding is a request that awaits its answer. Its slot and generation are its PIT token.
type outstanding struct {
	control.Request
	router           *router
	key              uint64
	started, timeout time.Duration
	generation       uint32
	earlier, later   int32
	retransmissions  uint8
	corrupt          uint8
}

// consumers sends the requests of all the routers on a host.
type consumers struct {
	host *Host
	// slots[0] heads a ring of the requests in the order of their timeouts.
	slots    []outstanding
	free     []int32
	nonce    uint32
	sending  bool // what comes back meanwhile is from the consumer's own router
	payloads content.Payloads
}

func (c *consumers) init(h *Host) {
	c.host, c.slots = h, []outstanding{{timeout: Never}}
}

func (c *consumers) start(r *router, request *control.Request) {
	slot := int32(len(c.slots))
	if last := len(c.free) - 1; last >= 0 {
		slot, c.free = c.free[last], c.free[:last]
	} else {
		c.slots = append(c.slots, outstanding{})
	}
	o := &c.slots[slot]
	name := append(o.Name[:0], request.Name...)
	o.Request = *request
	o.Name, o.key = name, request.Name.Key() // reading the fresh copy would stall the processor
	o.router, o.started, o.retransmissions, o.corrupt = r, c.host.now, 0, 0
	c.send(slot)
}

func (c *consumers) send(slot int32) {
	h, o := c.host, &c.slots[slot]
	o.timeout = h.now + h.setup.Timeout
	o.earlier, o.later = c.slots[0].earlier, 0
	c.slots[o.earlier].later, c.slots[0].earlier = slot, slot
	if o.router.off {
		c.finish(slot, control.Failed, nil)
		return
	}
	t := h.agenda.newTask(arrival, o.router, strategy.Consumer)
	p := &t.packet
	// A counter, offset for each router, gives nonces that do not meet and need no seed.
	c.nonce++
	p.SetInterest(o.Name, o.key, c.nonce+uint32(o.router.number)*0x9e3779b9, 2*h.setup.Timeout)
	p.Kind, p.Size, p.AsksNoCache = packet.Interest, o.Size, false
	p.Token.SetSlot(slot, o.generation)
	p.Header = packet.Header{Time: o.Time}
	if h.setup.Paced {
		p.Due = h.now
	}
	if o.Traced {
		p.Flags = packet.Traced
	}
	c.sending = true
	o.router.fromConsumer(t)
	c.sending = false
}

func (c *consumers) receive(p *packet.Packet) {
	slot, generation, ok := p.Token.Slot(len(c.slots))
	if !ok || slot == 0 || c.slots[slot].generation != generation {
		return
	}
	o := &c.slots[slot]
	switch {
	case p.Kind == packet.Nack:
		// Congestion and loops pass, and so does a route that changed under a paced Interest.
		// For those the retransmission timer runs on.
		if p.Reason == packet.NoRoute && (c.sending || !c.host.setup.Paced) {
			c.finish(slot, control.Failed, nil)
		}
	case !c.payloads.Check(&p.Body, o.key) && content.Ours(o.Name):
		o.corrupt = min(o.corrupt, math.MaxUint8-1) + 1
	case p.Flags&packet.Aggregated != 0:
		c.finish(slot, control.Aggregated, p)
	case p.Flags&packet.FromOrigin != 0:
		c.finish(slot, control.OriginHit, p)
	default:
		c.finish(slot, control.CacheHit, p)
	}
}

// finish ends a request. One that failed has no answer.
func (c *consumers) finish(slot int32, outcome control.Outcome, answer *packet.Packet) {
	h, o := c.host, &c.slots[slot]
	// Copying an event whose small fields have just been written would stall the processor.
	h.Events = append(h.Events, control.Event{})
	e := &h.Events[len(h.Events)-1]
	e.Kind, e.ID, e.Outcome = control.Done, o.ID, outcome
	e.Time, e.Retransmissions, e.Corrupt = h.now-o.started, o.retransmissions, o.corrupt
	if o.Due > 0 {
		e.Lag = max(0, o.started-o.Due)
	}
	if answer != nil {
		if e.Hops, e.Delay = answer.Hops, answer.Delay; answer.Due > 0 {
			e.Late = h.now - max(answer.Due, o.started)
		}
		if link := o.router.access; link != nil {
			e.Hops, e.Delay = e.Hops+1, e.Delay+2*link.down.Shape.Delay
		}
	}
	o.generation++
	c.unlink(o)
	c.free = append(c.free, slot)
}

func (c *consumers) unlink(o *outstanding) {
	c.slots[o.earlier].later, c.slots[o.later].earlier = o.later, o.earlier
}

func (c *consumers) deadline() time.Duration { return c.slots[c.slots[0].later].timeout }

func (c *consumers) retransmit() {
	for c.deadline() <= c.host.now {
		slot := c.slots[0].later
		o := &c.slots[slot]
		if int(o.retransmissions) >= c.host.setup.Retries {
			c.finish(slot, control.Failed, nil)
			continue
		}
		o.retransmissions++
		c.unlink(o)
		c.send(slot)
	}
}
