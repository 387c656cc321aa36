package forwarder

import (
	"math/rand/v2"
	"time"

	"github.com/cachenet/cachenet/internal/container/cpucache"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// routerView is the forwarder as its strategy sees it.
type routerView Forwarder

var _ strategy.Router = (*routerView)(nil)

func (r *routerView) Plan() *strategy.Plan { return &r.config.Plan }
func (r *routerView) Now() time.Duration   { return r.clock }
func (r *routerView) Random() *rand.Rand   { return r.random }
func (r *routerView) Count(counter int)    { r.side.tallies[counter]++ }

func (r *routerView) Route(name strategy.Name) strategy.Route {
	return r.fib.at(r.fib.find(packet.Name(name)))
}

func (r *routerView) Room() int {
	if r.side.passing != nil {
		return r.store.room(r.side.passing.Size)
	}
	return r.store.room(r.store.meanSize)
}

func (r *routerView) Has(key strategy.Key) bool {
	_, ok := r.store.index.Get(uint64(key))
	return ok
}

func (r *routerView) Cache(data *strategy.Data) bool {
	body := r.side.passing
	if body == nil || r.side.evicting != nil || !r.config.Plan.Fits(int(body.Size)) || data.Route.Face == strategy.Origin {
		return false
	}
	if slot, held := r.store.index.Get(body.Key); held {
		if body.Expires == 0 { // or renew has kept the newer one
			r.store.fill(slot, body, r.side.askedKey, r.now) // it is fresh again
		}
		return false
	}
	incoming := store.Item{Key: store.Key(body.Key), OriginHops: data.Route.Hops, Size: int(body.Size)}
	for r.store.room(body.Size) == 0 {
		r.evict(r.store.victim(incoming))
	}
	r.store.fill(r.store.insert(incoming), body, r.side.askedKey, r.now)
	r.Counters.Insertions++
	(*Forwarder)(r).trace(Cached, strategy.NoFace, body)
	return true
}

func (r *routerView) Evict(key strategy.Key) {
	if slot, ok := r.store.index.Get(uint64(key)); ok {
		r.evict(slot)
	}
}

func (r *routerView) evict(slot int32) {
	body := &r.store.items[slot].Body
	r.store.remove(slot)
	r.Counters.Evictions++
	if cause := r.shared.Handling; cause != nil && cause.Flags&packet.Pushed != 0 {
		r.Counters.CascadeEvictions++
	}
	(*Forwarder)(r).trace(Evicted, strategy.NoFace, body)
	outer := r.side.evicting
	r.side.evicting = body
	r.strategy.OnEvict(strategy.Key(body.Key), strategy.Name(body.Name()))
	r.side.evicting = outer
}

func (r *routerView) Remove(key strategy.Key) {
	if slot, ok := r.store.index.Get(uint64(key)); ok {
		r.store.remove(slot)
		(*Forwarder)(r).trace(Removed, strategy.NoFace, &r.store.items[slot].Body)
	}
}

func (r *routerView) Send(face Face, message []byte) {
	if len(message) > strategy.MaxMessage {
		panic("strategy: a message is longer than MaxMessage")
	}
	f, body := (*Forwarder)(r), &r.shared.composed
	if r.config.Elide {
		body.SetElidedData(messageName, 0, message, len(message))
	} else {
		body.SetData(messageName, 0, message)
	}
	if f.sendSide(face, packet.Data, body, packet.Message, strategy.Fields{}) {
		f.trace(Messaged, face, body)
	}
}

func (r *routerView) Push(face Face, key strategy.Key, fields strategy.Fields) bool {
	var body *packet.Body
	switch slot, stored := r.store.index.Get(uint64(key)); {
	case stored:
		body = &r.store.items[slot].Body
	case r.side.evicting != nil && r.side.evicting.Key == uint64(key):
		body = r.side.evicting
	case r.side.passing != nil && r.side.passing.Key == uint64(key):
		body = r.side.passing
	default:
		return false
	}
	if f := (*Forwarder)(r); f.sendSide(face, packet.Data, body, packet.Pushed, fields) {
		f.trace(Pushed, face, body)
	}
	return true
}

func (r *routerView) Fetch(face Face, name strategy.Name) {
	f, body := (*Forwarder)(r), &r.shared.composed
	body.SetInterest(packet.Name(name), uint64(name.Key()), uint32(r.Counters.Insertions), packet.DefaultLifetime)
	if f.sendSide(face, packet.Interest, body, 0, strategy.Fields{}) {
		f.trace(Fetched, face, body)
	}
}

func (r *routerView) WakeAt(at time.Duration) {
	// A timer that could be due at once could keep time from ever moving on.
	r.side.wakeAt = max(at, r.clock+time.Microsecond)
	r.out.WakeAt(r.side.wakeAt)
}

func (r *routerView) Show(name string, table strategy.Table) {
	r.inspector.tables = append(r.inspector.tables, shownTable{name, table})
	if holder, ok := table.(cpucache.Holder); ok {
		r.tables = append(r.tables, holder.Memory())
	}
}
