package generate

import (
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

var bintree = Builtin{
	Name:    "bintree",
	Summary: "the Betweenness paper's binary trees with peered roots; gateways at the roots, consumers on the leaves",
	Params: []spec.Param{
		wholeParam("tiers", "levels of each tree, counting its root", 5, 2, 14),
		wholeParam("roots", "trees", 2, 1, 16),
	},
	build: func(v spec.Values, _ *rand.Rand) (*graph.Draft, error) {
		roots, tiers := int(v["roots"]), int(v["tiers"])
		d := numbered("n", roots*(1<<tiers-1))
		for a := range roots {
			for b := range a {
				join(d, b, a)
			}
		}
		for child := roots; child < len(d.Nodes); child++ {
			join(d, (child-roots)/2, child)
		}
		leaves := roots << (tiers - 1)
		d.Gateways = span(0, roots)
		d.Consumers = span(len(d.Nodes)-leaves, len(d.Nodes))
		return d, nil
	},
}

var kary = Builtin{
	Name: "kary", Summary: "the PRL paper's random tree; the producer at the root, consumers on the leaves",
	Params: []spec.Param{
		wholeParam("k", "most children of a router", 5, 1, 1000),
		wholeParam("depth", "links from the root to the deepest leaf", 5, 1, 1000),
		{Name: "full", Help: "give every inner router k children", Kind: spec.Switch},
	},
	seeded: true,
	build:  buildKary,
}

func buildKary(v spec.Values, random *rand.Rand) (*graph.Draft, error) {
	k := int(v["k"])
	d := numbered("n", 1)
	d.Producers = []int{0}
	level := []int{0}
	for range int(v["depth"]) {
		first := len(d.Nodes)
		for i, children := range childCounts(len(level), k, v["full"] != 0, random) {
			if len(d.Nodes)+children > graph.MaxNodes {
				return nil, fmt.Errorf("more than the limit of %d routers; lower k or depth", graph.MaxNodes)
			}
			if children == 0 {
				d.Consumers = append(d.Consumers, level[i])
			}
			for range children {
				join(d, level[i], d.Add(graph.Node{ID: "n" + strconv.Itoa(len(d.Nodes)+1)}))
			}
		}
		level = span(first, len(d.Nodes))
	}
	d.Consumers = append(d.Consumers, level...)
	return d, nil
}

// childCounts draws again when a whole level is childless, which guarantees the depth.
func childCounts(parents, k int, full bool, random *rand.Rand) []int {
	counts := make([]int, parents)
	for total := 0; total == 0; {
		for i := range counts {
			counts[i] = k
			if !full {
				counts[i] = random.IntN(k + 1)
			}
			total += counts[i]
		}
	}
	return counts
}
