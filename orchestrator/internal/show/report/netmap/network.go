// Package netmap shows where in the network a run's hits and traffic were.
package netmap

import (
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// MaxDrawn is the size of the largest network that can be read from a picture.
const MaxDrawn = 700

// Network is the topology of a run, recovered from its results.
type Network struct {
	*graph.Graph
	Run *results.Run
	// Distance counts the links from each router to the nearest origin. It is -1 where there is no way.
	Distance []int
	Roles    []Role

	loads []uint64 // bytes, by link
}

// Role is what a router is, beside a cache.
type Role struct{ Producer, Gateway, Consumer bool }

// Atlas lets runs on one topology share its layout. The zero value is ready.
type Atlas struct{ graphs []*graph.Graph }

// Network recovers the topology of a run.
func (a *Atlas) Network(run *results.Run) *Network {
	g, index := &graph.Graph{}, make(map[string]int, len(run.Nodes))
	n := &Network{Run: run, Roles: make([]Role, len(run.Nodes))}
	for i, saved := range run.Nodes {
		node := graph.Node{ID: saved.ID, Label: saved.Label}
		if p := saved.Position; p != nil {
			node.Located = true
			node.Geographic = p.Geographic
			node.X, node.Y = p.X, p.Y
		}
		index[saved.ID] = i
		g.Nodes = append(g.Nodes, node)
	}
	find := func(ids ...string) (nodes []int) {
		for _, id := range ids {
			if node, known := index[id]; known {
				nodes = append(nodes, node)
			}
		}
		return nodes
	}
	for _, link := range run.Links {
		if ends := find(link.A, link.B); len(ends) == 2 { // the others lead to hosts, or to origins behind gateways
			g.Links = append(g.Links, graph.Link{A: ends[0], B: ends[1]})
			n.loads = append(n.loads, link.Bytes)
		}
	}
	resolved := &run.Config.Resolved
	producers, gateways := find(resolved.Producers...), find(resolved.Gateways...)
	for _, node := range producers {
		n.Roles[node].Producer = true
	}
	for _, node := range gateways {
		n.Roles[node].Gateway = true
	}
	for _, node := range find(resolved.Consumers...) {
		n.Roles[node].Consumer = true
	}
	// The layout hangs a tree from its origins. Where they are many, its middle stands in for them.
	if len(producers)+len(gateways) <= 2 {
		g.Producers, g.Gateways = producers, gateways
	} else if len(g.Links) == len(g.Nodes)-1 {
		g.Producers = middle(g)
	}
	n.Graph = a.share(g)
	n.measureDistances(producers, gateways)
	return n
}

// middle returns the one or two routers halfway along a tree's longest path.
func middle(tree *graph.Graph) (nodes []int) {
	fromFarthest := func(hops []int) []int { return tree.Hops(slices.Index(hops, slices.Max(hops))) }
	fromOneEnd := fromFarthest(tree.Hops(0))
	fromOtherEnd, longest := fromFarthest(fromOneEnd), slices.Max(fromOneEnd)
	for node := range tree.Nodes {
		if max(fromOneEnd[node], fromOtherEnd[node]) == (longest+1)/2 {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

func (a *Atlas) share(g *graph.Graph) *graph.Graph {
	for _, known := range a.graphs {
		if slices.Equal(known.Nodes, g.Nodes) && slices.Equal(known.Links, g.Links) &&
			slices.Equal(known.Producers, g.Producers) && slices.Equal(known.Gateways, g.Gateways) {
			return known
		}
	}
	a.graphs = append(a.graphs, g)
	return g
}

func (n *Network) measureDistances(producers, gateways []int) {
	n.Distance = slices.Repeat([]int{-1}, len(n.Nodes))
	var queue []int
	reach := func(node, distance int) {
		if n.Distance[node] < 0 {
			n.Distance[node] = distance
			queue = append(queue, node)
		}
	}
	for distance, nodes := range [][]int{producers, gateways} {
		for _, node := range nodes {
			reach(node, distance)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, next := range n.Neighbours(queue[0]) {
			reach(next.Node, n.Distance[queue[0]]+1)
		}
	}
}

// Drawable reports whether the network is of a size for a picture, and in one piece.
func (n *Network) Drawable() bool {
	const maxLinks = 20 * MaxDrawn
	return len(n.Nodes) > 1 && len(n.Nodes) <= MaxDrawn && len(n.Links) <= maxLinks && !slices.Contains(n.Hops(0), -1)
}

// Ring sums up the routers that lie from Near to Far links from the nearest origin.
type Ring struct {
	Near, Far, Routers, WithInterests int
	Interests, Hits, Evictions        uint64
}

// Rings sums up a network of any size in a few rows.
func (n *Network) Rings() []Ring {
	const maxRings = 16
	if len(n.Distance) == 0 {
		return nil
	}
	farthest := max(0, slices.Max(n.Distance))
	width := farthest/maxRings + 1
	rings := make([]Ring, farthest/width+1)
	for node, distance := range n.Distance {
		if distance < 0 {
			continue
		}
		ring, router := &rings[distance/width], &n.Run.Nodes[node]
		ring.Near = distance / width * width
		ring.Far = max(ring.Far, distance)
		ring.Routers++
		ring.Interests += router.Interests
		ring.Hits += router.Hits
		ring.Evictions += router.Evictions
		if router.Interests > 0 {
			ring.WithInterests++
		}
	}
	return slices.DeleteFunc(rings, func(r Ring) bool { return r.Routers == 0 })
}

func (r Role) String() string {
	var names []string
	for i, has := range []bool{r.Producer, r.Gateway, r.Consumer} {
		if has {
			names = append(names, []string{"producer", "gateway", "consumer"}[i])
		}
	}
	return strings.Join(names, ", ")
}
