package conformance

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

func zipfShares(catalog int, alpha float64) []float64 {
	shares, sum := make([]float64, catalog), 0.0
	for i := range shares {
		shares[i] = math.Pow(float64(i+1), -alpha)
		sum += shares[i]
	}
	for i := range shares {
		shares[i] /= sum
	}
	return shares
}

// A copy that lasts T answers the λT requests after the miss that fetched it (Jung, Berger and Balakrishnan, 2003).
func TestOneCacheWithLifetimesMatchesItsClosedForm(t *testing.T) {
	const rate = 100
	for _, lifetime := range []float64{0.1, 2} {
		var want float64
		for _, share := range zipfShares(50, 0.8) {
			want += share * rate * share * lifetime / (1 + rate*share*lifetime)
		}
		n := simulate(t, "--topo=line:nodes=2", "--replay=lockstep", "--catalog=50", "--cache=50",
			fmt.Sprint("--rate=", rate), fmt.Sprint("--lifetime=", lifetime, "s"))
		if got := hitRatio(n.replay(60_000, nil)); math.Abs(got-want) > 0.006 {
			t.Errorf("with a lifetime of %v s it hits %.4f, not %.4f", lifetime, got, want)
		}
	}
}

// trace writes requests, each as time,consumer,content,size.
func trace(t *testing.T, requests string) string {
	rows := strings.ReplaceAll(requests, " ", "\n")
	return "--trace=" + save(t, "trace.csv", "time,consumer,content,size\n"+rows+"\n")
}

func TestACopyOfACopyIsNoFresher(t *testing.T) {
	n := simulate(t, "--topo="+save(t, "y.edges", "o m\nm a\nm b\n"), "--producers=o", "--replay=lockstep",
		"--lifetime=10s",
		trace(t, "0,a,x,1 9,b,x,1 11,b,x,1 12,a,x,1"))
	// The origin answers at 0 s and at 11 s, and m at 9 s and at 12 s.
	if got := n.replay(4, nil).Tally.All; got.ByOutcome[control.OriginHit] != 2 || got.Hops != 6 {
		t.Errorf("%+v", got)
	}
}

func TestALargeItemTakesThePlaceOfSeveralOrIsDeclined(t *testing.T) {
	const requests = "0,n2,a,400 1,n2,b,400 1,n2,b,400 2,n2,huge,1001 3,n2,a,400 " +
		"4,n2,c,900 5,n2,c,900 6,n2,c,900 7,n2,c,900 8,n2,c,900 9,n2,c,900"
	for strategy, want := range map[string]uint64{
		"lce":  7, // b, a, and c from its second request on
		"pcls": 2, // a, and c once it has more requests than a and b together
	} {
		last := simulate(t, "--topo=line:nodes=2", "--replay=lockstep", "--cache=1000B", "--strategy="+strategy,
			trace(t, requests)).replay(11, nil)
		store := last.Routers[1]
		got := last.Tally.All.ByOutcome[control.CacheHit]
		if got != want || store.Counters.Evictions != 2 || store.Levels.StoredBytes != 900 {
			t.Errorf("%s: %d hits, and %+v", strategy, got, store)
		}
	}
}

func TestPathDelayIsTheSameInEveryMode(t *testing.T) {
	for _, mode := range []string{"paced", "lockstep", "window:1"} {
		last := simulate(t, "--topo=line:nodes=3", "--gateways=n1", "--hosts=n3", "--delay=2ms", "--origin-delay=40ms",
			"--replay="+mode, "--strategy=lcd",
			"--catalog=1", "--rate=0.01").replay(4, nil)
		// The copy moves down: the origin answers, and then n1, n2 and n3.
		got, want := last.Tally.All.Delay/1e6, 2.0*(46+6+4+2)
		if got != want {
			t.Errorf("%s: the round trips take %v ms, not %v", mode, got, want)
		}
	}
}

func TestTheOracleFindsTheNearestCopy(t *testing.T) {
	args := []string{
		"--topo=" + save(t, "far.edges", "o p\np q\nq m\nm a\nm b\n"), "--producers=o", "--replay=lockstep",
		"--cache=0", "--cache-node=a=1,b=1", trace(t, "0,a,x,1 1,b,x,1"),
	}
	for strategy, want := range map[string]uint64{"nrr": 4 + 2, "lce": 4 + 4} {
		if got := simulate(t, append(args, "--strategy="+strategy)...).replay(2, nil).Tally.All.Hops; got != want {
			t.Errorf("%s takes %d hops, not %d", strategy, got, want)
		}
	}
}

func TestTheYardsticksPlacementGivesTheYardstick(t *testing.T) {
	args := []string{
		"--topo=kary:depth=3", "--producers=random:2", "--catalog=300", "--cache=5", "--warmup=500", "--requests=3000",
		"--replay=lockstep", "--runtime=sim",
	}
	for _, more := range [][]string{{"--chunks=2"}, {"--shift-every=1000"}, {"--sizes=lognormal", "--cache=60kB"}} {
		args := append(args, more...)
		if more[0] == "--sizes=lognormal" {
			args = append(args[:3:3], args[4:]...)
		}
		table, err := testenv.Cachenet(t, append([]string{"placement"}, args...)...).Output()
		must(t, err)
		placement := save(t, "greedy.csv", string(table))
		run := runProgram(t, append(args, "--strategy=static", "--placement="+placement)...)[0]
		got, want := run.Summary.Value(metric.HopReduction), run.Yardsticks.StaticHopReduction
		if math.Abs(got-want) > 1e-9 || got == 0 {
			t.Errorf("%v: it saves %v of the hops, and the yardstick %v", more, got, want)
		}
	}
}

func TestRealRoutersCountBytesLifetimesAndClassesAsTheSimulator(t *testing.T) {
	t.Parallel()
	testenv.NeedRuntime(t, "netns")
	args := append(inBytes(append(randomNetwork(t, true, 2), unevenSizes)),
		"--replay=lockstep", "--timeout=1m", "--samples=0", "--requests=600", suiteRate,
		"--fade=2s", "--lifetime=3s", "--origin-delay=30ms", "--classes=consumers=r0,r2 rate=40",
		"--strategy=lce:policy=gdsf,prl,"+examplePath(t, "lcd.star"))
	emulated := runProgram(t, append(args, "--runtime=netns")...)
	for i, want := range runProgram(t, append(args, "--runtime=sim")...) {
		diff := cmp.Diff(e2e.WithoutTimes(want.Summary), e2e.WithoutTimes(emulated[i].Summary)) +
			cmp.Diff(want.Nodes, emulated[i].Nodes)
		if diff != "" || want.Summary.Value(metric.ByteHitRatio) == 0 {
			t.Errorf("%s, -sim +netns:\n%s", want.Label(), diff)
		}
	}
}
