package forwarder

import (
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// matchByName takes the Data that no PIT token speaks for. Some software returns none.
func (f *Forwarder) matchByName(face Face, p *packet.Packet) {
	if !p.Token.Empty() {
		f.Counters.Unsolicited++
		return
	}
	wanted := false
	for i := range f.pit.entries.items {
		if e := &f.pit.entries.items[i]; e.used && e.upstream == face && e.answeredBy(p) {
			f.send(f.satisfy(e, face, p), p)
			p.Flags |= packet.Aggregated
			wanted = true
		}
	}
	if !wanted {
		f.Counters.Unsolicited++
	}
}

// satisfy ends e, and sends the Data to all who wait on it but the last, whose face it returns.
func (f *Forwarder) satisfy(e *entry, face Face, p *packet.Packet) (onward Face) {
	if f.faces[face].is(foreign) {
		f.adopt(e, p)
	}
	f.trace(Received, face, &p.Body)
	// A strategy is not shown what it may not keep, or it would make room for nothing.
	if p.Flags&packet.NoCache == 0 {
		f.renew(p)
		data := f.viewData(p, face, e.route)
		data.To, data.Ahead, data.Asked = e.asker.face, int(e.asker.hops), &e.asked
		data.ForConsumer = e.asker.hops == 0 || e.waiting > 1 && f.pit.consumerJoined(e)
		f.side.passing, f.side.askedKey = &p.Body, e.key
		f.strategy.OnData(data)
		f.side.passing = nil
	}
	last := &e.asker
	for ; last.next != noWaiter; last = f.pit.after(last) {
		p.Token = last.token
		f.send(last.face, p)
		p.Flags |= packet.Aggregated
	}
	p.Token = last.token
	if f.pit.remove(e); f.reaches(last.face) {
		return last.face
	}
	return strategy.NoFace
}

// adopt takes other software for an origin one link away that hands our fields back unchanged.
func (f *Forwarder) adopt(e *entry, p *packet.Packet) {
	p.Fields, p.Hops, p.Flags = e.asked, 1, e.flags|packet.FromOrigin
	if p.Size = uint32(max(1, len(p.Content()))); p.AsksNoCache {
		p.Flags |= packet.NoCache
	}
	f.remember(p)
}

// renew replaces a stored copy with passing Data that lasts longer, whatever the strategy.
func (f *Forwarder) renew(p *packet.Packet) {
	if p.Expires != 0 {
		f.renewStored(p)
	}
}

func (f *Forwarder) renewStored(p *packet.Packet) {
	if slot, held := f.store.index.Get(p.Key); held && f.store.items[slot].Expires < p.Expires {
		f.store.fill(slot, &p.Body, p.Key, f.now)
	}
}

// viewData leaves to its caller the fields that say who waits.
func (f *Forwarder) viewData(p *packet.Packet, from Face, route strategy.Route) *strategy.Data {
	d := &f.shared.data
	d.Name, d.Key, d.Fields = strategy.Name(p.Name()), strategy.Key(p.Key), (*strategy.Fields)(&p.Fields)
	d.From, d.Hops, d.Route, d.Size, d.Expires = from, int(p.Hops), route, int(p.Size), p.Expires
	return d
}
