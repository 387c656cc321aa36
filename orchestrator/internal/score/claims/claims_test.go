package claims

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

func TestVerdicts(t *testing.T) {
	file := &results.File{}
	add := func(strategy, cache string, hitRatios ...float64) {
		for seed, hitRatio := range hitRatios {
			run := &results.Run{Point: []experiment.Swept{{Setting: "cache", Value: cache}}, Summary: metric.Summary{}.With(metric.HitRatio, hitRatio)}
			run.Config.Strategy, run.Config.Cache, run.Config.Seed = strategy, cache, int64(seed)
			file.Runs = append(file.Runs, run)
		}
	}
	add("lce", "5", 0.10, 0.20, 0.30)
	add("lcd", "5", 0.14, 0.25, 0.36) // 4, 5 and 6 points ahead: s = 1, and t(0.975, 2) = 4.303
	add("lce", "9", 0.50, 0.50, 0.50)
	add("lcd", "9", 0.40, 0.40, 0.40)
	at5 := []experiment.Swept{{Setting: "cache", Value: "5"}}
	for want, claim := range map[string]experiment.Claim{
		"above 0 points | +5 points ± 2.5 | reproduced":                     {Compare: experiment.Difference, Above: new(0.0), Where: at5},
		"above +6 points | +5 points ± 2.5 | inconclusive":                  {Compare: experiment.Difference, Above: new(0.06), Where: at5},
		"+20 points (within 3 points) | +5 points ± 2.5 | not reproduced":   {Compare: experiment.Difference, Min: new(0.2), Max: new(0.2), Tolerance: 0.03, Where: at5},
		"above +4 points | +5 points ± 2.5 | inconclusive":                  {Compare: experiment.Difference, Above: new(0.04), Where: at5},
		"+8 points to +9 points | +5 points ± 2.5 | not reproduced":         {Compare: experiment.Difference, Min: new(0.08), Max: new(0.09), Tolerance: 0.5, Where: at5},
		"-1 points (within 20 points) | +5 points ± 2.5 | not reproduced":   {Compare: experiment.Difference, Min: new(-0.01), Max: new(-0.01), Tolerance: 0.2, Where: at5},
		"+6 points (within 4 points) | +5 points ± 2.5 | reproduced":        {Compare: experiment.Difference, Min: new(0.06), Max: new(0.06), Tolerance: 0.04, Where: at5},
		"above 0 points | -10 points ± 0 to +5 points ± 2.5 | not testable": {Compare: experiment.Difference, Above: new(0.0), Untestable: "no alpha"},
		"above 0% | -20% ± 0 to +28.3% ± 25.9 | partly (1 held, 1 failed)":  {Compare: experiment.Gain, Above: new(0.0)},
		"below 0 points | -2.5 points ± 1.2 | reproduced":                   {Compare: experiment.Difference, Below: new(0.0), Average: true},
		"below 100% | no runs | not measured":                               {Compare: experiment.Ratio, Below: new(1.0), Experiment: "other"},
	} {
		claim.Metric, claim.Strategy, claim.Versus = "hit_ratio", "lcd", []string{"cee"}
		file.Claims = []experiment.Claim{claim}
		v := Judge(file)[0]
		if got := fmt.Sprintf("%s | %s | %s", v.Paper(), v.Ours(), v.Summary()); got != want {
			t.Errorf("\n got %s\nwant %s", got, want)
		}
	}
}

func TestOneSeedDecidesNothingAndAggregationIsNamed(t *testing.T) {
	run := &results.Run{Summary: metric.Summary{}.With(metric.ReducedTraffic, 0.56).With(metric.Aggregated, 56)}
	run.Config.Strategy = "none"
	v := Judge(&results.File{Runs: []*results.Run{run}, Claims: []experiment.Claim{{Metric: "reduced_traffic", Strategy: "none", Above: new(0.1)}}})[0]
	if v.Outcome != Inconclusive || !slices.Contains(v.Caveats(), results.AggregationNote) {
		t.Errorf("%s, with %q", v.Outcome, v.Caveats())
	}
}

func TestRunsOnOtherInputsAreOtherCases(t *testing.T) {
	file := &results.File{Claims: []experiment.Claim{{Metric: "hit_ratio", Strategy: "lce", Above: new(0.6), Average: true}}}
	for i, hitRatio := range []float64{0.04, 0.04, 0.67, 0.67} {
		run := &results.Run{Summary: metric.Summary{}.With(metric.HitRatio, hitRatio)}
		run.Config.Strategy, run.Config.Seed, run.Config.TopoSHA256 = "lce", int64(i%2), fmt.Sprint(i/2)
		file.Runs = append(file.Runs, run)
	}
	if v := Judge(file)[0]; v.Ours() != "4% ± 0 to 67% ± 0" || v.Cases[1].Label != "lce topo-sha256=1" {
		t.Errorf("%s, in %+v", v.Ours(), v.Cases)
	}
}

func timeline(hitRatios ...float64) (points []results.Point) {
	for i, hitRatio := range hitRatios {
		points = append(points, results.Point{SoFar: uint64(100 * (i + 1)), Summary: metric.Summary{}.With(metric.Requests, 100).With(metric.HitRatio, hitRatio)})
	}
	return points
}

func TestAfterJudgesLateIntervals(t *testing.T) {
	run := &results.Run{Timeline: timeline(0, 0.1, 0.3, 0.2)}
	run.Config.Strategy, run.Config.Requests = "lce", 400
	v := Judge(&results.File{Runs: []*results.Run{run}, Claims: []experiment.Claim{{Metric: "hit_ratio", Strategy: "lce", After: new(int64(200))}}})[0]
	if v.Ours() != "20% to 30%" || v.Cases[0].Label != "lce, requests 200 to 300" {
		t.Errorf("%s, in %+v", v.Ours(), v.Cases)
	}
}

func TestCrossing(t *testing.T) {
	var m measurement
	m.metric = metric.HitRatio
	for want, course := range map[float64][]results.Point{275: timeline(0, 0.75, 0.375, 0.875), 400: timeline(0, 0.1, 0.2, 0.3)} {
		if got := m.crossing(course, timeline(0.5, 0.5, 0.5, 0.5)); got != want {
			t.Errorf("they cross at %g, not %g", got, want)
		}
	}
}
