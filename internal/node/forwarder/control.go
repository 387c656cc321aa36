package forwarder

import (
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// messageName is the name of the Data that carries a message between strategies.
var messageName = packet.Name{}.Append([]byte("localhop")).Append([]byte("cachenet")).Append([]byte("strategy"))

// receiveControl handles a control packet: a neighbour strategy's fetch, message or push.
// Those cross only one link, so they need no PIT entry.
func (f *Forwarder) receiveControl(face Face, p *packet.Packet) {
	switch {
	case p.Kind == packet.Interest:
		if f.fib.lookup(p).Face == strategy.Origin {
			f.sendControl(face, packet.Data, f.produce(p), 0, strategy.Fields{})
		} else if slot, ok := f.store.match(p, f.now); ok && !f.store.items[slot].expired(f.clock) {
			f.sendControl(face, packet.Data, &f.store.items[slot].Body, 0, strategy.Fields{})
		}
	case p.Kind != packet.Data:
		f.Counters.Unsolicited++
	case p.Flags&packet.Message != 0:
		f.strategy.OnMessage(face, p.Content())
	default:
		f.rememberName(p)
		f.refresh(p)
		f.hook.passing = &p.Body
		f.hook.interestKey = p.Key
		data := f.viewData(p, face, f.fib.lookup(p))
		data.To = strategy.NoFace
		data.Ahead = 0
		data.ForConsumer = false
		data.Asked = nil
		f.strategy.OnPush(data)
		f.hook.passing = nil
	}
}

// sendControl sends a control packet. It reports false if face is not a working link to a cachenet router.
func (f *Forwarder) sendControl(
	face Face, kind packet.Kind, body *packet.Body, flags packet.Flags, fields strategy.Fields,
) bool {
	if f.state(face) != routerLink {
		return false
	}
	p := &f.shared.control
	p.Kind = kind
	p.Body = *body
	p.Header = packet.Header{Fields: fields, Time: f.clock, Flags: packet.Control | flags}
	if cause := f.shared.Handling; cause != nil {
		p.Due = cause.Due
		p.Flags |= cause.Flags & packet.Traced
	}
	f.out.Send(face, p)
	return true
}
