package yardstick

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
)

// bestPlacement tries every way to fill the stores, and returns the largest share of the hops that one saves.
func bestPlacement(s *scenario.Scenario) (best float64) {
	p, describe, held := s.Plan(), s.Workload.Describer(), make([]uint, len(s.Graph.Nodes))
	shares := zipf(int(s.Catalog), s.Alpha)
	var fill func(router int)
	fill = func(router int) {
		if router < len(held) {
			for held[router] = 0; held[router] < 1<<s.Catalog; held[router]++ {
				if bits.OnesCount(held[router]) == p.Capacity(router) {
					fill(router + 1)
				}
			}
			return
		}
		var saved, all float64
		for content, share := range shares {
			number, _ := describe([]byte(strconv.Itoa(content + 1)))
			for _, consumer := range p.Consumers {
				origin := &p.Origins[number]
				all += share * float64(origin.Routes[consumer].Hops)
				for node := range p.Path(consumer, origin) {
					if node < len(held) && held[node]>>content&1 == 1 {
						saved += share * float64(origin.Routes[node].Hops)
						break
					}
				}
			}
		}
		best = max(best, saved/all)
	}
	fill(0)
	return best
}

func TestTheBoundAgainstBruteForce(t *testing.T) {
	const routers, networks = 5, 40
	dir, slack := t.TempDir(), 0.0
	for seed := range uint64(networks) {
		random, links := rand.New(rand.NewPCG(seed, 1)), ""
		for r := 1; r < routers; r++ {
			links += fmt.Sprintf("r%d r%d\nr%[1]d r%[3]d\n", r, random.IntN(r), r-1)
		}
		path := filepath.Join(dir, "tiny.edges")
		if err := os.WriteFile(path, []byte(links), 0o600); err != nil {
			t.Fatal(err)
		}
		s := scenarios(t, dir, fmt.Sprintf("{topo: %q, seed: %d, gateways: 'random:%d', consumers: 'random:3', catalog: 4, alpha: %v, cache: 1, cache-node: [r2=%d]}",
			path, seed, 1+random.IntN(2), 1.5*random.Float64(), random.IntN(3)))[0]
		r := newRates(s.Workload, s.Plan())
		bound, best := r.bound(r.choose(hops, usualLimits)), bestPlacement(s)
		slack += (bound - best) / networks
		if bound < best-1e-5 {
			t.Errorf("seed %d: the bound is %.6f, and a placement saves %.6f", seed, bound, best)
		}
	}
	if slack > 0.01 {
		t.Errorf("the bound is %.4f above the best placement, on average", slack)
	}
}
