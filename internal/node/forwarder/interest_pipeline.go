package forwarder

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// A detour is taken to be a loop after detourRoutes times the longest route plus detourSlack links,
// or after maxDetourHops if that is fewer.
const (
	detourRoutes  = 8
	detourSlack   = 255
	maxDetourHops = 60_000
)

// suppression is how long a forwarded Interest from other NDN software suppresses later ones for the same name,
// as in NDNd. An Interest from our own consumers does so for its whole lifetime: they retransmit halfway through it
// anyway, and a slow path must not change which requests an experiment aggregates.
const suppression = 400 * time.Millisecond

// receiveInterest is the incoming Interest pipeline: FIB lookup, content store, PIT, and then forwarding.
func (f *Forwarder) receiveInterest(face Face, p *packet.Packet) (onward Face) {
	hopsLeft, limited := p.HopLimit()
	if limited {
		if hopsLeft == 0 {
			f.Counters.Unsolicited++
			return strategy.NoFace
		}
		p.SetHopLimit(hopsLeft - 1)
	}
	f.Counters.Interests++
	f.rememberName(p)
	f.trace(Asked, face, &p.Body)
	route := f.fib.first
	if f.fanOut != nil {
		route = f.chooseRoute(f.fib.entryOf(p), p.Key, face)
	} else if !f.fib.matchesFirst(p) {
		route = f.fib.lookup(p)
	}
	in := f.viewInterest(p, face, route)
	name := packet.Name(in.Name)
	useStore := f.strategy.OnInterest(in)
	if in.Route.Face == strategy.Origin {
		f.Counters.OriginHits++
		f.trace(Produced, face, &p.Body)
		f.answer(in, p, f.produce(p), packet.FromOrigin)
		return strategy.NoFace
	}
	if useStore {
		if _, stored := f.store.index.Get(p.Key); !stored && !p.CanBePrefix {
			f.miss(p) // the common case, without the cost of calling lookUp
		} else if found := f.lookUp(p); found != nil {
			f.trace(Hit, face, &p.Body)
			f.answer(in, p, found, 0)
			return strategy.NoFace
		}
	}
	// An Interest that may not be forwarded gets no PIT entry, or those aggregated with it would fail too.
	lastHop := hopsLeft == 1
	localOnly := lastHop || name.IsLocalhost() || name.IsLocalhop() && !f.isLocal(face)
	if localOnly && !f.isLocal(in.Route.Face) {
		if !lastHop {
			f.nack(face, p, packet.NoRoute)
		}
		return strategy.NoFace
	}
	var e *pitEntry
	if f.Pending() == 0 {
		e = f.pit.add(face, p, f.now)
	} else {
		e = f.insertOrAggregate(face, p)
	}
	if e == nil {
		return strategy.NoFace
	}
	e.route = in.Route
	e.localOnly = localOnly
	if f.fanOut != nil && !f.admit(e, in, p) {
		return strategy.NoFace
	}
	next := f.strategy.OnMiss(in)
	if f.fanOut != nil {
		return f.forwardAll(e, in, p, next)
	}
	return f.forward(e, in, p, next)
}

func (f *Forwarder) miss(p *packet.Packet) {
	f.Counters.Misses++
	f.store.likelyVictim.Fetch()
	f.store.policy.Missed(store.Key(p.Key))
}

// lookUp searches the content store, and counts a hit or a miss. It returns the Data of a hit, or nil.
func (f *Forwarder) lookUp(p *packet.Packet) *packet.Body {
	slot, ok := f.store.match(p, f.now)
	if !ok || f.store.outgrown(&f.store.items[slot], p.Size) {
		f.miss(p)
		return nil
	}
	// The policy counts a stale copy as used, so that it stays until the Data from upstream refreshes it.
	f.store.policy.Hit(store.Slot(slot))
	if f.store.items[slot].expired(f.clock) {
		f.Counters.Misses++
		f.Counters.Stale++
		return nil
	}
	f.Counters.Hits++
	return &f.store.items[slot].Body
}

// viewInterest presents p to the strategy.
func (f *Forwarder) viewInterest(p *packet.Packet, from Face, route strategy.Route) *strategy.Interest {
	in := &f.shared.interest
	in.Name = strategy.Name(p.Name())
	in.Key = strategy.Key(p.Key)
	in.Fields = (*strategy.Fields)(&p.Fields)
	in.From = from
	in.Hops = int(p.Hops)
	in.Route = route
	in.Leg = strategy.Leg(p.Leg)
	return in
}

