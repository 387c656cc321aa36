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
func (r *routerView) Count(counter int)    { r.hook.tallies[counter]++ }

func (r *routerView) Route(name strategy.Name) strategy.Route {
	entry := r.fib.find(packet.Name(name))
	if r.fanOut != nil {
		return (*Forwarder)(r).chooseRoute(entry, uint64(name.Key()), strategy.NoFace)
	}
	return r.fib.at(entry)
}

func (r *routerView) Room() int {
	if r.hook.passing != nil {
		return r.store.room(r.hook.passing.Size)
	}
	return r.store.room(r.store.meanSize)
}

func (r *routerView) Has(key strategy.Key) bool {
	_, ok := r.store.index.Get(uint64(key))
	return ok
}

func (r *routerView) Cache(data *strategy.Data) bool {
	body := r.hook.passing
	if body == nil || r.hook.evicting != nil {
		return false
	}
	if !r.config.Plan.Fits(int(body.Size)) || data.Route.Face == strategy.Origin {
		return false
	}
	if slot, held := r.store.index.Get(body.Key); held {
		if body.Expires == 0 { // otherwise refresh has already kept the newer copy
			r.store.fill(slot, body, r.hook.interestKey, r.now) // it is fresh again
		}
		return false
	}
	incoming := store.Item{Key: store.Key(body.Key), OriginHops: data.Route.Hops, Size: int(body.Size)}
	for r.store.room(body.Size) == 0 {
		r.evict(r.store.victim(incoming))
	}
	r.store.fill(r.store.insert(incoming), body, r.hook.interestKey, r.now)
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
	outer := r.hook.evicting
	r.hook.evicting = body
	r.strategy.OnEvict(strategy.Key(body.Key), strategy.Name(body.Name()))
	r.hook.evicting = outer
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
	if f.sendControl(face, packet.Data, body, packet.Message, strategy.Fields{}) {
		f.trace(Messaged, face, body)
	}
}

func (r *routerView) Push(face Face, key strategy.Key, fields strategy.Fields) bool {
	var body *packet.Body
	switch slot, stored := r.store.index.Get(uint64(key)); {
	case stored:
		body = &r.store.items[slot].Body
	case r.hook.evicting != nil && r.hook.evicting.Key == uint64(key):
		body = r.hook.evicting
	case r.hook.passing != nil && r.hook.passing.Key == uint64(key):
		body = r.hook.passing
	default:
		return false
	}
	if f := (*Forwarder)(r); f.sendControl(face, packet.Data, body, packet.Pushed, fields) {
		f.trace(Pushed, face, body)
	}
	return true
}

func (r *routerView) Fetch(face Face, name strategy.Name) {
	f, body := (*Forwarder)(r), &r.shared.composed
	body.SetInterest(packet.Name(name), uint64(name.Key()), uint32(r.Counters.Insertions), packet.DefaultLifetime)
	if f.sendControl(face, packet.Interest, body, 0, strategy.Fields{}) {
		f.trace(Fetched, face, body)
	}
}

func (r *routerView) WakeAt(at time.Duration) {
	// A timer that is due at once could be set again and again, and time would never advance.
	r.hook.wakeAt = max(at, r.clock+time.Microsecond)
	r.out.WakeAt(r.hook.wakeAt)
}

func (r *routerView) Show(name string, table strategy.Table) {
	r.inspector.tables = append(r.inspector.tables, shownTable{name, table})
	if holder, ok := table.(cpucache.Holder); ok {
		r.strategyTables = append(r.strategyTables, holder.Memory())
	}
}

// hookState is the context for the calls that a strategy makes on its router from inside a hook.
type hookState struct {
	passing     *packet.Body  // the Data of the running OnData or OnPush
	interestKey uint64        // of the Interest that passing satisfies, whose name may be a prefix of the Data's
	evicting    *packet.Body  // the item of the running OnEvict
	tallies     []uint64      // the strategy's own counters
	wakeAt      time.Duration // when the strategy's timer is due
}
