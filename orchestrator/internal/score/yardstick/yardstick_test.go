package yardstick

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/spf13/pflag"
	"pgregory.net/rapid"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

type failer interface{ Fatal(...any) }

func must[T any](value T, err error) func(failer) T {
	return func(t failer) T {
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// scenarios prepares the runs of an experiment file, which it writes to dir.
func scenarios(t failer, dir, text string) (all []*scenario.Scenario) {
	path := filepath.Join(dir, "experiment.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	var inputs scenario.Inputs
	for _, run := range must(experiment.Load(experiment.Request{File: path, Flags: new(pflag.FlagSet)}))(t).Runs {
		all = append(all, must(inputs.Prepare(run))(t))
	}
	return all
}

func measure(t *testing.T, text string) *results.Yardsticks {
	s := scenarios(t, t.TempDir(), text)[0]
	return must(new(Cache).Measure(s, s.Plan()))(t)
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.5f, not %.5f", what, got, want)
	}
}

func zipf(catalog int, alpha float64) []float64 {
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

// Behind a gateway, the only misses are first requests. Of n requests, those number sum(1 - (1-p)^n).
func TestCeilingAgainstTheExpectedNumberOfFirstRequests(t *testing.T) {
	const requests = 30_000
	distinct := func(n int) (sum float64) {
		for _, p := range zipf(20_000, 0.8) {
			sum += 1 - math.Pow(1-p, float64(n))
		}
		return sum
	}
	for _, warmup := range []int{0, 20_000} {
		y := measure(t, fmt.Sprintf("{topo: att, catalog: 20000, alpha: 0.8, warmup: %d, requests: %d}", warmup, requests))
		near(t, "the ceiling", y.CeilingHitRatio, 1-(distinct(warmup+requests)-distinct(warmup))/requests, 0.008)
	}
}

// On a line the best placement is by rank, with the most popular contents next to the consumer.
func TestStaticPlacementOnALineIsByRank(t *testing.T) {
	const caches, size = 4, 5
	y := measure(t, "{topo: 'line:nodes=5', catalog: 200, alpha: 1, cache: 5, warmup: 2000, requests: 60000}")
	var hitRatio, saved float64
	for rank, p := range zipf(200, 1)[:caches*size] {
		hitRatio, saved = hitRatio+p, saved+p*float64(caches-rank/size)/caches
	}
	near(t, "the hit ratio", y.StaticHitRatio, hitRatio, 0.006)
	near(t, "the hop reduction", y.StaticHopReduction, saved, 0.006)
}

// With hindsight, a run this short would list chance requests, and seem to save far more.
func TestAShortSteadyRunIsNotFlattered(t *testing.T) {
	const setting = "{topo: 'kary:depth=3', producers: 'random:3', consumer-rate: 10, catalog: 500, chunks: 2, cache: 10, warmup: 50000, requests: %d, %s}"
	short := measure(t, fmt.Sprintf(setting, 2000, ""))
	long := measure(t, fmt.Sprintf(setting, 400_000, "shift-every: 1e9"))
	flattered := measure(t, fmt.Sprintf(setting, 2000, "shift-every: 1e9"))
	if !short.ByTrueRates || long.ByTrueRates || flattered.StaticHopReduction < long.StaticHopReduction+0.06 {
		t.Errorf("short %+v, long %+v, short with hindsight %+v", short, long, flattered)
	}
	near(t, "the hit ratio", short.StaticHitRatio, long.StaticHitRatio, 0.03)
	near(t, "the hop reduction", short.StaticHopReduction, long.StaticHopReduction, 0.03)
}

func TestTheHeadOfACatalogueIsPlacedAsTheWholeWouldBe(t *testing.T) {
	for _, s := range scenarios(t, t.TempDir(), "{topo: ['line:nodes=12', geant], producers: [random:1, random:5], catalog: 2000, cache: 3, alpha: [0.3, 1.2]}") {
		p := s.Plan()
		r := newRates(s.Workload, p)
		whole := r.head(s.Catalog, usualLimits)
		for _, g := range []goal{hits, hops} {
			ratio := float64(whole.gain(r.choose(g, usualLimits))) / float64(whole.place(stores{p}, g).gained)
			near(t, s.Label(), ratio, 1, 1e-9)
		}
	}
}

func TestHindsightStandsInWhereTheRatesAreTooMany(t *testing.T) {
	if y := measure(t, "{topo: 'line:nodes=3', catalog: 1e12, cache: 1e9, requests: 10}"); y.ByTrueRates {
		t.Errorf("got %+v", y)
	}
}

func TestAHostsLinkIsNeverSaved(t *testing.T) {
	y := measure(t, "{topo: 'line:nodes=2', hosts: n2, catalog: 1, warmup: 1, requests: 10}")
	near(t, "the hop reduction", y.StaticHopReduction, 0.5, 0)
}

func TestByHand(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"net.edges": "o m\nm a\nm b\no c\n",
		"trace.csv": "consumer,content\n" +
			"a,x\n" + // the warm-up
			"b,x\nb,x\n" + // both find it at m
			"c,x\nc,x\n" + // another branch: the first misses
			"o,x\n" + // an origin does not cache
			"a,y\na,y\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s := scenarios(t, dir, fmt.Sprintf("{topo: %q, trace: %q, producers: o, warmup: 1, cache: 0, cache-node: [m=1]}",
		filepath.Join(dir, "net.edges"), filepath.Join(dir, "trace.csv")))[0]
	// The one cache keeps x, and saves b's two requests one of the ten hops each.
	want := results.Yardsticks{CeilingHitRatio: 4.0 / 7, StaticHitRatio: 2.0 / 7, StaticHopReduction: 2.0 / 10}
	if got := must(new(Cache).Measure(s, s.Plan()))(t); *got != want {
		t.Errorf("got %+v, want %+v", *got, want)
	}
}

// tiny is a case small enough to replay under every placement.
type tiny struct {
	warmup   int
	requests []tinyRequest
}

type tinyRequest struct {
	content int   // from 0
	route   []int // from the consumer, without the origin
}

func newTiny(t failer, s *scenario.Scenario, p *plan.Plan) tiny {
	c, stream := tiny{warmup: int(s.Warmup)}, must(workload.Open(s.Workload))(t)
	for range s.Warmup + s.Requests {
		var r workload.Request
		if err := stream.Next(&r); err != nil {
			t.Fatal(err)
		}
		request, origin := tinyRequest{content: int(r.Content[0] - '1')}, p.Origins[r.Origin]
		nextHop := func(node int) int { return p.Nodes[node].Ports[origin.Routes[node].Face].Peer }
		for node := p.Consumers[r.Consumer]; node != origin.Node; node = nextHop(node) {
			request.route = append(request.route, node)
		}
		c.requests = append(c.requests, request)
	}
	return c
}

// replay sends the requests one by one through routers that keep the contents in their bit masks.
func (c tiny) replay(keeps []int) (gained [2]int64) {
	holds := make([]int, len(keeps))
	for i, r := range c.requests {
		at := slices.IndexFunc(r.route, func(router int) bool { return holds[router]>>r.content&1 == 1 })
		if at < 0 {
			at = len(r.route)
		} else if i >= c.warmup {
			gained[hits], gained[hops] = gained[hits]+1, gained[hops]+int64(len(r.route)-at)
		}
		for _, router := range r.route[:at] {
			holds[router] |= keeps[router] & (1 << r.content)
		}
	}
	return gained
}

// best tries every way to give each of the routers from next on one content.
func (c tiny) best(keeps []int, next, catalog int) (most [2]int64) {
	if next == len(keeps) {
		return c.replay(keeps)
	}
	for content := range catalog {
		keeps[next] = 1 << content
		gained := c.best(keeps, next+1, catalog)
		most = [2]int64{max(most[hits], gained[hits]), max(most[hops], gained[hops])}
	}
	return most
}

func TestAgainstBruteForce(t *testing.T) {
	const catalog = 3
	dir := t.TempDir()
	var greedy, optimal int64
	rapid.Check(t, func(t *rapid.T) {
		s := scenarios(t, dir, fmt.Sprintf("{topo: %q, %s, consumers: 'random:3', catalog: %d, cache: 1, warmup: %d, requests: %d, seed: %d}",
			rapid.SampledFrom([]string{"line:nodes=4", "ring:nodes=5", "bintree:tiers=2,roots=1"}).Draw(t, "topo"),
			rapid.SampledFrom([]string{
				"producers: 'random:1'", "producers: 'random:2'", "gateways: 'random:2'",
			}).Draw(t, "origins"),
			catalog, rapid.IntRange(0, 4).Draw(t, "warmup"), rapid.IntRange(1, 30).Draw(t, "requests"),
			rapid.IntRange(1, 1000).Draw(t, "seed")))[0]
		p := s.Plan()
		d, c := must(tallyDemand(s, p, usualLimits))(t), newTiny(t, s, p)
		if want := c.replay(slices.Repeat([]int{1<<catalog - 1}, p.Routers()))[hits]; d.ceilingHits != want {
			t.Fatalf("the ceiling is %d hits, and infinite caches get %d", d.ceilingHits, want)
		}
		best := c.best(make([]int, p.Routers()), 0, catalog)
		for _, g := range []goal{hits, hops} {
			placed := d.place(stores{p}, g)
			if replayed := c.replay(keptBy(t, c, placed, p.Routers()))[g]; replayed != placed.gained {
				t.Fatalf("goal %d: the placement is said to gain %d, and gains %d", g, placed.gained, replayed)
			}
			// Greedy choice under a matroid gets at least half of the best (Fisher, Nemhauser and Wolsey).
			if placed.gained > best[g] || 2*placed.gained < best[g] {
				t.Fatalf("goal %d: greedy gains %d, and the best %d", g, placed.gained, best[g])
			}
			greedy, optimal = greedy+placed.gained, optimal+best[g]
		}
	})
	if share := float64(greedy) / float64(optimal); !(share > 0.95) {
		t.Errorf("over all cases, greedy gains only %.3f of the best", share)
	}
}

// keptBy names the contents of a placement. Spots come content by content, in the order of first requests.
func keptBy(t *rapid.T, c tiny, p *placement, routers int) []int {
	var order []int
	passed := map[int]map[int]bool{}
	for _, r := range c.requests {
		for _, router := range r.route {
			if passed[r.content] == nil {
				order = append(order, r.content)
				passed[r.content] = map[int]bool{}
			}
			passed[r.content][router] = true
		}
	}
	keeps, at := make([]int, routers), 0
	for _, content := range order {
		for range passed[content] {
			if router := p.candidates[at].router; p.placed[at] {
				if keeps[router] != 0 {
					t.Fatalf("router %d holds more than its one item", router)
				}
				keeps[router] = 1 << content
			}
			at++
		}
	}
	return keeps
}

func TestBucketsKeepTheOrderOfGains(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		gain := rapid.Int64Range(0, 1<<60).Draw(t, "gain")
		step := bucketOf(gain+1) - bucketOf(gain)
		if step < 0 || step > 1 || bucketOf(gain+gain/1000+1) <= bucketOf(gain) {
			t.Fatalf("the buckets round %d are out of order, or too wide", gain)
		}
	})
}

