package forwarder

import (
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// Shared is scratch space for forwarders that never run at the same time. One copy for all stays in the CPU cache.
// Only the prefix index outlasts a call of a forwarder. The zero value is ready.
type Shared struct {
	// Handling is the packet that the running forwarder was given, and nil in a timer.
	Handling *packet.Packet

	interest strategy.Interest // reused, since what a hook is given escapes to the heap
	data     strategy.Data
	reply    packet.Packet
	composed packet.Body // a message or a fetch
	control  packet.Packet
	prefixes *prefixIndex // of the latest FIB
}
