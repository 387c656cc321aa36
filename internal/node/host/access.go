package host

import (
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// access is the link to a consumer that is one link behind its router. The forwarder and its
// strategy see only their consumer's face, so no scheme takes that consumer for a router.
type access struct{ up, down link.Shaper }

func (a *access) counters() link.Counters {
	both := a.up.Counters
	both.Add(a.down.Counters)
	return both
}

// fromConsumer takes an Interest in a new task, so that it can go on without being copied.
func (r *router) fromConsumer(t *task) {
	if p := &t.packet; (r.access == nil || r.cross(&r.access.up, arrival, p)) && r.receive(strategy.Consumer, p, t) {
		r.host.agenda.add(t)
	} else {
		r.host.agenda.recycle(t)
	}
}

func (r *router) toConsumer(p *packet.Packet) {
	if r.access == nil || r.cross(&r.access.down, delivery, p) {
		r.host.consumers.receive(p)
	}
}

// cross reports whether p is over the link at once. Otherwise it is lost, or comes as a task.
func (r *router) cross(direction *link.Shaper, kind taskKind, p *packet.Packet) bool {
	h, size := r.host, p.FrameSize()
	direction.Count(size, false)
	if !h.setup.Paced {
		return true
	}
	if due, admitted := direction.Admit(h.offered(p), size); admitted {
		h.carry(h.agenda.newTask(kind, r, strategy.Consumer), p, due)
	}
	return false
}
