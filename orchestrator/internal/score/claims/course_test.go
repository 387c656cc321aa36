package claims

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

func rises(setting string) experiment.Claim {
	return experiment.Claim{Metric: "hit_ratio", Strategy: "lce", Trend: setting, Above: new(0.0)}
}

func TestATrendFollowsTheValuesAndNotTheSweep(t *testing.T) {
	for setting, values := range map[string][2]string{
		"cache": {"9", "10"},
		"delay": {"500ms", "1s"},
		"topo":  {"kary:k=2,depth=3", "kary:k=2,depth=10"},
	} {
		low, high := seeds("lce", at(setting, values[0]), 0.3, 0.5), seeds("lce", at(setting, values[1]), 0.2, 0.4)
		for _, runs := range [][]*results.Run{slices.Concat(low, high), slices.Concat(high, low)} {
			v := judgeOne(rises(setting), runs)
			if v.Outcome != NotReproduced || math.Abs(v.Cases[0].Mean+0.1) > 1e-9 {
				t.Errorf("%s: a fall of 10 points is %s: %s", setting, v.Outcome, v.Ours())
			}
		}
	}
}

func TestCacheSizesInSeveralUnitsGoByWhatTheyHold(t *testing.T) {
	share, items := seeds("lce", at("cache", "10%"), 0.5, 0.5), seeds("lce", at("cache", "20"), 0.1, 0.1)
	for i := range share {
		share[i].Nodes = []results.Node{{Capacity: 1000}}
		items[i].Nodes = []results.Node{{Capacity: 20}}
	}
	if v := judgeOne(rises("cache"), slices.Concat(share, items)); v.Outcome != Reproduced {
		t.Errorf("%s: %s", v.Outcome, v.Ours())
	}
}

func TestATrendIsPairedBySeedAndHasACaseForEachOtherPoint(t *testing.T) {
	point := func(topo, cache string) []experiment.Swept {
		return slices.Concat(at("topo", topo), at("cache", cache))
	}
	v := judgeOne(rises("cache"), slices.Concat(
		seeds("lce", point("att", "5"), 0.10, 0.20, 0.30),
		seeds("lce", point("att", "9"), 0.14, 0.25, 0.36), // the seeds differ by far more than the sizes
		seeds("lce", point("geant", "5"), 0.5, 0.5, 0.5),
		seeds("lce", point("geant", "9"), 0.4, 0.4, 0.4),
	))
	const want = "partly (1 held, 1 failed): a change of between -10 points ± 0 and +5 points ± 2.5"
	if got := v.Summary() + ": " + v.Ours(); got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

func TestValuesWithNoOrderHaveNoTrend(t *testing.T) {
	runs := slices.Concat(seeds("lce", at("topo", "att"), 0.1, 0.1), seeds("lce", at("topo", "geant"), 0.2, 0.2))
	for _, setting := range []string{"topo", "cache"} {
		if v := judgeOne(rises(setting), runs); v.Outcome != NotMeasured || len(v.Caveats()) == 0 {
			t.Errorf("%s: %s, with %q", setting, v.Outcome, v.Caveats())
		}
	}
}

func TestALongCourseKeepsItsEndsAndExtremes(t *testing.T) {
	var runs []*results.Run
	for i, hitRatio := range []float64{0.3, 0.4, 0.9, 0.5, 0.1, 0.2, 0.4, 0.6} {
		runs = append(runs, seeds("lce", at("cache", fmt.Sprint(i)), hitRatio)...)
	}
	v := judgeOne(experiment.Claim{Metric: "hit_ratio", Strategy: "lce"}, runs)
	if got := v.Ours(); got != "30% → 90% → 10% → 60% (cache 0 → 2 → 4 → 7)" {
		t.Error(got)
	}
}
