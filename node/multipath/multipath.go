// Package multipath is for schemes that choose among several next hops.
package multipath

import "github.com/cachenet/cachenet/node/strategy"

// NextHop is a face that leads nearer to an origin, so that no choice among next hops can make a loop.
type NextHop struct {
	strategy.Route
	// Cost is that of the best path by this face, in what routes are shortest in: hops, seconds or weight.
	Cost float64
}