func TestRunsShareWhatTheyCan(t *testing.T) {
	all := scenarios(t, t.TempDir(), "{topo: 'kary:depth=3', requests: 500, strategy: [lce, lcd], policy: [lru, fifo], cache: [1, 5], alpha: [0.7, 1], repetitions: 2}")
	var cache Cache
	var group sync.WaitGroup
	got := make([]*results.Yardsticks, len(all))
	for i, s := range all {
		group.Go(func() { got[i], _ = cache.Measure(s, s.Plan()) })
	}
	group.Wait()
	answers := map[*results.Yardsticks]bool{}
	for i, s := range all {
		if alone := must(new(Cache).Measure(s, s.Plan()))(t); got[i] == nil || *got[i] != *alone {
			t.Errorf("%s: shared %+v, alone %+v", s.Label(), got[i], alone)
		}
		answers[got[i]] = true
	}
	if len(answers) != 8 || len(cache.demands) > keptDemands {
		t.Errorf("%d answers for 8 workloads and sizes, and %d demands kept", len(answers), len(cache.demands))
	}
}

func TestScriptsShareYardsticksWithOtherSchemes(t *testing.T) {
	const examples = "../../../../docs/examples/"
	var cache Cache
	answers := map[*results.Yardsticks]bool{}
	strategy := must(filepath.Abs(examples + "lcd.star"))(t)
	policy := must(filepath.Abs(examples + "mru.star"))(t)
	all := scenarios(t, t.TempDir(),
		"{topo: 'line:nodes=3', requests: 100, strategy: [lce, '"+strategy+"'], policy: [lru, '"+policy+"']}")
	for _, s := range all {
		answers[must(cache.Measure(s, s.Plan()))(t)] = true
	}
	if len(all) != 4 || len(answers) != 1 {
		t.Errorf("%d runs of one workload got %d answers", len(all), len(answers))
	}
}

