package forwarder

import (
	"bytes"
	"slices"

	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// Route leads to the origin of the names under Prefix.
type Route struct {
	Prefix packet.Name
	strategy.Route
}

type fib struct {
	routes []Route
	first  strategy.Route // of routes, and mostly the only one
	*prefixes
}

// prefixes finds the place of a name's route. Routers mostly list the same prefixes, and then have one of these.
type prefixes struct {
	// The latest packet's name, whose place every router on its way asks for.
	latestKey uint64
	latestAt  int

	listed  []Route // of one of those routers
	index   keymap.Map
	longest int // bytes in the longest prefix
}

func newFIB(routes []Route, shared *Shared) fib {
	samePrefix := func(a, b Route) bool { return bytes.Equal(a.Prefix, b.Prefix) }
	if shared.prefixes == nil || !slices.EqualFunc(routes, shared.prefixes.listed, samePrefix) {
		t := &prefixes{listed: routes}
		for i, route := range routes {
			t.index.Put(route.Prefix.Key(), int32(i))
			t.longest = max(t.longest, len(route.Prefix))
		}
		t.latestKey, t.latestAt, shared.prefixes = packet.Name{}.Key(), t.find(nil), t
	}
	t := fib{routes: routes, prefixes: shared.prefixes}
	if len(routes) > 0 {
		t.first = routes[0].Route
	}
	return t
}

// lookup finds the route with the longest prefix of a packet's name.
func (t *fib) lookup(p *packet.Packet) strategy.Route {
	if p.Key != t.latestKey {
		t.latestKey, t.latestAt = p.Key, t.find(p.Name())
	}
	return t.at(t.latestAt)
}

// takesFirst reports whether lookup is known to give the first route, which spares most packets the call.
func (t *fib) takesFirst(p *packet.Packet) bool { return p.Key == t.latestKey && t.latestAt == 0 }

func (t *fib) at(place int) strategy.Route {
	switch {
	case place == 0:
		return t.first
	case place > 0:
		return t.routes[place].Route
	}
	return strategy.Route{Face: strategy.NoFace}
}

func (t *prefixes) find(name packet.Name) (best int) {
	if len(t.listed) == 1 && name.HasPrefix(t.listed[0].Prefix) {
		return 0 // most experiments have one origin, and need no hashing
	}
	best = -1
	for prefix := range name.Prefixes() {
		if len(prefix) > t.longest {
			break
		}
		if at, ok := t.index.Get(prefix.Key()); ok {
			best = int(at)
		}
	}
	return best
}
