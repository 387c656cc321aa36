package forwarder

import (
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// matchByName handles Data whose PIT token matches no entry. Some NDN software returns no token.
func (f *Forwarder) matchByName(face Face, p *packet.Packet) {
	if !p.Token.Empty() {
		f.Counters.Unsolicited++
		return
	}
	matched := false
	for i := range f.pit.entries.items {
		if e := &f.pit.entries.items[i]; e.used && e.out.face == face && e.satisfiedBy(p) {
			f.send(f.satisfy(e, face, p), p)
			p.Flags |= packet.Aggregated
			matched = true
		}
	}
	if !matched {
		f.Counters.Unsolicited++
	}
}

// satisfy is the incoming Data pipeline. It shows the Data to the strategy, removes e, and sends the Data
// to every in-record but the last, whose face it returns.
func (f *Forwarder) satisfy(e *pitEntry, face Face, p *packet.Packet) (onward Face) {
	if f.faces[face].is(foreign) {
		f.fillForeignHeader(e, p)
	}
	f.trace(Received, face, &p.Body)
	// A strategy does not see Data that it may not cache, or it would evict an item for nothing.
	if p.Flags&packet.NoCache == 0 {
		f.refresh(p)
		data := f.viewData(p, face, e.route)
		data.To = e.first.face
		data.Ahead = int(e.first.hops)
		data.Asked = &e.out.fields
		data.ForConsumer = e.first.hops == 0 || e.inRecordCount > 1 && f.pit.hasAggregatedConsumer(e)
		f.hook.passing = &p.Body
		f.hook.interestKey = e.key
		f.strategy.OnData(data)
		f.hook.passing = nil
	}
	last := &e.first
	for ; last.next != noInRecord; last = f.pit.next(last) {
		p.Token = last.token
		f.send(last.face, p)
		p.Flags |= packet.Aggregated
	}
	p.Token = last.token
	f.pit.remove(e)
	if f.canSend(last.face) {
		return last.face
	}
	return strategy.NoFace
}

// fillForeignHeader gives Data from other NDN software our header, as if it came from an origin one link away
// that returned the strategy's fields unchanged.
func (f *Forwarder) fillForeignHeader(e *pitEntry, p *packet.Packet) {
	p.Fields = e.out.fields
	p.Hops = 1
	p.Flags = e.flags | packet.FromOrigin
	p.Size = uint32(max(1, len(p.Content())))
	if p.AsksNoCache {
		p.Flags |= packet.NoCache
	}
	f.rememberName(p)
}

// refresh replaces a stored copy with passing Data that expires later, whatever the strategy.
// It is split in two so that the common case is inlined.
func (f *Forwarder) refresh(p *packet.Packet) {
	if p.Expires != 0 || f.store.bytes > 0 {
		f.refreshStored(p)
	}
}

func (f *Forwarder) refreshStored(p *packet.Packet) {
	slot, held := f.store.index.Get(p.Key)
	if !held {
		return
	}
	it := &f.store.items[slot]
	isNewer := it.Expires < p.Expires
	switch {
	case f.store.outgrown(it, p.Size), isNewer && f.store.bytes > 0 && p.Size != it.Size:
		// The content needs other room now, so the strategy decides anew whether to cache it.
		(*routerView)(f).evict(slot)
	case isNewer:
		f.store.fill(slot, &p.Body, p.Key, f.now)
		f.trace(Cached, strategy.NoFace, &p.Body)
	}
}

// viewData presents p to the strategy. The caller sets the fields that describe the downstream side.
func (f *Forwarder) viewData(p *packet.Packet, from Face, route strategy.Route) *strategy.Data {
	d := &f.shared.data
	d.Name = strategy.Name(p.Name())
	d.Key = strategy.Key(p.Key)
	d.Fields = (*strategy.Fields)(&p.Fields)
	d.From = from
	d.Hops = int(p.Hops)
	d.Route = route
	d.Size = int(p.Size)
	d.Expires = p.Expires
	return d
}
