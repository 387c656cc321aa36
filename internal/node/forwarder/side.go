package forwarder

import (
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

const never = time.Duration(math.MaxInt64)

// messageName is the name of the Data that carries a message between strategies.
var messageName = packet.Name{}.Append([]byte("localhop")).Append([]byte("cachenet")).Append([]byte("strategy"))

// sideState is what a strategy's calls on its router need.
type sideState struct {
	passing  *packet.Body // the Data of the running OnData or OnPush
	askedKey uint64       // the name that passing was asked for by
	evicting *packet.Body
	tallies  []uint64
	wakeAt   time.Duration
}

// Wake tells the router that experiment time has reached at, and runs the strategy's timer if it is due.
func (f *Forwarder) Wake(now, at time.Duration) {
	if at < f.side.wakeAt {
		return
	}
	f.now, f.clock, f.traced, f.shared.Handling, f.side.wakeAt = now, max(f.clock, at), false, nil, never
	f.strategy.OnTimer()
}

// receiveSide handles control traffic. It goes one link, so it needs no PIT entry.
func (f *Forwarder) receiveSide(face Face, p *packet.Packet) {
	switch {
	case p.Kind == packet.Interest:
		if f.fib.lookup(p).Face == strategy.Origin {
			f.sendSide(face, packet.Data, f.produce(p), 0, strategy.Fields{})
		} else if slot, ok := f.store.match(p, f.now); ok && !f.store.items[slot].expired(f.clock) {
			f.sendSide(face, packet.Data, &f.store.items[slot].Body, 0, strategy.Fields{})
		}
	case p.Kind != packet.Data:
		f.Counters.Unsolicited++
	case p.Flags&packet.Message != 0:
		f.strategy.OnMessage(face, p.Content())
	default:
		f.remember(p)
		f.renew(p)
		f.side.passing, f.side.askedKey = &p.Body, p.Key
		data := f.viewData(p, face, f.fib.lookup(p))
		data.To, data.Ahead, data.ForConsumer, data.Asked = strategy.NoFace, 0, false, nil
		f.strategy.OnPush(data)
		f.side.passing = nil
	}
}

// sendSide reports whether face leads to a working cachenet router, and so the packet left.
func (f *Forwarder) sendSide(face Face, kind packet.Kind, body *packet.Body, flags packet.Flags, fields strategy.Fields) bool {
	if f.state(face) != ownLink {
		return false
	}
	p := &f.shared.side
	p.Kind, p.Body = kind, *body
	p.Header = packet.Header{Fields: fields, Time: f.clock, Flags: packet.Control | flags}
	if cause := f.shared.Handling; cause != nil {
		p.Due = cause.Due
		p.Flags |= cause.Flags & packet.Traced
	}
	f.out.Send(face, p)
	return true
}
