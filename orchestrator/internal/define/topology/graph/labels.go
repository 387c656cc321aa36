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

// PlaceLabels names as many routers as there is room for, in the given order. In a large network a place is named once.
func (g *Graph) PlaceLabels(d layout.Drawing, order []int) (labels []Label) {
	const everyRouter, mostTried = 70, 200
	large, crowd := len(g.Nodes) > everyRouter, map[string]int{}
	for _, n := range g.Nodes {
		if n.Label != "" && large {
			crowd[n.Label]++
		}
	}
	labeller, named := layout.NewLabeller(d), map[string]bool{}
	for _, node := range order[:min(len(order), mostTried)] {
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
		// On a map, the name of a city may stand outside its crowd of routers.
		reach := d.FontSize * min(5, 0.1+0.75*float64(max(0, crowd[n.Label]-1)))
		if !n.Located {
			reach = min(reach, d.FontSize)
		}
		if at, ok := labeller.Place(node, neighbours, reach); ok {
			labels = append(labels, Label{node, at})
		}
	}
	return labels
}
