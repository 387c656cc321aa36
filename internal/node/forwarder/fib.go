package forwarder

import (
	"bytes"
	"slices"

	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// Route is a FIB entry: the next hop towards the origin of the names under Prefix.
type Route struct {
	Prefix packet.Name
	strategy.Route
}

type fib struct {
	routes []Route
	first  strategy.Route // a copy of routes[0], which is usually the only one
	*prefixIndex
}

// prefixIndex finds the index of a name's FIB entry. Routers that list the same prefixes, as most do, share one.
type prefixIndex struct {
	// The result for the latest name is kept, since every router on a packet's path looks the same name up.
	latestKey   uint64
	latestIndex int

	listed        []Route // the FIB of one of those routers
	index         keymap.Map
	maxPrefixSize int // in bytes
}

func newFIB(routes []Route, shared *Shared) fib {
	samePrefix := func(a, b Route) bool { return bytes.Equal(a.Prefix, b.Prefix) }
	if shared.prefixes == nil || !slices.EqualFunc(routes, shared.prefixes.listed, samePrefix) {
		t := &prefixIndex{listed: routes}
		for i, route := range routes {
			t.index.Put(route.Prefix.Key(), int32(i))
			t.maxPrefixSize = max(t.maxPrefixSize, len(route.Prefix))
		}
		t.latestKey = packet.Name{}.Key()
		t.latestIndex = t.find(nil)
		shared.prefixes = t
	}
	t := fib{routes: routes, prefixIndex: shared.prefixes}
	if len(routes) > 0 {
		t.first = routes[0].Route
	}
	return t
}

// lookup returns the route of a packet's FIB entry.
func (t *fib) lookup(p *packet.Packet) strategy.Route { return t.at(t.entryOf(p)) }

// entryOf returns the index of the entry that a packet's hint names, or else of its name's longest prefix match, or -1.
func (t *fib) entryOf(p *packet.Packet) int {
	if p.Hint != 0 && uint(p.Hint) <= uint(len(t.routes)) {
		return int(p.Hint - 1)
	}
	if p.Key != t.latestKey {
		t.latestKey = p.Key
		t.latestIndex = t.find(p.Name())
	}
	return t.latestIndex
}

// matchesFirst reports whether lookup is known to return the first route. It is inlined, and lookup is not.
func (t *fib) matchesFirst(p *packet.Packet) bool {
	return p.Key == t.latestKey && t.latestIndex == 0 && p.Hint == 0
}

func (t *fib) at(index int) strategy.Route {
	switch {
	case index == 0:
		return t.first
	case index > 0:
		return t.routes[index].Route
	}
	return strategy.Route{Face: strategy.NoFace}
}

func (t *prefixIndex) find(name packet.Name) (best int) {
	if len(t.listed) == 1 && name.HasPrefix(t.listed[0].Prefix) {
		return 0 // most experiments have one origin, and need no hashing
	}
	best = -1
	for prefix := range name.Prefixes() {
		if len(prefix) > t.maxPrefixSize {
			break
		}
		if at, ok := t.index.Get(prefix.Key()); ok {
			best = int(at)
		}
	}
	return best
}
