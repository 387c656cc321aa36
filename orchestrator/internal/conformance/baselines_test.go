package conformance

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
)

// chain is four routers below the origin s. The consumer is on d.
const chain = "s a, a b, b c, c d"

func onChain(t *testing.T, scheme string, cache int) *stage {
	return newStage(t, chain, "--strategy="+scheme, "--producers=s", "--consumers=d", fmt.Sprint("--cache=", cache))
}

// No content is asked for twice, so a router's insertions count its decisions.
func TestChancesOfCaching(t *testing.T) {
	const requests = 10_000
	for _, c := range []struct {
		scheme, caches string
		want           [4]float64
	}{
		{"probcache", "a=10", [4]float64{0.1, 0.15, 0.15, 0.1}},
		{"probcache", "b=40", [4]float64{0.175, 0.075, 0.15, 0.1}},
		{"probcache:plus=true", "a=10", [4]float64{0.4 / 256, 0.3 / 16, 0.2 * 81 / 256, 0.1}},
		{"bernoulli:p=0.3", "a=10", [4]float64{0.3, 0.3, 0.3, 0.3}},
		{"random", "a=10", [4]float64{0.25, 0.25, 0.25, 0.25}},
		{"random", "b=0", [4]float64{1. / 3, 0, 1. / 3, 1. / 3}},
		{"hpc:residence=0.001", "a=10", [4]float64{1. / 2, 1. / 3, 1. / 4, 1. / 5}},
	} {
		t.Run(c.scheme+"/"+c.caches, func(t *testing.T) {
			n := simulate(t, "--topo="+save(t, "chain.edges", "s a\na b\nb c\nc d\n"), "--producers=s", "--consumers=d",
				"--strategy="+c.scheme,
				"--cache=10", "--cache-node="+c.caches, "--catalog=1e9", "--alpha=0", "--replay=lockstep")
			last := n.replay(requests, nil)
			for i, id := range []string{"a", "b", "c", "d"} {
				got, p := float64(last.Routers[n.router(id)].Counters.Insertions)/requests, c.want[i]
				if math.Abs(got-p) > 4*math.Sqrt(p*(1-p)/requests) {
					t.Errorf("%s cached %.4f, not %.4f", id, got, p)
				}
			}
		})
	}
}

func TestHPCHoldsBackWhereItemsLeaveEarly(t *testing.T) {
	s := newStage(t, "s a", "--strategy=hpc:residence=1000", "--producers=s", "--consumers=a", "--cache=1")
	for i := range 500 {
		s.ask("a", fmt.Sprint("s/", i), 1)
	}
	s.counted(map[string]uint64{"insertions": 2}) // after the first eviction the chance is about one in 100,000
}

func TestMCDMovesTheCopyDown(t *testing.T) {
	s := onChain(t, "mcd", 1)
	for _, want := range []string{"a:x b: c: d:", "a: b:x c: d:", "a: b: c:x d:", "a: b: c: d:x", "a: b: c: d:x"} {
		s.ask("d", "s/x", 1)
		s.holds(want)
	}
	s.counted(map[string]uint64{"evictions": 0})
}

func TestMPCSuggestsAtTheThreshold(t *testing.T) {
	s := newStage(t, "s a, a b, s side, a twig", "--strategy=mpc", "--producers=s", "--consumers=b", "--cache=1")
	s.ask("b", "s/x", 4)
	s.holds("a: b: side: twig:")
	s.ask("b", "s/x", 1)
	s.holds("a:x b: side:x twig:")
	s.row("s", "popularity", "s/x", "count 0")
	s.counted(map[string]uint64{"suggestions": 2, "suggestions_taken": 2})
	s.ask("b", "s/x", 1) // a passed the threshold before it held the item
	s.holds("a:x b:x side:x twig:x")
	s.counted(map[string]uint64{"suggestions": 3, "suggestions_taken": 2})
}

func TestFGPCAdmitsAfterFiveRequests(t *testing.T) {
	s := onChain(t, "fgpc", 1)
	s.ask("d", "s/x", 1)
	s.ask("d", "s/y", 5)
	s.holds("a:x d:x")
	s.ask("d", "s/y", 1)
	s.holds("a:y d:y")
}

func TestWAVEDoublesItsWindow(t *testing.T) {
	s := onChain(t, "wave", 10)
	for _, want := range []string{
		"a:seg=0 b: c:",
		"a:seg=0,seg=1,seg=2 b:seg=0 c:",
		"a:seg=0,seg=1,seg=2,seg=3,seg=4,seg=5,seg=6 b:seg=0,seg=1,seg=2 c:seg=0",
	} {
		for chunk := range 9 {
			s.send("d", "s/film", chunk)
			s.settle()
		}
		s.holds(want)
	}
}

