package host

import (
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// pendingRequest is a request that awaits its Data. Its slot and generation make up its PIT token.
type pendingRequest struct {
	control.Request
	router           *router
	key              uint64
	started, timeout time.Duration
	generation       uint32
	earlier, later   int32 // its neighbours in the list of timeouts
	retransmissions  uint8
	corrupt          uint8
}

// consumers sends the requests of all the routers on a host.
type consumers struct {
	host *Host
	// The pending requests form a circular list, in the order of their timeouts. slots[0] is its sentinel.
	slots    []pendingRequest
	free     []int32
	nonce    uint32
	sending  bool // send is running, so a Nack that arrives is from the consumer's own router
	payloads content.Payloads
}

func (c *consumers) init(h *Host) {
	c.host = h
	c.slots = []pendingRequest{{timeout: Never}}
}

func (c *consumers) start(r *router, request *control.Request) {
	slot := int32(len(c.slots))
	if last := len(c.free) - 1; last >= 0 {
		slot = c.free[last]
		c.free = c.free[:last]
	} else {
		c.slots = append(c.slots, pendingRequest{})
	}
	req := &c.slots[slot]
	name := append(req.Name[:0], request.Name...)
	req.Request = *request
	req.Name = name
	req.key = request.Name.Key() // hashing the copy that was just written would stall the processor
	req.router = r
	req.started = c.host.now
	req.retransmissions = 0
	req.corrupt = 0
	c.send(slot)
}

// send sends or retransmits a request's Interest, and starts its timeout.
func (c *consumers) send(slot int32) {
	h, req := c.host, &c.slots[slot]
	req.timeout = h.now + h.setup.Timeout
	req.earlier = c.slots[0].earlier
	req.later = 0
	c.slots[req.earlier].later = slot
	c.slots[0].earlier = slot
	if req.router.off {
		c.finish(slot, control.Failed, nil)
		return
	}
	t := h.scheduler.newTask(arrival, req.router, strategy.Consumer)
	p := &t.packet
	// A counter with an offset for each router gives nonces that do not collide, and needs no seed.
	c.nonce++
	p.SetInterest(req.Name, req.key, c.nonce+uint32(req.router.number)*0x9e3779b9, control.InterestLifetime(h.setup.Timeout))
	p.Kind = packet.Interest
	p.Size = req.Size
	p.AsksNoCache = false
	p.Token.SetSlot(slot, req.generation)
	p.Header = packet.Header{Time: req.Time}
	if h.setup.Paced {
		p.Due = h.now
	}
	if req.Traced {
		p.Flags = packet.Traced
	}
	c.sending = true
	req.router.fromConsumer(t)
	c.sending = false
}

func (c *consumers) receive(p *packet.Packet) {
	slot, generation, ok := p.Token.Slot(len(c.slots))
	if !ok || slot == 0 || c.slots[slot].generation != generation {
		return
	}
	req := &c.slots[slot]
	switch {
	case p.Kind == packet.Nack:
		// Only NoRoute fails a request, and on a paced host only that of the consumer's own router. Congestion, loops
		// and routes that change under an Interest are temporary, so the request waits to be retransmitted.
		if p.Reason == packet.NoRoute && (c.sending || !c.host.setup.Paced) {
			c.finish(slot, control.Failed, nil)
		}
	case !c.payloads.Check(&p.Body, req.key) && content.Ours(req.Name):
		req.corrupt = min(req.corrupt, math.MaxUint8-1) + 1
	case p.Flags&packet.Aggregated != 0:
		c.finish(slot, control.Aggregated, p)
	case p.Flags&packet.FromOrigin != 0:
		c.finish(slot, control.OriginHit, p)
	default:
		c.finish(slot, control.CacheHit, p)
	}
}

// finish ends a request. answer is nil if it failed.
func (c *consumers) finish(slot int32, outcome control.Outcome, answer *packet.Packet) {
	h, req := c.host, &c.slots[slot]
	// The event is filled in place: copying one whose small fields were just written would stall the processor.
	h.Events = append(h.Events, control.Event{})
	e := &h.Events[len(h.Events)-1]
	e.Kind = control.Done
	e.ID = req.ID
	e.Outcome = outcome
	e.Time = h.now - req.started
	e.Retransmissions = req.retransmissions
	e.Corrupt = req.corrupt
	if req.Due > 0 {
		e.Lag = max(0, req.started-req.Due)
	}
	if answer != nil {
		e.Hops = answer.Hops
		e.Missing = req.Size - min(req.Size, answer.Size)
		e.Delay = answer.Delay
		if answer.Due > 0 {
			e.Late = h.now - max(answer.Due, req.started)
		}
		if link := req.router.access; link != nil {
			e.Hops++
			e.Delay += 2 * link.down.Shape.Delay
		}
	}
	req.generation++
	c.unlink(req)
	c.free = append(c.free, slot)
}

func (c *consumers) unlink(req *pendingRequest) {
	c.slots[req.earlier].later = req.later
	c.slots[req.later].earlier = req.earlier
}

func (c *consumers) deadline() time.Duration { return c.slots[c.slots[0].later].timeout }

// retransmit sends the requests that have timed out again, or fails those that have no retries left.
func (c *consumers) retransmit() {
	for c.deadline() <= c.host.now {
		slot := c.slots[0].later
		req := &c.slots[slot]
		if int(req.retransmissions) >= c.host.setup.Retries {
			c.finish(slot, control.Failed, nil)
			continue
		}
		req.retransmissions++
		c.unlink(req)
		c.send(slot)
	}
}
