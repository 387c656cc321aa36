package forwarder

import (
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
	routes  []Route
	index   keymap.Map
	longest int // bytes in the longest prefix
}

func newFIB(routes []Route) fib {
	t := fib{routes: routes}
	for i, route := range routes {
		t.index.Put(route.Prefix.Key(), int32(i))
		t.longest = max(t.longest, len(route.Prefix))
	}
	return t
}

// lookup finds the route with the longest prefix of name.
func (t *fib) lookup(name packet.Name) strategy.Route {
	if at := t.find(name); at >= 0 {
		return t.routes[at].Route
	}
	return strategy.Route{Face: strategy.NoFace}
}

func (t *fib) find(name packet.Name) (best int) {
	if len(t.routes) == 1 && name.HasPrefix(t.routes[0].Prefix) {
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
