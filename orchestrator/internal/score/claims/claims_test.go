package claims

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// seeds returns a run at the point for each hit ratio.
func seeds(strategy string, point []experiment.Swept, hitRatios ...float64) (runs []*results.Run) {
	for seed, hitRatio := range hitRatios {
		run := &results.Run{Point: point, Summary: metric.Summary{}.With(metric.HitRatio, hitRatio)}
		run.Config.Strategy = strategy
		run.Config.Seed = int64(seed)
		for _, swept := range point {
			switch swept.Setting {
			case "cache":
				run.Config.Cache = swept.Value
			case "topo":
				run.Config.Topo = swept.Value
			case "delay":
				run.Config.Delay = experiment.Duration(swept.Value)
			}
		}
		runs = append(runs, run)
	}
	return runs
}

func at(setting, value string) []experiment.Swept {
	return []experiment.Swept{{Setting: setting, Value: value}}
}

func judgeOne(claim experiment.Claim, runs []*results.Run) Verdict {
	return Judge(&results.File{Runs: runs, Claims: []experiment.Claim{claim}})[0]
}

func TestVerdicts(t *testing.T) {
	small := at("cache", "5")
	runs := slices.Concat(
		seeds("lce", small, 0.10, 0.20, 0.30),
		seeds("lcd", small, 0.14, 0.25, 0.36), // 4, 5 and 6 points ahead: s = 1, and t(0.975, 2) = 4.303
		seeds("lce", at("cache", "9"), 0.50, 0.50, 0.50),
		seeds("lcd", at("cache", "9"), 0.40, 0.40, 0.40),
	)
	for want, claim := range map[string]experiment.Claim{
		"above 0 points | +5 points ± 2.5 | reproduced":    {Above: new(0.0), Where: small},
		"above +6 points | +5 points ± 2.5 | inconclusive": {Above: new(0.06), Where: small},
		"above +4 points | +5 points ± 2.5 | inconclusive": {Above: new(0.04), Where: small},
		"+20 points (within 3 points) | +5 points ± 2.5 | not reproduced": {
			Min: new(0.2), Max: new(0.2), Tolerance: 0.03, Where: small,
		},
		"+8 points to +9 points | +5 points ± 2.5 | not reproduced": {
			Min: new(0.08), Max: new(0.09), Tolerance: 0.5, Where: small,
		},
		"-1 points (within 20 points) | +5 points ± 2.5 | not reproduced": {
			Min: new(-0.01), Max: new(-0.01), Tolerance: 0.2, Where: small,
		},
		"+6 points (within 4 points) | +5 points ± 2.5 | reproduced": {
			Min: new(0.06), Max: new(0.06), Tolerance: 0.04, Where: small,
		},
		"above 0 points | +5 points ± 2.5 → -10 points ± 0 (cache 5 → 9) | not testable": {
			Above: new(0.0), Untestable: "no alpha",
		},
		"above 0% | +28.3% ± 25.9 → -20% ± 0 (cache 5 → 9) | partly (1 held, 1 failed)": {
			Compare: experiment.Gain, Above: new(0.0),
		},
		"below 0 points | -2.5 points ± 1.2 | reproduced": {Below: new(0.0), Average: true},
		"below 100% | no runs | not measured": {
			Compare: experiment.Ratio, Below: new(1.0), Experiment: "other",
		},
	} {
		claim.Metric = "hit_ratio"
		claim.Strategy = "lcd"
		claim.Versus = []string{"cee"}
		claim.Compare = cmp.Or(claim.Compare, experiment.Difference)
		v := judgeOne(claim, runs)
		if got := fmt.Sprintf("%s | %s | %s", v.Paper(), v.Ours(), v.Summary()); got != want {
			t.Errorf("\n got %s\nwant %s", got, want)
		}
	}
}

func TestWhereFindsAPointThatQuickHasCut(t *testing.T) {
	warm := at("warmup", "1000000")
	runs := slices.Concat(seeds("lce", warm, 0.9, 0.9), seeds("lce", at("warmup", "0"), 0.1, 0.1))
	runs[0].Config.Warmup = 1333
	runs[1].Config.Warmup = 1333
	v := judgeOne(experiment.Claim{Metric: "hit_ratio", Strategy: "lce", Above: new(0.5), Where: warm}, runs)
	if v.Outcome != Reproduced {
		t.Errorf("%s, in %+v", v.Outcome, v.Cases)
	}
}

func TestOneSeedDecidesNothingAndAggregationIsNamed(t *testing.T) {
	run := &results.Run{Summary: metric.Summary{}.With(metric.ReducedTraffic, 0.56).With(metric.Aggregated, 56)}
	run.Config.Strategy = "none"
	v := judgeOne(experiment.Claim{Metric: "reduced_traffic", Strategy: "none", Above: new(0.1)}, []*results.Run{run})
	if v.Outcome != Inconclusive || !slices.Contains(v.Caveats(), results.AggregationNote) {
		t.Errorf("%s, with %q", v.Outcome, v.Caveats())
	}
}

func TestRunsOnOtherInputsAreOtherCases(t *testing.T) {
	runs := slices.Concat(seeds("lce", nil, 0.04, 0.04), seeds("lce", nil, 0.67, 0.67))
	for i, sum := range []string{"a", "a", "b", "b"} {
		runs[i].Config.TopoSHA256 = sum
	}
	v := judgeOne(experiment.Claim{Metric: "hit_ratio", Strategy: "lce", Above: new(0.6), Average: true}, runs)
	if v.Ours() != "between 4% ± 0 and 67% ± 0" || v.Cases[1].Label != "lce topo-sha256=b" {
		t.Errorf("%s, in %+v", v.Ours(), v.Cases)
	}
}

func timeline(hitRatios ...float64) (points []results.Point) {
	for i, hitRatio := range hitRatios {
		summary := metric.Summary{}.With(metric.Requests, 100).With(metric.HitRatio, hitRatio)
		points = append(points, results.Point{SoFar: uint64(100 * (i + 1)), Summary: summary})
	}
	return points
}

func TestAfterJudgesLateIntervals(t *testing.T) {
	run := &results.Run{Timeline: timeline(0, 0.1, 0.3, 0.2)}
	run.Config.Strategy, run.Config.Requests = "lce", 400
	v := judgeOne(experiment.Claim{Metric: "hit_ratio", Strategy: "lce", After: new(int64(200))}, []*results.Run{run})
	if v.Ours() != "30% → 20% (request 200 to 300 → 300 to 400)" {
		t.Errorf("%s, in %+v", v.Ours(), v.Cases)
	}
}

func TestCrossing(t *testing.T) {
	var m measurement
	m.metric = metric.HitRatio
	for want, own := range map[float64][]results.Point{
		275: timeline(0, 0.75, 0.375, 0.875),
		400: timeline(0, 0.1, 0.2, 0.3),
	} {
		if got := m.crossing(own, timeline(0.5, 0.5, 0.5, 0.5)); got != want {
			t.Errorf("they cross at %g, not %g", got, want)
		}
	}
}

func TestOnlyNoiseIsRoundedToZero(t *testing.T) {
	for x, want := range map[float64]string{0.00042: "0.0004", -0.003: "-0.003", 0.016: "0.02", -1e-15: "0"} {
		if got := rounded(x); got != want {
			t.Errorf("%g is shown as %s, not %s", x, got, want)
		}
	}
}
