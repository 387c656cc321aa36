package plan

import (
	"cmp"
	"container/heap"
	"math"
	"slices"
	"time"

	"github.com/cachenet/cachenet/node/strategy"
)

// Routing is the metric that shortest paths minimise.
type Routing string

// The routing metrics.
const (
	ByHops   Routing = "hops"
	ByDelay  Routing = "delay"
	ByWeight Routing = "weight"
)

// Never is the Convergence of routes that stay as they were planned.
const Never = time.Duration(math.MaxInt64)

// costTolerance is the relative rounding error within which two path costs count as equal.
const costTolerance = 1e-9

// reroute recomputes all routes after a change.
func (p *Plan) reroute() {
	for i := range p.Origins {
		p.Origins[i].rememberHops()
	}
	p.routeAnnounced()
	if p.known != nil {
		p.takeKnownRoutes()
		return
	}
	p.routeToOrigins()
	if p.toward != nil {
		p.toward = p.routesToRouters()
	}
}

// takeKnownRoutes gives the routers the routes of the network as routing knows it.
// Only the two ends of a move know better: the node that an origin has left, and the one that it has come to.
func (p *Plan) takeKnownRoutes() {
	p.toward = p.known.toward
	for i := range p.Origins {
		routes := slices.Clone(p.known.Origins[i].Routes)
		for _, node := range p.known.Holders(i) {
			routes[node] = strategy.Route{Face: strategy.NoFace}
		}
		for _, node := range p.Holders(i) {
			routes[node] = strategy.Route{Face: strategy.Origin}
		}
		p.Origins[i].Routes = routes
		p.Origins[i].NextHops = p.known.Origins[i].NextHops
		if !slices.Equal(p.known.Holders(i), p.Holders(i)) {
			p.recountHops(&p.Origins[i])
		}
	}
}

// recountHops shortens the routes that pass the node which an origin has moved to, since they now end there.
func (p *Plan) recountHops(origin *Origin) {
	for node := range origin.Routes {
		hops, end := 0, node
		for _, port := range p.Path(node, origin) {
			hops++
			end = port.Peer
		}
		if origin.Routes[end].Face == strategy.Origin {
			origin.Routes[node].Hops = hops
		}
	}
}

func (o *Origin) rememberHops() {
	hops := make([]int, len(o.Routes))
	for node := range hops {
		hops[node] = o.hopsFrom(node)
	}
	o.lastHops = hops
}

func (p *Plan) routeToOrigins() {
	for i := range p.Origins {
		routes, distance := p.shortestPaths(p.Holders(i))
		p.Origins[i].Routes = routes
		if p.hasNextHops() {
			p.Origins[i].NextHops = p.nextHops(routes, distance)
		}
	}
}

// Holders returns the nodes that serve the contents of the origin with this index.
func (p *Plan) Holders(origin int) []int {
	nodes := make([]int, max(1, p.Replicas))
	for i := range nodes {
		nodes[i] = p.Origins[(origin+i)%len(p.Origins)].At
	}
	return nodes
}

// routesToRouters returns the next hop from each node (first index) to each router (second index).
func (p *Plan) routesToRouters() (toward [][]strategy.Face) {
	toward = make([][]strategy.Face, len(p.Nodes))
	for node := range toward {
		toward[node] = make([]strategy.Face, p.Routers())
	}
	for target := range p.Routers() {
		for node, route := range p.RoutesTo(target) {
			toward[node][target] = max(route.Face, strategy.NoFace)
		}
	}
	return toward
}

func (p *Plan) isUp(port Port) bool {
	l := &p.Links[port.Link]
	return !l.Down && !p.Nodes[l.A].Off && !p.Nodes[l.B].Off
}

func (p *Plan) cost(port Port) float64 {
	switch l := &p.Links[port.Link]; p.Routing {
	case ByDelay:
		// Data comes back over the same link, so both directions count. A link that cost nothing would allow loops.
		return max(1, float64(l.RoundTrip())/2)
	case ByWeight:
		return cmp.Or(l.Weight, 1)
	}
	return 1
}

// RoutesTo returns every node's route to the nearest of targets, by Dijkstra's algorithm over the links that are up.
// Among equal next hops the lowest face wins, and faces are in the order of their nodes' ids.
func (p *Plan) RoutesTo(targets ...int) []strategy.Route {
	routes, _ := p.shortestPaths(targets)
	return routes
}

func (p *Plan) shortestPaths(targets []int) (routes []strategy.Route, distance []float64) {
	routes = make([]strategy.Route, len(p.Nodes))
	distance = make([]float64, len(p.Nodes))
	settled := make([]bool, len(p.Nodes))
	for node := range routes {
		routes[node].Face = strategy.NoFace
		distance[node] = math.Inf(1)
	}
	var open frontier
	for _, target := range targets {
		routes[target].Face = strategy.Origin
		distance[target] = 0
		open = append(open, queuedNode{node: target})
	}
	for open.Len() > 0 {
		node := open[0].node
		heap.Remove(&open, 0)
		if settled[node] {
			continue
		}
		for face, port := range p.Nodes[node].Ports {
			if !p.isUp(port) {
				continue
			}
			cost := p.cost(port)
			onShortestPath := settled[port.Peer] && distance[port.Peer]+cost <= distance[node]*(1+costTolerance)
			if onShortestPath && routes[node].Face == strategy.NoFace {
				routes[node] = strategy.Route{Face: strategy.Face(face), Hops: routes[port.Peer].Hops + 1}
			}
			if further := distance[node] + cost; further < distance[port.Peer] {
				distance[port.Peer] = further
				heap.Push(&open, queuedNode{port.Peer, further})
			}
		}
		settled[node] = true
	}
	return routes, distance
}

type queuedNode struct {
	node     int
	distance float64
}

// frontier is a min-heap of nodes by distance. Read the top at index 0: Pop returns nothing, to save an allocation.
type frontier []queuedNode

func (f *frontier) Len() int           { return len(*f) }
func (f *frontier) Less(a, b int) bool { return (*f)[a].distance < (*f)[b].distance }
func (f *frontier) Swap(a, b int)      { (*f)[a], (*f)[b] = (*f)[b], (*f)[a] }
func (f *frontier) Push(x any)         { *f = append(*f, x.(queuedNode)) }
func (f *frontier) Pop() any {
	*f = (*f)[:len(*f)-1]
	return nil
}
