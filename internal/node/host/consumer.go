package host

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/consumer"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/node/strategy"
)

// Express sends an Interest of the router's consumer.
func (r *router) Express(in *consumer.Interest) bool {
	if r.off {
		return false
	}
	r.fromConsumer(r.interestTask(in))
	return true
}

// Queue is Express for a download, which sends its next Interests while the forwarder is still handing it a Data.
func (r *router) Queue(in *consumer.Interest) {
	if r.off {
		return
	}
	t := r.interestTask(in)
	if r.access == nil || r.crossAccess(&r.access.up, arrival, &t.packet) {
		r.host.scheduler.add(t)
	} else {
		r.host.scheduler.recycle(t)
	}
}

func (r *router) interestTask(in *consumer.Interest) *task {
	h := r.host
	t := h.scheduler.newTask(arrival, r, strategy.Consumer)
	// A counter with an offset for each router gives nonces that do not collide, and needs no seed.
	h.nonce++
	in.Encode(&t.packet, h.nonce+uint32(r.number)*0x9e3779b9, control.InterestLifetime(h.setup.Timeout))
	return t
}

// Access describes the link to a consumer that is on a host behind the router.
func (r *router) Access() (hops uint16, roundTrip time.Duration) {
	if r.access == nil {
		return 0, 0
	}
	return 1, r.access.up.Shape.Delay + r.access.down.Shape.Delay
}
