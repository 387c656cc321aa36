package graph

import (
	"math/rand/v2"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/layout"
)

// Paths describes the shortest paths between all routers, in hops.
type Paths struct {
	Diameter int // a lower bound, unless Exact
	Mean     float64
	Exact    bool
}

// EstimatePaths follows the paths from at most the given number of routers.
func (g *Graph) EstimatePaths(sources int) Paths {
	n := len(g.Nodes)
	chosen := rand.New(rand.NewPCG(1, 1)).Perm(n)[:min(sources, n)]
	paths := Paths{Exact: len(chosen) == n}
	farthest := 0
	for _, source := range chosen {
		for node, hops := range g.Hops(source) {
			paths.Mean += float64(hops)
			if hops > paths.Diameter {
				paths.Diameter, farthest = hops, node
			}
		}
	}
	paths.Mean /= float64(len(chosen)) * float64(n-1)
	paths.Diameter = slices.Max(g.Hops(farthest)) // the end of a long path likely starts the longest
	return paths
}

// Point is a place in the unit square. Y grows downwards, as in SVG.
type Point = layout.Point

// Layout places every router for a drawing. The picture keeps its proportions, so it is
// centred in the unit square and may not fill it.
func (g *Graph) Layout() []Point {
	return g.layout.get(func() []Point {
		network := layout.Network{
			Neighbours: make([][]int, len(g.Nodes)),
			Roots:      slices.Concat(g.Producers, g.Gateways),
			Given:      map[int]Point{},
			Geographic: slices.ContainsFunc(g.Nodes, func(n Node) bool { return n.Geographic }),
		}
		for i, node := range g.Nodes {
			for _, next := range g.Neighbours(i) {
				network.Neighbours[i] = append(network.Neighbours[i], next.Node)
			}
			slices.Sort(network.Neighbours[i])
			if node.Located && node.Geographic == network.Geographic {
				network.Given[i] = Point{X: node.X, Y: -node.Y}
			}
		}
		if len(network.Roots) == 0 {
			network.Roots = []int{g.BestConnected()}
		}
		return network.Arrange()
	})
}
