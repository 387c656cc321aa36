package graph

import (
	"math/rand/v2"
	"slices"
	"sync"
)

// WithLeaves returns a copy of g with a new leaf linked to each of the routers in behind, one for each mention.
// The routers keep their indexes, and the leaves follow in order. The copy has no roles: it is for centralities.
func (g *Graph) WithLeaves(behind []int) *Graph {
	if len(behind) == 0 {
		return g
	}
	grown := &Graph{
		Name:  g.Name,
		Nodes: slices.Concat(g.Nodes, make([]Node, len(behind))),
		Links: slices.Clone(g.Links),
	}
	for i, router := range behind {
		grown.Links = append(grown.Links, Link{A: router, B: len(g.Nodes) + i, Weight: 1})
	}
	return grown
}

// Betweenness gives each router's share of the shortest paths, by hops, summed over all
// unordered pairs of other routers. It is not normalised.
func (g *Graph) Betweenness() []float64 {
	return g.betweenness.get(func() []float64 {
		scores, _ := g.EstimateBetweenness(len(g.Nodes))
		return scores
	})
}

// EstimateBetweenness follows the paths from at most the given number of routers, and scales the result up.
func (g *Graph) EstimateBetweenness(sources int) (scores []float64, exact bool) {
	n := len(g.Nodes)
	scores = make([]float64, n)
	if n <= 2 {
		return scores, true
	}
	c := g.core()
	chosen := rand.New(rand.NewPCG(1, 1)).Perm(len(c.nodes))[:min(sources, len(c.nodes))]
	// The number of parts is fixed, and not that of the processors, so that sums round alike on every machine.
	var parts [4][]float64
	var workers sync.WaitGroup
	for i := range parts {
		sources := chosen[i*len(chosen)/len(parts) : (i+1)*len(chosen)/len(parts)]
		workers.Go(func() { parts[i] = c.dependencies(sources) })
	}
	workers.Wait()
	var covered float64
	for _, source := range chosen {
		covered += c.size[source]
	}
	for i, node := range c.nodes {
		for _, part := range parts {
			scores[node] += part[i] / 2
		}
		leaves := c.size[i] - 1
		scores[node] = scores[node]*(float64(n)/covered) + leaves*(float64(n-1)-leaves) + leaves*(leaves-1)/2
	}
	return scores, len(chosen) == len(c.nodes)
}

// core is the graph with every leaf folded into its neighbour, which removes most of an AS graph.
type core struct {
	nodes []int     // indexes into Graph.Nodes
	size  []float64 // 1 plus the leaves folded in
	next  [][]int32 // each node's neighbours, as indexes into nodes
}

func (g *Graph) core() core {
	var c core
	index := make([]int32, len(g.Nodes))
	for node := range g.Nodes {
		if g.Degree(node) > 1 {
			index[node] = int32(len(c.nodes))
			c.nodes = append(c.nodes, node)
		}
	}
	flat := make([]int32, 0, 2*len(g.Links))
	for _, node := range c.nodes {
		start := len(flat)
		for _, other := range g.Neighbours(node) {
			if g.Degree(other.Node) > 1 {
				flat = append(flat, index[other.Node])
			}
		}
		c.next = append(c.next, flat[start:])
		c.size = append(c.size, float64(1+g.Degree(node)-len(flat[start:])))
	}
	return c
}

// dependencies is Brandes's algorithm, with each end of a path counted size times.
func (c core) dependencies(sources []int) []float64 {
	n := len(c.nodes)
	total := make([]float64, n)
	paths := make([]float64, n) // the number of shortest paths from the source
	share := make([]float64, n)
	level := make([]int32, n)    // 1 + hops from the source, or 0 if not yet reached
	order := make([]int32, 0, n) // breadth first
	for _, source := range sources {
		clear(level)
		clear(paths)
		level[source] = 1
		paths[source] = 1
		order = append(order[:0], int32(source))
		for i := 0; i < len(order); i++ {
			v := order[i]
			for _, w := range c.next[v] {
				if level[w] == 0 {
					level[w] = level[v] + 1
					order = append(order, w)
				}
				if level[w] == level[v]+1 {
					paths[w] += paths[v]
				}
			}
		}
		for _, v := range slices.Backward(order[1:]) {
			var beyond float64
			for _, w := range c.next[v] {
				if level[w] == level[v]+1 {
					beyond += share[w]
				}
			}
			total[v] += c.size[source] * paths[v] * beyond
			share[v] = c.size[v]/paths[v] + beyond
		}
	}
	return total
}

// EgoBetweenness gives each router's betweenness in the network of itself and its neighbours.
func (g *Graph) EgoBetweenness() []float64 {
	return g.ego.get(func() []float64 {
		scores := make([]float64, len(g.Nodes))
		place := make([]int32, len(g.Nodes)) // 1 + position among the current ego's neighbours
		for ego := range g.Nodes {
			around := g.Neighbours(ego)
			if len(around) < 2 {
				continue
			}
			for i, n := range around {
				place[n.Node] = int32(i + 1)
			}
			among := make([][]int32, len(around))
			for i, n := range around {
				for _, far := range g.Neighbours(n.Node) {
					if at := place[far.Node]; at > 0 {
						among[i] = append(among[i], at-1)
					}
				}
			}
			for _, n := range around {
				place[n.Node] = 0
			}
			scores[ego] = egoScore(among)
		}
		return scores
	})
}

// egoScore computes a router's ego betweenness from the links among its neighbours. Two neighbours that are not
// linked add 1/(k+1), where k is the number of two-hop detours through other neighbours.
// Only pairs with a detour are visited.
func egoScore(among [][]int32) float64 {
	n := len(among)
	pairs := make([]int, n)     // pairs[k] counts the pairs with k detours
	detours := make([]int32, n) // from the current neighbour to each of the others
	pairs[0] = n * (n - 1) / 2
	var reached []int32
	for i, direct := range among {
		reached = reached[:0]
		for _, via := range direct {
			for _, j := range among[via] {
				if int(j) > i {
					detours[j]++
					if detours[j] == 1 {
						reached = append(reached, j)
					}
				}
			}
		}
		for _, j := range direct {
			if int(j) > i {
				detours[j] = 0
				pairs[0]--
			}
		}
		for _, j := range reached {
			pairs[0]--
			pairs[detours[j]]++ // no change for a linked pair, which was taken out above
			detours[j] = 0
		}
	}
	var score float64
	for k, count := range pairs {
		score += float64(count) / float64(k+1)
	}
	return score
}
