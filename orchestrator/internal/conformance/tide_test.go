package conformance

import (
	"fmt"
	"math"
	"testing"

	"github.com/cachenet/cachenet/internal/node/link"
)

// On a line, no placement beats the one by rank, with the most popular contents next to the consumer.
func TestTideFindsTheBestPlacementOnALine(t *testing.T) {
	const caches, size = 3, 5
	var best float64
	for rank, share := range zipfShares(300, 1)[:caches*size] {
		best += share * float64(caches-rank/size) / caches
	}
	n := simulate(t, "--topo=line:nodes=4", "--replay=lockstep", "--catalog=300", "--alpha=1", "--cache=5",
		"--strategy=tide")
	n.replay(10_000, nil)
	all := n.replay(20_000, nil).Tally.All
	if saved := 1 - float64(all.Hops)/float64(all.OriginHops); math.Abs(saved-best) > 0.012 {
		t.Errorf("it saves %.4f of the hops, and the best placement %.4f", saved, best)
	}
}

func TestTideForgetsWhenDemandMoves(t *testing.T) {
	args := []string{
		"--topo=line:nodes=2", "--replay=lockstep", "--catalog=3000", "--alpha=1", "--cache=10", "--shift-every=2000",
		"--shift-by=100",
	}
	ratio := func(choice string) float64 { return hitRatio(simulate(t, append(args, choice)...).replay(30_000, nil)) }
	tide := ratio("--strategy=tide")
	recent, frequent := ratio("--policy=lru"), ratio("--policy=perfect-lfu")
	if tide < 1.3*max(recent, frequent) {
		t.Errorf("tide hits %.3f, LRU %.3f and LFU %.3f", tide, recent, frequent)
	}
}

func TestTideUsesANeighboursCopy(t *testing.T) {
	requests := ""
	for i := range 40 {
		requests += fmt.Sprintf("%d,a,filler%[1]d,1000 ", i) // these pay for the news
	}
	n := simulate(t, "--topo="+save(t, "far.edges", "o p\np q\nq m\nm a\nm b\n"), "--producers=o", "--replay=lockstep",
		"--cache=0", "--cache-node=a=1",
		"--strategy=tide", trace(t, "0,a,x,1000 0,a,x,1000 0,a,x,1000 "+requests+"50,b,x,1000"))
	n.replay(43, nil)
	if hops := n.replay(1, nil).Tally.All.Hops; hops != 2 {
		t.Errorf("b's request took %d hops, and a's copy is 2 away", hops)
	}
}

func TestTidesControlTrafficIsUnderTwoPercent(t *testing.T) {
	for _, payload := range []int{1, 1024, 8000} {
		var all link.Counters
		n := simulate(t, "--topo=level3", "--replay=lockstep", "--fade=200ms", "--catalog=50", "--strategy=tide",
			fmt.Sprint("--payload=", payload))
		for _, router := range n.replay(8000, nil).Routers {
			for _, counters := range router.Links {
				all.Add(counters)
			}
		}
		if share := float64(all.ControlBytes) / float64(all.Bytes); share >= 0.02 || share == 0 {
			t.Errorf("with payloads of %d bytes it is %.4f", payload, share)
		}
	}
}
