package plan

import (
	"container/heap"
	"slices"

	"github.com/cachenet/cachenet/node/strategy"
)

// cluster arranges the routers in a forest whose roots are the gateways and producers.
// With singletons every router is a head, and the forest is that of the routes to the nearest root.
func (p *Plan) cluster(singletons bool) []strategy.Cluster {
	roots := slices.Concat(p.Producers, p.Gateways)
	slices.Sort(roots)
	roots = slices.Compact(roots)
	clusters := make([]strategy.Cluster, p.Routers())
	if singletons {
		for node, route := range p.RoutesTo(roots...)[:p.Routers()] {
			clusters[node] = strategy.Cluster{IsHead: true, Up: max(route.Face, strategy.NoFace)}
		}
	} else {
		for node, isHead := range p.dominatingSet(roots) {
			clusters[node] = strategy.Cluster{IsHead: isHead, Up: strategy.NoFace}
		}
		p.attach(clusters, roots)
	}
	for node := range clusters {
		if up := clusters[node].Up; up != strategy.NoFace {
			port := p.Nodes[node].Ports[up]
			parent := &clusters[port.Peer]
			if clusters[node].IsHead {
				parent.Children = append(parent.Children, port.PeerFace)
			} else {
				parent.Members = append(parent.Members, port.PeerFace)
			}
		}
		for at := node; clusters[at].Up != strategy.NoFace; {
			at = p.Nodes[at].Ports[clusters[at].Up].Peer
			clusters[node].Depth++
			clusters[at].Height = max(clusters[at].Height, clusters[node].Depth)
		}
	}
	return clusters
}

// dominatingSet grows a set from the roots. Each step adds the neighbour of the set that covers the
// most routers not yet covered, so every head is joined to a root by heads.
func (p *Plan) dominatingSet(roots []int) (isHead []bool) {
	isHead = make([]bool, p.Routers())
	covered := make([]bool, p.Routers())
	// score is lower for a better candidate; the node's number breaks ties.
	score := func(node int) (score float64, useful bool) {
		gain := 0
		for _, n := range p.Graph.Neighbours(node) {
			if !covered[n.Node] {
				gain++
			}
		}
		return float64(node - gain*p.Routers()), gain > 0
	}
	var candidates frontier
	add := func(head int) {
		isHead[head], covered[head] = true, true
		for _, n := range p.Graph.Neighbours(head) {
			if !covered[n.Node] {
				covered[n.Node] = true
				initial, _ := score(n.Node)
				heap.Push(&candidates, queuedNode{n.Node, initial})
			}
		}
	}
	for _, root := range roots {
		add(root)
	}
	// Scores only worsen, so a candidate whose score still holds is the best.
	for candidates.Len() > 0 {
		best := candidates[0]
		heap.Remove(&candidates, 0)
		switch now, useful := score(best.node); {
		case !useful:
		case now == best.distance:
			add(best.node)
		default:
			heap.Push(&candidates, queuedNode{best.node, now})
		}
	}
	return isHead
}

// attach gives each router the adjacent head that is fewest heads away from a root.
func (p *Plan) attach(clusters []strategy.Cluster, roots []int) {
	attached := make([]bool, len(clusters))
	for _, root := range roots {
		attached[root] = true
	}
	for heads := slices.Clone(roots); len(heads) > 0; heads = heads[1:] {
		for _, port := range p.Nodes[heads[0]].Ports {
			if port.Peer >= p.Routers() || attached[port.Peer] {
				continue
			}
			attached[port.Peer] = true
			clusters[port.Peer].Up = port.PeerFace
			if clusters[port.Peer].IsHead {
				heads = append(heads, port.Peer)
			}
		}
	}
}
