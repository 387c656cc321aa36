// Package multipath is for schemes that choose among several next hops.
//
// The router that a scheme is given is also a [Router]:
//
//	paths := router.(multipath.Router)
package multipath

import (
	"time"

	"github.com/cachenet/cachenet/node/strategy"
)

// NeedsNextHops in a Definition's Needs has every next hop planned. Without it, a router may know only one.
const NeedsNextHops = strategy.NeedsTree << 1

// Router is what a router offers beside strategy.Router. Only cachenet implements it, and it may gain methods.
type Router interface {
	strategy.Router
	// NextHops returns those of the running hook's Interest, cheapest first. The caller must not change them.
	// On the leg Direct, an Interest may take any of them.
	NextHops(in *strategy.Interest) []NextHop
	// Link describes the direction of a link that leaves by face.
	Link(face strategy.Face) Link
	// AlsoSend, in OnMiss or OnNack, sends the Interest this way too. The first Data to come back is passed on,
	// and OnNack runs only once every way has refused.
	AlsoSend(way strategy.Next)
}

// TimeoutHandler is a scheme that hears of the pending Interests that expire.
type TimeoutHandler interface {
	// OnTimeout runs for each face that was asked and has not answered, within a second of the Interest's end.
	OnTimeout(key strategy.Key, face strategy.Face)
}

// Link is what a router can tell about its own end of a link. It cannot see loss.
type Link struct {
	Up        bool
	Delay     time.Duration
	Bandwidth float64       // bits a second; 0 is unlimited
	Queue     time.Duration // how long a packet would now wait for the link
}

// NextHop is a face that leads nearer to an origin, so that no choice among next hops can make a loop.
type NextHop struct {
	strategy.Route
	// Cost is that of the best path by this face, in what routes are shortest in: hops, seconds or weight.
	Cost float64
}