// answer satisfies the Interest p with Data from the content store or the origin.
func (f *Forwarder) answer(in *strategy.Interest, p *packet.Packet, body *packet.Body, flags packet.Flags) {
	reply := &f.shared.reply
	reply.Kind = packet.Data
	reply.Body = *body
	reply.Token = p.Token
	reply.Header = p.Header
	reply.Hops = 0
	reply.Leg = 0
	reply.Hint = 0
	reply.Flags = p.Flags&packet.Traced | flags
	data := f.viewData(reply, strategy.NoFace, in.Route)
	data.To = in.From
	data.Ahead = in.Hops
	data.ForConsumer = in.Hops == 0
	data.Asked = nil
	f.strategy.OnAnswer(in, data)
	f.send(in.From, reply)
}

// insertOrAggregate records the Interest in the PIT. It returns the entry if the Interest must be forwarded,
// and nil if it was aggregated, dropped or Nacked.
func (f *Forwarder) insertOrAggregate(face Face, p *packet.Packet) *pitEntry {
	e := f.pit.find(p)
	if e != nil && e.expires <= f.now {
		f.reportTimeout(e)
		f.pit.remove(e)
		f.Counters.Expired++
		e = nil
	}
	expires := expiry(p, f.now)
	if e != nil {
		for record := &e.first; record != nil; record = f.pit.next(record) {
			sameRequester := record.face == face && record.token == p.Token
			sameNonce := record.nonce == p.Nonce && p.Nonce != 0
			switch {
			case sameRequester && sameNonce && f.now < e.out.suppressUntil:
				return nil
			case sameNonce && !sameRequester:
				f.nack(face, p, packet.Duplicate)
				return nil
			case sameRequester:
				// A retransmission is forwarded, or one lost packet would stall every aggregated request.
				record.nonce = p.Nonce
				e.expires = max(e.expires, expires)
				e.promote(record)
				return e
			}
		}
	}
	if !f.pit.hasRoom(e) {
		f.Counters.Overflows++
		f.nack(face, p, packet.Congestion)
		return nil
	}
	if e == nil {
		return f.pit.add(face, p, f.now)
	}
	record := f.pit.addInRecord(e, face, p)
	e.expires = max(e.expires, expires)
	// New requesters can keep an entry alive for ever, so after the suppression one of them replaces a lost Interest.
	if f.now >= e.out.suppressUntil && face != e.out.face {
		e.promote(record)
		return e
	}
	f.Counters.Aggregated++
	f.trace(Joined, face, &p.Body)
	return nil
}

// canForward reports whether the Interest of e may be sent on face.
func (f *Forwarder) canForward(e *pitEntry, face Face) bool {
	state := f.state(face)
	return !state.is(down) && (!e.localOnly || state.is(local))
}

// forward is the outgoing Interest pipeline. It prepares p for the next hop that the strategy chose,
// and returns that face. If there is no usable next hop, it rejects the Interest.
func (f *Forwarder) forward(e *pitEntry, in *strategy.Interest, p *packet.Packet, next strategy.Next) (onward Face) {
	// An unusable face counts as an immediate Nack. The limit stops a strategy that keeps choosing one.
	usable := f.canForward(e, next.Face)
	for tries := 0; !usable && next.Face >= 0 && tries < len(f.faces); tries++ {
		next = f.strategy.OnNack(in, next.Face)
		usable = f.canForward(e, next.Face)
	}
	leg := max(next.Leg, e.leg)
	if leg == strategy.Direct && next.Face != e.route.Face && !f.isNextHop(p, next.Face) {
		leg = strategy.Private
	}
	turnsBack := leg == strategy.Direct && next.Face == in.From
	if !usable || turnsBack || in.Hops >= int(f.maxHops) {
		f.reject(e, p)
		return strategy.NoFace
	}
	e.out.face = next.Face
	e.out.nonce = p.Nonce
	e.out.fields = p.Fields
	e.out.hopLimit, _ = p.HopLimit()
	e.out.suppressUntil = f.now + p.Period
	if p.Flags&packet.Foreign != 0 {
		e.out.suppressUntil = f.now + min(p.Period, suppression)
	}
	p.Kind = packet.Interest
	p.Leg = uint8(leg)
	p.Token.SetSlot(e.slot, e.generation)
	if f.faces[next.Face].is(foreign) {
		p.Token.Shorten()
	}
	f.trace(Forwarded, next.Face, &p.Body)
	return next.Face
}
