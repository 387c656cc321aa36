package forwarder

import (
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// Shared is what forwarders that take turns need only one of, which then stays in the processor's cache.
// Nothing in it outlasts a turn but the prefixes of the routes. The zero value is ready.
type Shared struct {
	// Handling is the packet that the running forwarder was given, and nil in a timer.
	Handling *packet.Packet

	interest strategy.Interest // reused, since what a hook is given escapes to the heap
	data     strategy.Data
	reply    packet.Packet
	composed packet.Body // a message or a fetch
	side     packet.Packet
	prefixes *prefixes // of the latest FIB
}