func TestWAVEIsLCDForWholeFiles(t *testing.T) {
	hits := func(scheme string) float64 {
		n := simulate(t, "--topo=bintree:tiers=3", "--catalog=200", "--replay=lockstep", "--strategy="+scheme)
		return hitRatio(n.replay(2000, nil))
	}
	wave, lcd := hits("wave"), hits("lcd")
	if wave != lcd || lcd == 0 {
		t.Errorf("wave hits %v, and lcd %v", wave, lcd)
	}
}

func TestBreadcrumbsLeadToARecentDownload(t *testing.T) {
	outcomes := map[time.Duration]control.Outcome{
		9 * time.Second:  control.CacheHit,
		11 * time.Second: control.OriginHit,
	}
	for pause, outcome := range outcomes {
		s := newStage(t, "s m, m x, m y", "--strategy=breadcrumbs", "--producers=s", "--consumers=x,y", "--cache=1",
			"--cache-node=m=0")
		s.ask("x", "s/k", 1)
		s.runFor(pause)
		s.answered("y", "s/k", outcome, 2)
	}
}

func TestHashRoutingKeepsOneCopyThatAllFind(t *testing.T) {
	routers := []string{"a", "b", "c", "d"}
	s := newStage(t, "a b, b c, c d, d a", "--strategy=hashrouting", "--gateways=a", "--consumers=all", "--cache=100")
	const items = 100
	for i := range items {
		for turn, router := range routers {
			s.ask(router, fmt.Sprint("origin-a/", i), 1)
			if (s.last.Outcome == control.CacheHit) != (turn > 0) {
				t.Fatalf("item %d at %s ended as %d", i, router, s.last.Outcome)
			}
		}
	}
	s.counted(map[string]uint64{"insertions": items})
	for _, router := range routers {
		if held := len(s.stored(router)); held < items/10 {
			t.Errorf("%s keeps only %d", router, held)
		}
	}
}

// Real routers hear of a dead link a moment before they get their new routes.
func TestHashRoutingGoesToTheOriginBeforeRoutesHeal(t *testing.T) {
	s := newStage(t, "a b, b c", "--strategy=hashrouting", "--gateways=a", "--consumers=b")
	b := s.router("b")
	down := &control.LinkChange{Face: s.plan.RoutesTo(s.router("c"))[b].Face, Down: true}
	s.command(control.Command{Op: control.OpLink, Router: b, Link: down})
	for i := range 20 {
		s.answered("b", fmt.Sprint("origin-a/", i), control.OriginHit, 2)
	}
}

// Che, Tung and Wang (2002) for LRU, and its like for FIFO and random (Martina, Garetto and Leonardi, 2014):
// an item of rate q is in the cache with a chance that depends only on qT, for the T that fills the cache.
func TestCharacteristicTime(t *testing.T) {
	const catalog, cache, alpha = 1000, 100, 0.8
	queue := func(qT float64) float64 { return qT / (1 + qT) }
	for policy, present := range map[string]func(float64) float64{
		"lru": func(qT float64) float64 { return 1 - math.Exp(-qT) }, "fifo": queue, "random": queue,
	} {
		t.Run(policy, func(t *testing.T) {
			t.Parallel()
			var want float64
			for low, high := 0.0, 1e6; high-low > 1e-6; {
				var filled, hits, all float64
				middle := (low + high) / 2
				for rank := 1.0; rank <= catalog; rank++ {
					q := math.Pow(rank, -alpha)
					filled += present(q * middle)
					hits += q * present(q*middle)
					all += q
				}
				want = hits / all
				if filled < cache {
					low = middle
				} else {
					high = middle
				}
			}
			n := simulate(t, "--topo=line:nodes=2", "--replay=lockstep", "--policy="+policy,
				fmt.Sprint("--catalog=", catalog), fmt.Sprint("--cache=", cache), fmt.Sprint("--alpha=", alpha))
			n.replay(1000, nil)
			if got := hitRatio(n.replay(50_000, nil)); math.Abs(got-want) > 0.01 {
				t.Errorf("hit ratio %.4f, not %.4f", got, want)
			} else {
				t.Logf("hit ratio %.4f against %.4f", got, want)
			}
		})
	}
}
