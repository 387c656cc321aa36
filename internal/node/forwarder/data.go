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
			f.satisfy(e, face, p, false)
			wanted = true
		}
	}
	if !wanted {
		f.Counters.Unsolicited++
	}
}

// satisfy sends Data to those who wait on e. With mayPass, no other entry wants it afterwards.
func (f *Forwarder) satisfy(e *entry, face Face, p *packet.Packet, mayPass bool) {
	if f.faces[face].is(foreign) {
		// Other software is an origin one link away that hands our fields back unchanged.
		p.Fields, p.Hops, p.Flags = e.asked, 1, e.flags|packet.FromOrigin
		if p.Size = uint32(max(1, len(p.Content()))); p.AsksNoCache {
			p.Flags |= packet.NoCache
		}
		f.remember(p)
	}
	f.trace(Received, face, &p.Body)
	// A strategy is not shown what it may not keep, or it would make room for nothing.
	if p.Flags&packet.NoCache == 0 {
		f.renew(p)
		data := f.viewData(p, face, e.route)
		data.To, data.Ahead, data.Asked = e.asker.face, int(e.asker.hops), &e.asked
		for w := &e.asker; w != nil; w = f.pit.after(w) {
			data.ForConsumer = data.ForConsumer || w.hops == 0
		}
		f.side.passing, f.side.askedKey = &p.Body, e.key
		f.strategy.OnData(data)
		f.side.passing = nil
	}
	for w := &e.asker; w != nil; w = f.pit.after(w) {
		p.Token = w.token
		if w.next == noWaiter && mayPass && f.reaches(w.face) {
			f.out.Pass(w.face, p)
		} else {
			f.send(w.face, p)
			p.Flags |= packet.Aggregated
		}
	}
	f.pit.remove(e)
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

func (f *Forwarder) viewData(p *packet.Packet, from Face, route strategy.Route) *strategy.Data {
	d := &f.shared.data
	d.Name, d.Key, d.Fields = strategy.Name(p.Name()), strategy.Key(p.Key), (*strategy.Fields)(&p.Fields)
	d.From, d.Hops, d.Route, d.Size, d.Expires = from, int(p.Hops), route, int(p.Size), p.Expires
	d.To, d.Ahead, d.ForConsumer, d.Asked = strategy.NoFace, 0, false, nil
	return d
}
