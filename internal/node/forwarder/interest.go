package forwarder

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// A detour may be this much longer than any route, in links, before it is taken for endless.
const (
	detourRoutes = 8
	detourSlack  = 255
	mostHops     = 60_000
)

// mostRefusals ends a strategy's search among faces that all refuse.
const mostRefusals = 1 << 10

// suppression is how long an Interest of other software speaks for those that join it, as in NDNd.
// Our own speak for their whole lifetime: their consumer asks again halfway through it, and no
// slow path may change what an experiment aggregates.
const suppression = 400 * time.Millisecond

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
	f.remember(p)
	f.trace(Asked, face, &p.Body)
	route := f.fib.first
	if !f.fib.takesFirst(p) {
		route = f.fib.lookup(p)
	}
	in := f.viewInterest(p, face, route)
	name := packet.Name(in.Name)
	lookUp := f.strategy.OnInterest(in)
	if in.Route.Face == strategy.Origin {
		f.Counters.OriginHits++
		f.trace(Produced, face, &p.Body)
		f.answer(in, p, f.produce(p), packet.FromOrigin)
		return strategy.NoFace
	}
	if lookUp {
		if _, stored := f.store.index.Get(p.Key); !stored && !p.CanBePrefix {
			f.miss(p) // as lookUp would, which is spared to most Interests
		} else if found := f.lookUp(p); found != nil {
			f.trace(Hit, face, &p.Body)
			f.answer(in, p, found, 0)
			return strategy.NoFace
		}
	}
	// What can go no further stays out of the PIT, where its end would be that of all who joined it.
	spent := hopsLeft == 1
	confined := spent || name.IsLocalhost() || name.IsLocalhop() && !f.isLocal(face)
	if confined && !f.isLocal(in.Route.Face) {
		if !spent {
			f.nack(face, p, packet.NoRoute)
		}
		return strategy.NoFace
	}
	var e *entry
	if f.Pending() == 0 {
		e = f.pit.add(face, p, f.now)
	} else if e = f.enqueue(face, p); e == nil {
		return strategy.NoFace
	}
	e.route, e.confined = in.Route, confined
	return f.forward(e, in, p, f.strategy.OnMiss(in))
}

func (f *Forwarder) miss(p *packet.Packet) {
	f.Counters.Misses++
	f.store.likelyVictim.Fetch()
	f.store.policy.Missed(store.Key(p.Key))
}

// lookUp counts a hit or a miss, and returns the Data of a hit.
func (f *Forwarder) lookUp(p *packet.Packet) *packet.Body {
	slot, ok := f.store.match(p, f.now)
	if !ok {
		f.miss(p)
		return nil
	}
	// A stale copy is still in use: it keeps its place, and the answer renews it.
	if f.store.policy.Hit(store.Slot(slot)); f.store.items[slot].expired(f.clock) {
		f.Counters.Misses++
		f.Counters.Stale++
		return nil
	}
	f.Counters.Hits++
	return &f.store.items[slot].Body
}

func (f *Forwarder) viewInterest(p *packet.Packet, from Face, route strategy.Route) *strategy.Interest {
	in := &f.shared.interest
	in.Name, in.Key, in.Fields = strategy.Name(p.Name()), strategy.Key(p.Key), (*strategy.Fields)(&p.Fields)
	in.From, in.Hops, in.Route, in.Leg = from, int(p.Hops), route, strategy.Leg(p.Leg)
	return in
}

func (f *Forwarder) answer(in *strategy.Interest, p *packet.Packet, body *packet.Body, flags packet.Flags) {
	reply := &f.shared.reply
	reply.Kind, reply.Body, reply.Token, reply.Header = packet.Data, *body, p.Token, p.Header
	reply.Hops, reply.Leg, reply.Flags = 0, 0, p.Flags&packet.Traced|flags
	data := f.viewData(reply, strategy.NoFace, in.Route)
	data.To, data.Ahead, data.ForConsumer, data.Asked = in.From, in.Hops, in.Hops == 0, nil
	f.strategy.OnAnswer(in, data)
	f.send(in.From, reply)
}

