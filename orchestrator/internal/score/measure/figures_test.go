package measure_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment/experimenttest"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/sim"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

type silent struct{}

func (silent) Advanced(int64) {}
func (silent) Notify(string)  {}

func simulate(t *testing.T, line string) (runs []*results.Run) {
	t.Helper()
	jobs, err := sweep.Prepare(experimenttest.Runs(t, line))
	if err == nil {
		executor := sweep.Executor{
			Runtime: func(string) runtime.Runtime { return sim.Runtime }, Observer: silent{}, Workers: 1,
			Save: func(run *results.Run) error {
				runs = append(runs, run)
				return nil
			},
		}
		err = executor.Run(t.Context(), jobs)
	}
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return runs
}

func TestFiguresOutsideSteadyDemand(t *testing.T) {
	const fiveContents = " --trace testdata/five-contents.csv --warmup 5 "
	const twoRouters = "--topo line:nodes=2 --replay lockstep "
	growing := twoRouters + "--trace testdata/growing.csv "
	grownToFit := twoRouters + "--trace " + experimenttest.File(t, "t.csv", "content,size\na,100\na,900\na,900\n")
	for _, c := range []struct {
		line   string
		metric *metric.Metric
		want   float64
	}{
		{`--topo line:nodes=3 --events "0s node n1 stop"` + fiveContents, metric.HopReduction, 1},
		{`--topo line:nodes=3 --hosts n3 --events "0s link n1 n2 down"` + fiveContents, metric.HopReduction, 2.0 / 3},
		{
			"--replay lockstep --topo line:nodes=5 --catalog 20 --cache 20 --cache-node n5=0 --warmup 2000 " +
				`--requests 2000 --events "1s node n1 stop" --strategy nrr`,
			metric.HopReduction, 0.75,
		},
		{"--topo line:nodes=2 --cache-total 5" + fiveContents, metric.HitRatio, 1},
		{growing + "--cache 1kB", metric.ByteHitRatio, 0},
		{growing + "--cache 1kB", metric.HitRatio, 0},
		{twoRouters + "--trace testdata/renewed.csv --cache 1kB --lifetime 1s", metric.ByteHitRatio, 0},
		{grownToFit + " --cache 1kB", metric.ByteHitRatio, 900.0 / 1900},
		// A store of items answers whatever the size, and gives the bytes that it holds.
		{grownToFit + " --cache 1", metric.HitRatio, 2.0 / 3},
		{grownToFit + " --cache 1", metric.ByteHitRatio, 200.0 / 1900},
		{grownToFit + " --cache 1", metric.ByteHopReduction, 200.0 / 1900},
	} {
		if got := simulate(t, c.line)[0].Summary.Value(c.metric); math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%s: %s is %v, want %v", c.line, c.metric.Name, got, c.want)
		}
	}
}

func TestAFetchedCopyHasItsContentsSize(t *testing.T) {
	run := simulate(t, "--topo line:nodes=3 --replay lockstep --strategy mpc --sizes 50kB --catalog 10 --requests 300")[0]
	hits, byteHits := run.Summary.Value(metric.HitRatio), run.Summary.Value(metric.ByteHitRatio)
	if hits == 0 || math.Abs(hits-byteHits) > 1e-9 {
		t.Errorf("of equal contents, %v of the requests hit, and %v of the bytes", hits, byteHits)
	}
}

func TestSeedsOnATrace(t *testing.T) {
	const replay = " --cache 2 --trace testdata/clients.csv --repetitions 3 --replay lockstep"
	dealt := results.GroupBySeed(simulate(t, "--topo kary:k=2,depth=2,full=true"+replay))
	if e := dealt[0].Estimate(metric.Hops); len(dealt) != 1 || e.Runs != 3 || e.Margin == 0 {
		t.Errorf("the clients are dealt anew for each seed, and %d groups have %+v", len(dealt), e)
	}
	alone := results.GroupBySeed(simulate(t, "--topo line:nodes=3"+replay))[0]
	if e := alone.Estimate(metric.HitRatio); e.Runs != 1 || alone.Seeds() != 1 {
		t.Errorf("one consumer gets every client, and yet %d seeds give %+v", alone.Seeds(), e)
	}
	generated := results.GroupBySeed(simulate(t, "--topo line:nodes=3 --strategy none --requests 9 --repetitions 3"))[0]
	if e := generated.Estimate(metric.HitRatio); e.Runs != 3 {
		t.Errorf("three seeds with other requests agree, and count as %+v", e)
	}
}

