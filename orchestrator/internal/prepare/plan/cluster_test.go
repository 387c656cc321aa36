package plan

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
)

func clustered(t *testing.T, topo string, seed uint64, needs strategy.Needs, producers, gateways []int) *Plan {
	g, err := topology.Load(topo, seed)
	if err != nil {
		t.Fatal(err)
	}
	options := Options{Producers: producers, Gateways: gateways}
	options.Strategy.Needs = needs
	return New(g, options)
}

// checkForest follows Up from every router. Each step is a link and ends on a head, so the heads
// dominate; each walk ends on a root, so they are connected to one.
func checkForest(t *testing.T, p *Plan, roots []int) {
	heights, below := make([]int, p.Routers()), make([]int, p.Routers())
	for node, own := range p.clusters {
		at, depth := node, 0
		for p.clusters[at].Up != strategy.NoFace {
			at = p.Nodes[at].Ports[p.clusters[at].Up].Peer
			depth++
			if depth > p.Routers() || !p.clusters[at].IsHead {
				t.Fatalf("the way up from %d goes in a circle, or through the member %d", node, at)
			}
			heights[at] = max(heights[at], depth)
		}
		badRoot := slices.Contains(roots, node) && (depth > 0 || !own.IsHead)
		if !slices.Contains(roots, at) || own.Depth != depth || badRoot {
			t.Fatalf("router %d, %+v, reaches %d in %d steps", node, own, at, depth)
		}
		if own.Up == strategy.NoFace {
			continue
		}
		port := p.Nodes[node].Ports[own.Up]
		listed := p.clusters[port.Peer].Members
		if own.IsHead {
			listed = p.clusters[port.Peer].Children
		}
		below[port.Peer]++
		if !slices.Contains(listed, port.PeerFace) {
			t.Errorf("router %d does not list %d", port.Peer, node)
		}
	}
	for node, own := range p.clusters {
		if own.Height != heights[node] || len(own.Members)+len(own.Children) != below[node] {
			t.Errorf("router %d is %+v, but has height %d and %d below it", node, own, heights[node], below[node])
		}
	}
}

func TestClustersFormAForestUnderTheOrigins(t *testing.T) {
	for _, topo := range []string{
		"isp:nodes=60,links=130", "isp:nodes=40,links=50", "kary:depth=4", "ring:nodes=9", "grid",
	} {
		for seed := range uint64(6) {
			t.Run(fmt.Sprint(topo, "/", seed), func(t *testing.T) {
				producers, gateways := []int{0, 4}[:seed%3], []int{4, 1}[:1+seed%2]
				roots := slices.Concat(producers, gateways)
				checkForest(t, clustered(t, topo, seed, strategy.NeedsClusters, producers, gateways), roots)

				p := clustered(t, topo, seed, strategy.NeedsTree, producers, gateways)
				checkForest(t, p, roots)
				for node, route := range p.RoutesTo(roots...)[:p.Routers()] {
					if c := p.clusters[node]; !c.IsHead || c.Depth != route.Hops {
						t.Errorf("router %d is %+v, %d links from a root", node, c, route.Hops)
					}
				}
			})
		}
	}
}

// The smallest connected dominating set of a tree is its inner nodes, and that of a ring all but two.
func TestHeadsAreAsFewAsIsKnownToBeBest(t *testing.T) {
	for topo, want := range map[string]int{
		"line:nodes=9":               8,
		"ring:nodes=9":               7,
		"bintree:tiers=4,roots=1":    7,
		"kary:k=5,depth=1,full=true": 1,
	} {
		heads := 0
		for _, c := range clustered(t, topo, 1, strategy.NeedsClusters, nil, []int{0}).clusters {
			if c.IsHead {
				heads++
			}
		}
		if heads != want {
			t.Errorf("%s has %d heads, not %d", topo, heads, want)
		}
	}
}

func TestTheGreediestCandidateBecomesAHead(t *testing.T) {
	p := planOf(t, "o a\no z\na p\nz p\nz q\n")
	for node, c := range p.cluster(false) {
		if id := p.Nodes[node].ID; c.IsHead != (id == "o" || id == "z") {
			t.Errorf("%s is %+v", id, c)
		}
	}
}
