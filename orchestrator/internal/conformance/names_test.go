package conformance

import (
	"fmt"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

func TestAnOpaqueNameTellsNothingOfPopularity(t *testing.T) {
	// It keeps the names that sort first, by length and then by their digits.
	script := save(t, "lowest.star", `
own_rule = "lowest"

def on_data(router, data):
    kept = router.state.setdefault("kept", [])
    kept.append((len(data.name), data.name))
    if router.room() == 0:
        highest = max(kept)
        kept.remove(highest)
        if highest[1] == data.name:
            return
        router.evict(highest[1])
    router.cache(data)
`)
	hits := func(names string) (mean float64) {
		const seeds = 8
		const flags = "--topo=line:nodes=2 --replay=lockstep --catalog=1000 --alpha=1 --cache=10"
		for seed := range seeds {
			s := summarise(t, 3000, flags, "--strategy="+script, "--names="+names, fmt.Sprint("--seed=", seed))
			mean += s.Value(metric.HitRatio) / seeds
		}
		return mean
	}
	// The ten most popular contents have 39% of the requests, and ten at random about 1%.
	if byRank, opaque := hits("rank"), hits("opaque"); byRank < 0.36 || opaque > 0.06 {
		t.Errorf("it hits %.3f by rank, and %.3f with opaque names", byRank, opaque)
	}
}

func TestOpaqueNamesLeaveTheRequestsAsTheyAre(t *testing.T) {
	placement := "--placement=" + save(t, "placed.csv", "n2,1\nn3,2\n")
	for _, choice := range []string{"--strategy=lce", "--strategy=static", "--fade=1s"} {
		const flags = "--topo=ring:nodes=5 --producers=n1,n4 --replay=lockstep --catalog=100 --chunks=3 --sizes=uniform"
		byRank := summarise(t, 3000, flags, choice, placement)
		opaque := summarise(t, 3000, flags, choice, placement, "--names=opaque")
		for _, m := range []*metric.Metric{metric.CacheHits, metric.Hops, metric.OriginBytes} {
			if opaque.Value(m) != byRank.Value(m) || byRank.Value(m) == 0 {
				t.Errorf("%s: %s is %v, and by rank %v", choice, m.Name, opaque.Value(m), byRank.Value(m))
			}
		}
	}
}