func TestASweepThatChangedNothingIsFound(t *testing.T) {
	runs := simulate(t, "--topo line:nodes=3 --requests 200 --catalog 50 --retries 1 --retries 2 --cache 1 --cache 9")
	if idle := results.IdleAxes(runs); !slices.Equal(idle, []results.IdleAxis{{Setting: "retries"}}) {
		t.Errorf("nothing is lost, so only the retries are idle, and not %v", idle)
	}
}

// changingTrace has contents of 1 to 10,000 bytes, whose sizes change now and then.
func changingTrace(random *rand.Rand) string {
	sizes := make([]int, 12)
	text := "time,client,content,size\n"
	for i := range 300 {
		content := random.IntN(1 + random.IntN(len(sizes)))
		if sizes[content] == 0 || random.IntN(10) == 0 {
			sizes[content] = int(math.Pow(10, 4*random.Float64()))
		}
		text += fmt.Sprintf("%.2f,u%d,c%d,%d\n", float64(i)/100, random.IntN(9), content, sizes[content])
	}
	return text
}

func TestFiguresAgreeWhereFeaturesMeet(t *testing.T) {
	const storeBytes = 3000
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		pick := func(choices ...string) string { return choices[random.IntN(len(choices))] + " " }
		onRoutes := pick(
			"lce", "lcd", "mcd", "edge", "betw", "magic", "probcache", "mpc:threshold=2", "lce:policy=gdsf",
		)
		offRoutes := pick("cls", "pcls", "prl", "tide", "nrr", "hashrouting", "breadcrumbs")
		trace := changingTrace(random)
		line := fmt.Sprint("--seed ", seed, " --producers n1 ") +
			pick("--topo line:nodes=4", "--topo ring:nodes=5") +
			pick("--consumers n3,n4", "--hosts n3,n4", "--consumers n4") +
			pick("--replay lockstep", "--replay window:8", "--replay paced", "--loss 5%") +
			pick("--cache 3", "--cache 3kB", "--cache-total 8") +
			pick("", "--lifetime 300ms") +
			pick("", `--events "1s node n1 stop"`, `--events "1s link n1 n2 down" --events "2s link n1 n2 up"`) +
			pick("--trace "+experimenttest.File(t, "t.csv", trace),
				"--catalog 12 --requests 300 --rate 100 --sizes lognormal:median=1kB,sigma=1") +
			"--strategy " + strings.TrimSpace(onRoutes) + "," + offRoutes
		runs := simulate(t, line)
		for i, run := range runs {
			check := func(holds bool, what string) {
				if !holds {
					t.Errorf("%s: under %s, %s: %v", line, run.Label(), what, run.Summary)
				}
			}
			s := run.Summary
			var hitBytes float64
			if strings.Contains(line, "--trace") {
				hitBytes = s.Value(metric.ByteHitRatio) * totalSize(trace)
			}
			for _, node := range run.Nodes {
				check(node.CapacityBytes == 0 || node.StoredBytes <= storeBytes, "a store holds more than its size")
			}
			if strings.Contains(line, "3kB") {
				check(hitBytes <= storeBytes*s.Value(metric.CacheHits)+1e-6, "hits gave more bytes than a store holds")
			}
			check(s.Value(metric.HopReduction) <= 1 && s.Value(metric.ByteHitRatio) <= 1, "a share is above 1")
			// A request that is sent again may meet a longer route than it was counted against.
			if i == 0 && s.Count(metric.Retransmissions) == 0 && !strings.Contains(line, "window") {
				check(s.Count(metric.Hops)+s.Count(metric.CacheHits) <= s.Count(metric.OriginHops),
					"a hit on the route saved no hop")
			}
		}
	}
}

func totalSize(trace string) (total float64) {
	for line := range strings.Lines(trace) {
		lastField := line[strings.LastIndexByte(line, ',')+1:]
		size, _ := strconv.ParseFloat(strings.TrimSpace(lastField), 64) // 0 in the header
		total += size
	}
	return total
}
