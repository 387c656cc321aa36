package conformance

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/link"
)

// On a line, no placement beats the one by rank, with the most popular contents next to the consumer.
func TestTideAndGRDFindTheBestPlacementOnALine(t *testing.T) {
	const caches, size = 3, 5
	var best float64
	for rank, share := range zipfShares(300, 1)[:caches*size] {
		best += share * float64(caches-rank/size) / caches
	}
	for _, scheme := range []string{"tide", "grd:origin=1"} {
		n := simulate(t, "--topo=line:nodes=4", "--replay=lockstep", "--catalog=300", "--alpha=1", "--cache=5",
			"--strategy="+scheme)
		n.replay(10_000, nil)
		all := n.replay(20_000, nil).Tally.All
		if saved := 1 - float64(all.Hops)/float64(all.OriginHops); math.Abs(saved-best) > 0.012 {
			t.Errorf("%s saves %.4f of the hops, and the best placement %.4f", scheme, saved, best)
		}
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

func TestTideAndGRDUseANeighboursCopy(t *testing.T) {
	requests := strings.Repeat("0,a,x,8000 ", 3)
	for i := range 40 {
		requests += fmt.Sprintf("%d,a,filler%[1]d,8000 ", i) // these pay for the news
	}
	for scheme, want := range map[string]uint64{"tide": 2, "grd:neighbours=true": 2, "grd": 4} {
		n := simulate(t, "--topo="+save(t, "far.edges", "o p\np q\nq m\nm a\nm b\n"), "--producers=o",
			"--replay=lockstep", "--cache=0", "--cache-node=a=1", "--strategy="+scheme,
			trace(t, requests+"50,b,x,8000"))
		n.replay(43, nil)
		if hops := n.replay(1, nil).Tally.All.Hops; hops != want {
			t.Errorf("%s: b's request took %d hops; a's copy is 2 away, and the origin 4", scheme, hops)
		}
	}
}

// Under steady demand, no policy beats the one that counts for ever.
func TestTideKeepsUpWithLFUInLargeStoresAndWithChunks(t *testing.T) {
	for _, flags := range []string{"--catalog=60000 --cache=5000", "--catalog=200 --chunks=40 --cache=400"} {
		ratio := func(choice string) float64 {
			n := simulate(t, append(strings.Fields(flags), "--topo=line:nodes=2", "--replay=lockstep", choice)...)
			n.replay(150_000, nil)
			return hitRatio(n.replay(50_000, nil))
		}
		if tide, lfu := ratio("--strategy=tide"), ratio("--policy=perfect-lfu"); tide < 0.98*lfu {
			t.Errorf("%s: tide hits %.3f, and LFU %.3f", flags, tide, lfu)
		}
	}
}

func TestTideAndGRDWeighBytes(t *testing.T) {
	// The store holds one item. The small one is asked for twice as often, but saves a fiftieth of the bytes.
	requests := trace(t, strings.TrimSpace(strings.Repeat("0,n2,small,1000 0,n2,small,1000 0,n2,large,100000 ", 40)))
	for scheme, wantHits := range map[string]uint64{"tide": 10, "grd:bytes=true": 10, "grd": 20} {
		n := simulate(t, "--topo=line:nodes=2", "--replay=lockstep", "--cache=1", "--strategy="+scheme, requests)
		n.replay(90, nil)
		if hits := n.replay(30, nil).Tally.All.ByOutcome[control.CacheHit]; hits != wantHits {
			t.Errorf("%s has %d hits, not %d", scheme, hits, wantHits)
		}
	}
}

func TestGRDHalvesItsCounts(t *testing.T) {
	// Five requests for old count 1.25 after two half-lives, and 2.5 after one. New takes the store with its second
	// request or its third. After a thousand half-lives, the counts have been rescaled, and one request is enough.
	requests := trace(t, strings.Repeat("0,n2,old,1 ", 5)+strings.Repeat("20,n2,new,1 ", 4)+"20,n2,new,1")
	for halflife, wantHits := range map[string]uint64{"10": 3, "20": 2, "0.02": 4} {
		n := simulate(t, "--topo=line:nodes=2", "--replay=lockstep", "--cache=1", "--strategy=grd:halflife="+halflife,
			requests)
		n.replay(5, nil)
		if hits := n.replay(5, nil).Tally.All.ByOutcome[control.CacheHit]; hits != wantHits {
			t.Errorf("with a half-life of %s s, new has %d hits, not %d", halflife, hits, wantHits)
		}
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
