package graph

import (
	"cmp"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/layout"
)

// Label is the middle of a router's name in a drawing.
type Label struct {
	Node int
	Point
}

// PlaceLabels labels as many routers as there is room for, in the given order.
// In a large network, routers that share a label, such as their city, get it only once.
func (g *Graph) PlaceLabels(d layout.Drawing, order []int) (labels []Label) {
	const maxSmallNetwork, maxTried = 70, 200
	large := len(g.Nodes) > maxSmallNetwork
	sharing := map[string]int{} // the number of routers with each label
	for _, n := range g.Nodes {
		if n.Label != "" && large {
			sharing[n.Label]++
		}
	}
	labeller := layout.NewLabeller(d)
	named := map[string]bool{}
	for _, node := range order[:min(len(order), maxTried)] {
		n := &g.Nodes[node]
		name := cmp.Or(n.Label, n.ID)
		if large && (named[name] || n.Label == "" && len(named) > 0) {
			continue
		}
		named[name] = true
		var neighbours []int
		for _, next := range g.Neighbours(node) {
			neighbours = append(neighbours, next.Node)
		}
		// On a map, a city's label may lie further out, beyond the cluster of its routers.
		reach := d.FontSize * min(5, 0.1+0.75*float64(max(0, sharing[n.Label]-1)))
		if !n.Located {
			reach = min(reach, d.FontSize)
		}
		if at, ok := labeller.Place(node, neighbours, reach); ok {
			labels = append(labels, Label{node, at})
		}
	}
	return labels
}
