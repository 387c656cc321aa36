package plan

import (
	"iter"
	"slices"
)

// Path yields each node on the route from a node to an origin, with the port to its next hop. It leaves out the origin.
func (p *Plan) Path(node int, origin *Origin) iter.Seq2[int, Port] {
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

// CutOffFromStore returns a router with a store that the requests of a consumer would still reach,
// had they kept to a route that they have lost. before is the origin as it was with that route.
func (p *Plan) CutOffFromStore(consumer int, before *Origin) (router int, found bool) {
	for node, port := range p.Path(consumer, before) {
		if node != consumer && p.Capacity(node) > 0 {
			return node, true
		}
		if !p.isUp(port) {
			break
		}
	}
	return 0, false
}

// OnRoutes reports for each router whether requests may pass its store on their way to one of the origins,
// by any of their next hops.
func (p *Plan) OnRoutes(origins []Origin) []bool {
	passed := make([]bool, p.Routers())
	walked := make([]bool, len(p.Nodes))
	for i := range origins {
		clear(walked)
		for starts := slices.Clone(p.Consumers); len(starts) > 0; starts = starts[1:] {
			for node := range p.Path(starts[0], &origins[i]) {
				if walked[node] {
					break
				}
				walked[node] = true
				passed[node] = true
				for _, hop := range ofNode(origins[i].NextHops, node) {
					starts = append(starts, p.Nodes[node].Ports[hop.Face].Peer)
				}
			}
		}
	}
	return passed
}
