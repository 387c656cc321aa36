// Package graph holds a network of routers and what can be computed from its shape.
package graph

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/cachenet/cachenet/internal/spec"
)

// Node is a router.
type Node struct {
	ID, Label  string
	Located    bool    // X and Y are known
	Geographic bool    // X is longitude and Y is latitude
	X, Y       float64 // Y grows upwards
	Cache      *int    // this router's own cache size, if its file gives one
}

// Neighbour is the far end of a link. Both fields are indexes into the graph.
type Neighbour struct{ Node, Link int }

// Graph is a connected network without self-loops or parallel links.
// Its methods are safe for concurrent use. They cache their results, so callers must not
// change the slices returned or, after the first call, Nodes and Links.
type Graph struct {
	Name        string // the built-in with all its parameters, or the path
	Description string
	SHA256      string // of the file, if there is one
	Random      bool   // another seed gives another graph
	Nodes       []Node
	Links       []Link
	// The default roles, as indexes into Nodes. There is at least one origin, and one consumer or host.
	Producers, Gateways, Consumers []int
	Hosts                          []int    // routers with a cacheless consumer one link behind them
	Notes                          []string // what was merged, dropped or defaulted
	Corrections                    []string // the ways in which an earlier release misread the file; part of a run's id

	neighbours       memo[[][]Neighbour]
	names            memo[names]
	betweenness, ego memo[[]float64]
	layout           memo[[]Point]
}

type memo[T any] struct {
	once  sync.Once
	value T
}

func (m *memo[T]) get(compute func() T) T {
	m.once.Do(func() { m.value = compute() })
	return m.value
}

// Neighbours lists the routers linked to node, sorted by id as a byte string.
func (g *Graph) Neighbours(node int) []Neighbour {
	return g.neighbours.get(func() [][]Neighbour {
		all := make([][]Neighbour, len(g.Nodes))
		for i, l := range g.Links {
			all[l.A] = append(all[l.A], Neighbour{l.B, i})
			all[l.B] = append(all[l.B], Neighbour{l.A, i})
		}
		byID := func(a, b Neighbour) int { return strings.Compare(g.Nodes[a.Node].ID, g.Nodes[b.Node].ID) }
		for _, list := range all {
			slices.SortFunc(list, byID)
		}
		return all
	})[node]
}

// Degree counts the links of node.
func (g *Graph) Degree(node int) int { return len(g.Neighbours(node)) }

// Leaves lists the routers with one link or, if there is none, those with the fewest.
func (g *Graph) Leaves() []int { return g.minDegreeNodes(nil) }

func (g *Graph) minDegreeNodes(except map[int]bool) []int {
	var found []int
	minDegree := math.MaxInt
	for node := range g.Nodes {
		switch degree := g.Degree(node); {
		case except[node]:
		case degree < minDegree:
			minDegree = degree
			found = append(found[:0], node)
		case degree == minDegree:
			found = append(found, node)
		}
	}
	return found
}

// BestConnected is the router with the most links; among equals, the one whose id sorts first.
func (g *Graph) BestConnected() int {
	best := 0
	for node := range g.Nodes {
		if more := g.Degree(node) - g.Degree(best); more > 0 || more == 0 && g.Nodes[node].ID < g.Nodes[best].ID {
			best = node
		}
	}
	return best
}

type names struct {
	ids    map[string]int
	labels map[string][]int
}

// Find returns the index of the router with this id or, failing that, with this label.
func (g *Graph) Find(idOrLabel string) (int, error) {
	known := g.names.get(func() names {
		n := names{make(map[string]int, len(g.Nodes)), map[string][]int{}}
		for i, node := range g.Nodes {
			n.ids[node.ID] = i
			if node.Label != "" {
				n.labels[node.Label] = append(n.labels[node.Label], i)
			}
		}
		return n
	})
	if node, ok := known.ids[idOrLabel]; ok {
		return node, nil
	}
	switch matches := known.labels[idOrLabel]; len(matches) {
	case 0:
		return 0, g.unknown(idOrLabel)
	case 1:
		return matches[0], nil
	default:
		return 0, fmt.Errorf("%d routers of %s have the label %q; give an id instead: %s",
			len(matches), g.Name, idOrLabel, g.ListIDs(matches))
	}
}

func (g *Graph) unknown(name string) error {
	var known []string
	for _, node := range g.Nodes {
		known = append(known, node.ID)
	}
	seen := map[string]bool{"": true}
	for _, node := range g.Nodes {
		if !seen[node.Label] && node.Label != node.ID {
			seen[node.Label] = true
			known = append(known, node.Label)
		}
	}
	return fmt.Errorf("%s: %w", g.Name, spec.Unknown("router", name, known))
}

// IDs returns the ids of nodes. The result is never nil.
func (g *Graph) IDs(nodes []int) []string {
	ids := make([]string, len(nodes))
	for i, node := range nodes {
		ids[i] = g.Nodes[node].ID
	}
	return ids
}

// ListIDs names the first few of nodes, for a message.
func (g *Graph) ListIDs(nodes []int) string {
	const shown = 6
	if len(nodes) <= shown {
		return strings.Join(g.IDs(nodes), ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(g.IDs(nodes[:shown-1]), ", "), len(nodes)-shown+1)
}

// Hops gives the number of links between from and every router.
func (g *Graph) Hops(from int) []int {
	hops := slices.Repeat([]int{-1}, len(g.Nodes))
	hops[from] = 0
	queue := append(make([]int, 0, len(g.Nodes)), from)
	for i := 0; i < len(queue); i++ {
		for _, next := range g.Neighbours(queue[i]) {
			if hops[next.Node] < 0 {
				hops[next.Node] = hops[queue[i]] + 1
				queue = append(queue, next.Node)
			}
		}
	}
	return hops
}
