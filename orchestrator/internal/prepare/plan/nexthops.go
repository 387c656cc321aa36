package plan

import (
	"cmp"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/node/multipath"
	"github.com/cachenet/cachenet/node/strategy"
)

func (o *Options) hasNextHops() bool {
	return o.Forwarding != forwarder.Shortest || o.Strategy.Needs&multipath.NeedsNextHops != 0
}

// SendsCopies reports whether an Interest may go several ways, so that packets outlast its request.
func (o *Options) SendsCopies() bool {
	return o.Forwarding == forwarder.Multicast || o.Strategy.Needs&multipath.NeedsNextHops != 0
}

// nextHops lists for each node the neighbours that are nearer to the origin, by the cost of the path through them.
// The distance falls with every hop, so no choice among them makes a loop.
func (p *Plan) nextHops(routes []strategy.Route, distance []float64) [][]multipath.NextHop {
	unit := 1.0
	if p.Routing == ByDelay {
		unit = float64(time.Second)
	}
	all := make([][]multipath.NextHop, len(p.Nodes))
	for node, route := range routes {
		if route.Face < 0 {
			continue
		}
		hops := []multipath.NextHop{{Route: route, Cost: distance[node] / unit}}
		for face, port := range p.Nodes[node].Ports {
			isNearer := distance[port.Peer]*(1+costTolerance) < distance[node]
			if !isNearer || !p.isUp(port) || strategy.Face(face) == route.Face {
				continue
			}
			cost := distance[port.Peer] + p.cost(port)
			if cost <= distance[node]*(1+costTolerance) {
				cost = distance[node]
			}
			by := strategy.Route{Face: strategy.Face(face), Hops: routes[port.Peer].Hops + 1}
			hops = append(hops, multipath.NextHop{Route: by, Cost: cost / unit})
		}
		slices.SortStableFunc(hops, func(a, b multipath.NextHop) int { return cmp.Compare(a.Cost, b.Cost) })
		all[node] = hops
	}
	return all
}
