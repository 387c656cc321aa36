package host

import (
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// access is the link between a router and a consumer on a host behind it. The forwarder and its strategy
// see only the face Consumer, so no strategy mistakes that host for a router.
type access struct{ up, down link.Shaper }

func (a *access) counters() control.AccessCounters {
	return control.AccessCounters{ToHost: a.down.Counters, FromHost: a.up.Counters}
}

// fromConsumer sends the consumer's Interest to its router. It comes in a task, so that it can go on without a copy.
func (r *router) fromConsumer(t *task) {
	p := &t.packet
	arrived := r.access == nil || r.crossAccess(&r.access.up, arrival, p)
	if arrived && r.receive(strategy.Consumer, p, t) {
		r.host.scheduler.add(t)
	} else {
		r.host.scheduler.recycle(t)
	}
}

func (r *router) toConsumer(p *packet.Packet) {
	if r.access == nil || r.crossAccess(&r.access.down, delivery, p) {
		r.host.consumers.Receive(p)
	}
}

// crossAccess sends p over the access link, and reports whether it arrived at once.
// Otherwise it was lost, or a task will deliver it.
func (r *router) crossAccess(direction *link.Shaper, kind taskKind, p *packet.Packet) bool {
	h, size := r.host, p.FrameSize()
	direction.Count(p, size)
	if !h.setup.Paced {
		return true
	}
	if due, admitted := direction.Admit(h.sendTime(p), size); admitted {
		h.schedule(h.scheduler.newTask(kind, r, strategy.Consumer), p, due)
	}
	return false
}