// enqueue puts the Interest in the PIT. It returns the entry if the Interest must go upstream.
func (f *Forwarder) enqueue(face Face, p *packet.Packet) *entry {
	e := f.pit.joinable(p)
	if e != nil && e.expires <= f.now {
		f.pit.remove(e)
		f.Counters.Expired++
		e = nil
	}
	expires := expiry(p, f.now)
	if e != nil {
		for w := &e.asker; w != nil; w = f.pit.after(w) {
			sameRequester, sameNonce := w.face == face && w.token == p.Token, w.nonce == p.Nonce && p.Nonce != 0
			switch {
			case sameRequester && sameNonce && f.now < e.resendAt:
				return nil
			case sameNonce && !sameRequester:
				f.nack(face, p, packet.Duplicate)
				return nil
			case sameRequester:
				// A retransmission must go on, or one lost packet would stall all who joined.
				w.nonce, e.expires = p.Nonce, max(e.expires, expires)
				e.promote(w)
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
	w := f.pit.addWaiter(e, face, p)
	e.expires = max(e.expires, expires)
	// Requesters who take turns keep an entry alive for ever, so one of them must replace a lost Interest.
	if f.now >= e.resendAt && face != e.upstream {
		e.promote(w)
		return e
	}
	f.Counters.Aggregated++
	f.trace(Joined, face, &p.Body)
	return nil
}

// mayTake reports whether the Interest of e can leave by face.
func (f *Forwarder) mayTake(e *entry, face Face) bool {
	state := f.state(face)
	return !state.is(down) && (!e.confined || state.is(local))
}

// forward readies the Interest p of entry e for where the strategy said, or refuses it.
func (f *Forwarder) forward(e *entry, in *strategy.Interest, p *packet.Packet, next strategy.Next) (onward Face) {
	// A face that it may not take refuses at once. The bound stops a strategy that keeps choosing one.
	open := f.mayTake(e, next.Face)
	for tries := 0; !open && next.Face >= 0 && tries < len(f.faces); tries++ {
		next = f.strategy.OnNack(in, next.Face)
		open = f.mayTake(e, next.Face)
	}
	leg := max(next.Leg, e.leg)
	if leg == strategy.Direct && next.Face != e.route.Face {
		leg = strategy.Private
	}
	turnsBack := leg == strategy.Direct && next.Face == in.From
	if !open || turnsBack || in.Hops >= int(f.mostHops) {
		f.refuse(e, p)
		return strategy.NoFace
	}
	e.upstream, e.nonce, e.asked = next.Face, p.Nonce, p.Fields
	e.hopLimit, _ = p.HopLimit()
	if e.resendAt = f.now + p.Period; p.Flags&packet.Foreign != 0 {
		e.resendAt = f.now + min(p.Period, suppression)
	}
	p.Kind, p.Leg = packet.Interest, uint8(leg)
	p.Token.SetSlot(e.slot, e.generation)
	if f.faces[next.Face].is(foreign) {
		p.Token.Shorten()
	}
	f.trace(Forwarded, next.Face, &p.Body)
	return next.Face
}

func (f *Forwarder) receiveNack(face Face, p *packet.Packet) (onward Face) {
	e := f.pit.byToken(&p.Token)
	if p.Token.Empty() {
		e = f.pit.joinable(p)
	}
	if e == nil || e.key != p.Key || e.upstream != face || e.nonce != p.Nonce {
		f.Counters.Unsolicited++
		return strategy.NoFace
	}
	asker := &e.asker
	p.Fields, p.Hops, p.Leg, p.Flags = e.asked, asker.hops, uint8(e.leg), e.flags
	p.SetHopLimit(e.hopLimit) // the routers that refused it have lowered it
	e.route = f.fib.lookup(p) // a change of routes may be the very cause
	in := f.viewInterest(p, asker.face, e.route)
	next := f.strategy.OnNack(in, face)
	if e.refusals++; e.refusals > mostRefusals || next.Face == face && *in.Fields == e.asked {
		next = strategy.Refuse() // it would only come back
	}
	return f.forward(e, in, p, next)
}

// refuse returns the Interest to all who wait on e, with the reason that upstream gave, if it did.
func (f *Forwarder) refuse(e *entry, p *packet.Packet) {
	reason := packet.NoRoute
	if p.Kind == packet.Nack {
		reason = p.Reason
	}
	for w := &e.asker; w != nil; w = f.pit.after(w) {
		p.Token = w.token
		p.SetNonce(w.nonce)
		f.nack(w.face, p, reason)
	}
	f.pit.remove(e)
}

func (f *Forwarder) nack(face Face, p *packet.Packet, reason packet.Reason) {
	f.Counters.Nacks++
	p.Kind, p.Reason = packet.Nack, reason
	f.trace(Refused, face, &p.Body)
	f.send(face, p)
}