func TestMemoryFollowsTheDistinctRequestsOnly(t *testing.T) {
	for text, limit := range map[string]limits{
		"{topo: 'line:nodes=3', catalog: 10, requests: 50000}":            {flows: 10, candidates: 20, steps: 30},
		"{topo: 'line:nodes=3', catalog: 1000000000000, requests: 100}":   {flows: 100, candidates: 200, steps: 300},
		"{topo: 'line:nodes=3', catalog: 10, chunks: 3, requests: 50000}": {flows: 30, candidates: 60, steps: 90},
	} {
		s := scenarios(t, t.TempDir(), text)[0]
		if _, err := tallyDemand(s, s.Plan(), limit); err != nil {
			t.Errorf("%s: %v", text, err)
		}
		for reason, less := range map[string]limits{
			"and a consumer": {limit.flows - 1, limit.candidates, limit.steps},
			"and a router":   {limit.flows, limit.candidates - 1, limit.steps},
			"steps":          {limit.flows, limit.candidates, limit.steps - 1},
		} {
			if _, err := tallyDemand(s, s.Plan(), less); err == nil || !strings.Contains(err.Error(), reason) {
				t.Errorf("%s with limits %+v: %v", text, less, err)
			}
		}
	}
}

func TestLeftOutWithAReason(t *testing.T) {
	s := scenarios(t, t.TempDir(), "{topo: 'line:nodes=3', events: ['1s link n1 n2 down']}")[0]
	if _, err := new(Cache).Measure(s, s.Plan()); !errors.Is(err, errEvents) {
		t.Errorf("with events: %v", err)
	}
}

func BenchmarkYardsticks(b *testing.B) {
	for name, text := range map[string]string{
		"prl":   "{topo: kary, requests: 500000}",
		"mpc":   "{topo: geant, gateways: 'random:1', consumers: 'random:8', catalog: 1e8, alpha: 1.5, cache: 1000, warmup: 1e6, requests: 500000}",
		"caida": "{topo: asbranch, producers: 'random:300', consumers: all, catalog: 300, alpha: 1, cache: 30, warmup: 300000, requests: 700000}",
	} {
		b.Run(name, func(b *testing.B) {
			s := scenarios(b, b.TempDir(), text)[0]
			p := s.Plan()
			b.ReportAllocs()
			for b.Loop() {
				must(new(Cache).Measure(s, p))(b)
			}
		})
	}
}
