package runtimes

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// counts are what a run is expected to end with.
type counts struct{ hits, failed, hops, originHops uint64 }

// checkCounts runs a file's experiments in every runtime.
func checkCounts(t *testing.T, file string, want map[string]counts) {
	t.Helper()
	path := e2e.Save(t, "routes.yaml", file)
	e2e.OnEveryRuntime(t, func(t *testing.T, runtime string) {
		runs := e2e.Run(t, path, "--runtime", runtime)
		if len(runs) != len(want) {
			t.Fatalf("%d runs, want %d", len(runs), len(want))
		}
		for _, r := range runs {
			s := r.Summary
			got := counts{
				s.Count(metric.CacheHits), s.Count(metric.Failed), s.Count(metric.Hops), s.Count(metric.OriginHops),
			}
			if got != want[r.Experiment] {
				t.Errorf("%s: %+v, want %+v", r.Experiment, got, want[r.Experiment])
			}
		}
	})
}

// tenASecond is a trace that goes through five contents again and again.
func tenASecond(t *testing.T, requests int) string {
	text := "time,content\n"
	for i := range requests {
		text += fmt.Sprintf("%.1f,%d\n", float64(i)/10, i%5)
	}
	return e2e.Save(t, "five.csv", text)
}

func TestOldRoutesLeadToCaches(t *testing.T) {
	checkCounts(t, `
topo: "line:nodes=3"
replay: lockstep
cache-node: n3=0
trace: `+tenASecond(t, 25)+`
warmup: 5
events: 0s node n1 stop
experiments:
- {name: instant}
- {name: slow, convergence: 750ms}
- {name: never, convergence: never}
- {name: back, convergence: 750ms, events: [0s node n1 stop, 500ms node n1 start]}
`, map[string]counts{
		"instant": {0, 20, 0, 0},
		"slow":    {7, 13, 7, 14},
		"never":   {20, 0, 20, 40},
		"back":    {15, 5, 15, 30}, // routes lack the origin from 750 ms to 1,250 ms
	})
}

// On n1 - n2 - n3 - n4 - n5 - n6, the consumer at n5 is one link from a replica, and four from the other.
func TestRequestsGoToTheNearestReplica(t *testing.T) {
	checkCounts(t, `
topo: "line:nodes=6"
producers: [n1, n6]
consumers: n5
replicas: all
strategy: none
replay: lockstep
trace: `+tenASecond(t, 20)+`
experiments:
- {name: both}
- {name: next, events: 950ms node n6 stop}
- {name: late, events: 950ms node n6 stop, convergence: 500ms}
- {name: gateways, producers: [], gateways: [n1, n6], replicas: 2}
`, map[string]counts{
		"both":     {0, 0, 20, 20},
		"next":     {0, 0, 10 + 40, 10 + 40},
		"late":     {0, 5, 10 + 20, 10 + 20},
		"gateways": {0, 0, 40, 40},
	})
}

func TestAnOriginMoves(t *testing.T) {
	checkCounts(t, `
topo: "line:nodes=5"
consumers: n4
replay: lockstep
trace: `+tenASecond(t, 20)+`
strategy: none
events: 950ms origin n1 move n5
experiments:
- {name: instant}
- {name: late, convergence: 500ms}
- {name: onto-the-route, convergence: never, events: 950ms origin n1 move n2}
- {name: copies-stay-good, strategy: lce}
- {name: gateways, gateways: [n1], events: [450ms origin n1 move n5, 950ms origin n1 move n1, 1450ms origin n1 stop]}
`, map[string]counts{
		"instant":          {0, 0, 30 + 10, 30 + 10},
		"late":             {0, 5, 30 + 5, 30 + 5},
		"onto-the-route":   {0, 0, 30 + 20, 30 + 20},
		"copies-stay-good": {15, 0, 15, 30 + 10},
		"gateways":         {0, 5, 20 + 5 + 20, 20 + 5 + 20},
	})
}

// The consumer at n4 is three links from n1, and one from n5. A row without a producer leaves the content where it is.
func TestAContentMoves(t *testing.T) {
	const trace = "time,consumer,content,producer\n0,n4,a,n1\n0.01,n4,a,n1\n0.02,n4,a,n5\n0.03,n4,a,\n0.04,n4,a,n1\n"
	checkCounts(t, `
topo: "line:nodes=5"
replay: lockstep
trace: `+e2e.Save(t, "moving.csv", trace)+`
strategy: none
experiments:
- {name: cached, strategy: lce}
- {name: uncached}
- {name: segments, transfer: "fixed:window=2,segment=1000B", sizes: 2000B}
- {name: downloads, transfer: "fixed:window=2,segment=1000B", sizes: 2000B, replay: paced, speed: 0.1}
`, map[string]counts{
		"cached":    {4, 0, 3, 11},
		"uncached":  {0, 0, 11, 11},
		"segments":  {0, 0, 22, 22},
		"downloads": {0, 0, 22, 22},
	})
}

// The next hops of c are a and b. The link to a is down, and routes never learn of it.
func TestNextHopsAvoidALinkThatIsDown(t *testing.T) {
	checkCounts(t, `
topo: `+e2e.Save(t, "diamond.edges", "c a\nc b\na p\nb p\n")+`
producers: p
consumers: c
cache-node: c=0
replay: lockstep
trace: `+tenASecond(t, 20)+`
events: 0s link c a down
convergence: never
experiments:
- {name: shortest}
- {name: best-route, forwarding: best-route}
- {name: multicast, forwarding: multicast}
- {name: balance, forwarding: balance}
`, map[string]counts{
		"shortest":   {0, 20, 0, 0},
		"best-route": {15, 0, 25, 40},
		"multicast":  {15, 0, 25, 40},
		"balance":    {15, 0, 25, 40},
	})
}

func TestRoutesGiveEqualCountersInLockstep(t *testing.T) {
	args := []string{
		"--topo", "grid:rows=3,cols=3", "--producers", "n1", "--gateways", "n3,n7", "--hosts", "n9,n5",
		"--replicas", "2", "--forwarding", "best-route,balance", "--convergence", "100ms", "--replay", "lockstep",
		"--catalog", "50", "--cache", "5", "--lifetime", "200ms", "--requests", "600", "--rate", "1000",
		"--events", "100ms link n8 n9 down", "--events", "200ms origin n3 stop", "--events", "350ms origin n1 move n6",
	}
	simulated := e2e.Run(t, append(args, "--runtime", "sim")...)
	e2e.OnEveryRuntime(t, func(t *testing.T, runtime string) {
		for i, r := range e2e.Run(t, append(args, "--runtime", runtime)...) {
			if diff := cmp.Diff(e2e.WithoutTimes(simulated[i].Summary), e2e.WithoutTimes(r.Summary)); diff != "" {
				t.Errorf("%s: -sim +%s:\n%s", r.Label(), runtime, diff)
			}
		}
	})
}
