package plan

import (
	"cmp"
	"container/heap"
	"iter"
	"math"

	"github.com/cachenet/cachenet/node/strategy"
)

// Routing says what a shortest path is shortest in.
type Routing string

// The ways to route.
const (
	ByHops   Routing = "hops"
	ByDelay  Routing = "delay"
	ByWeight Routing = "weight"
)

// Sums of weights that should be equal may differ by this share.
const costTie = 1e-9

// route is for a network that has changed.
func (p *Plan) route() {
	p.routeToOrigins()
	if p.routeAnnounced(); p.toward != nil {
		p.toward = p.routesToRouters()
	}
}

func (p *Plan) routeToOrigins() {
	for i := range p.Origins {
		p.Origins[i].Routes = p.RoutesTo(p.Origins[i].Node)
	}
}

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

// Way yields the nodes on the route from a node to an origin, but for the origin, each with the port that it goes on by.
func (p *Plan) Way(node int, origin *Origin) iter.Seq2[int, Port] {
	return func(yield func(int, Port) bool) {
		for at := node; origin.Routes[at].Face >= 0; {
			port := p.Nodes[at].Ports[origin.Routes[at].Face]
			if !yield(at, port) {
				return
			}
			at = port.Peer
		}
	}
}

func (p *Plan) works(port Port) bool {
	l := &p.Links[port.Link]
	return !l.Down && !p.Nodes[l.A].Off && !p.Nodes[l.B].Off
}

func (p *Plan) cost(port Port) float64 {
	switch l := &p.Links[port.Link]; p.Routing {
	case ByDelay:
		return float64(max(1, l.Shape.Delay)) // a link that cost nothing would allow loops
	case ByWeight:
		return cmp.Or(l.Weight, 1)
	}
	return 1
}

// RoutesTo gives every node's route to the nearest of targets, over the links that work.
// Among equal next hops the lowest face wins, and faces are in the order of their nodes' ids.
func (p *Plan) RoutesTo(targets ...int) []strategy.Route {
	routes, distance, settled := make([]strategy.Route, len(p.Nodes)), make([]float64, len(p.Nodes)), make([]bool, len(p.Nodes))
	for node := range routes {
		routes[node].Face, distance[node] = strategy.NoFace, math.Inf(1)
	}
	var open frontier
	for _, target := range targets {
		routes[target].Face, distance[target] = strategy.Origin, 0
		open = append(open, reached{node: target})
	}
	for open.Len() > 0 {
		node := open[0].node
		heap.Remove(&open, 0)
		if settled[node] {
			continue
		}
		for face, port := range p.Nodes[node].Ports {
			if !p.works(port) {
				continue
			}
			cost := p.cost(port)
			if settled[port.Peer] && routes[node].Face == strategy.NoFace && distance[port.Peer]+cost <= distance[node]*(1+costTie) {
				routes[node] = strategy.Route{Face: strategy.Face(face), Hops: routes[port.Peer].Hops + 1}
			}
			if further := distance[node] + cost; further < distance[port.Peer] {
				distance[port.Peer] = further
				heap.Push(&open, reached{port.Peer, further})
			}
		}
		settled[node] = true
	}
	return routes
}

type reached struct {
	node     int
	distance float64
}

type frontier []reached

func (f *frontier) Len() int           { return len(*f) }
func (f *frontier) Less(a, b int) bool { return (*f)[a].distance < (*f)[b].distance }
func (f *frontier) Swap(a, b int)      { (*f)[a], (*f)[b] = (*f)[b], (*f)[a] }
func (f *frontier) Push(x any)         { *f = append(*f, x.(reached)) }
func (f *frontier) Pop() any {
	*f = (*f)[:len(*f)-1]
	return nil
}
