package forwarder

import (
	"cmp"

	"github.com/cachenet/cachenet/internal/container/keytable"
	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/packet"
)

const maxSizes = 1 << 20

// origin is the producer on a router, which makes the contents that the FIB routes to strategy.Origin.
type origin struct {
	payloads content.Payloads
	made     packet.Body // the latest Data
	// An Interest gives its content's size, but a neighbour's fetch does not. So sizes remembers them,
	// once one has differed from the default.
	sizes keytable.Table[uint32]
}

func newOrigin(config *Config) origin {
	return origin{payloads: content.Payloads{Elide: config.Elide}, sizes: keytable.New[uint32](maxSizes)}
}

// produce makes the origin's Data for an Interest.
func (f *Forwarder) produce(p *packet.Packet) *packet.Body {
	o := &f.origin
	if p.Size > 0 && p.Size != f.config.Payload || o.sizes.Len() > 0 {
		known := o.sizes.Use(p.Key)
		p.Size = cmp.Or(p.Size, *known)
		*known = p.Size
	}
	p.Size = cmp.Or(p.Size, f.config.Payload)
	o.payloads.Make(&o.made, p)
	if f.config.Lifetime > 0 {
		o.made.Expires = f.clock + f.config.Lifetime
	}
	f.Counters.Served++
	f.Counters.ServedBytes += uint64(p.Size)
	return &o.made
}
