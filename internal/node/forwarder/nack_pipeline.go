package forwarder

import (
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// maxNacks stops a strategy that keeps trying next hops which all return a Nack.
const maxNacks = 1 << 10

// receiveNack is the incoming Nack pipeline. It restores the Interest, and lets the strategy try another next hop.
func (f *Forwarder) receiveNack(face Face, p *packet.Packet) (onward Face) {
	e := f.pit.byToken(&p.Token)
	if p.Token.Empty() {
		e = f.pit.find(p)
	}
	if e == nil || e.key != p.Key || !f.sentOn(e, face, p.Nonce) {
		f.Counters.Unsolicited++
		return strategy.NoFace
	}
	p.Fields = e.out.fields
	p.Hops = e.first.hops
	p.Leg = uint8(e.leg)
	p.Flags = e.flags
	p.SetHopLimit(e.out.hopLimit) // the routers upstream have decremented it
	e.route = f.fib.lookup(p)     // a change of routes may have caused the Nack
	if f.fanOut != nil && f.recordNack(e, face, p) {
		return strategy.NoFace
	}
	in := f.viewInterest(p, e.first.face, e.route)
	next := f.strategy.OnNack(in, face)
	e.nacks++
	if e.nacks > maxNacks || next.Face == face && *in.Fields == e.out.fields {
		next = strategy.Refuse() // the same Interest would get the same Nack
	}
	if f.fanOut != nil {
		return f.forwardAll(e, in, p, next)
	}
	return f.forward(e, in, p, next)
}

// reject sends a Nack to every in-record of e, and removes e. It passes on the reason of a Nack from upstream.
func (f *Forwarder) reject(e *pitEntry, p *packet.Packet) {
	reason := packet.NoRoute
	if p.Kind == packet.Nack {
		reason = p.Reason
	}
	for record := &e.first; record != nil; record = f.pit.next(record) {
		p.Token = record.token
		p.SetNonce(record.nonce)
		f.nack(record.face, p, reason)
	}
	f.pit.remove(e)
}

func (f *Forwarder) nack(face Face, p *packet.Packet, reason packet.Reason) {
	f.Counters.Nacks++
	p.Kind = packet.Nack
	p.Reason = reason
	f.trace(Refused, face, &p.Body)
	f.send(face, p)
}
