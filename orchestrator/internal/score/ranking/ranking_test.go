package ranking

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// saving makes a scheme's runs in a scenario, one for each seed.
func saving(scheme, scenario string, bySeed ...float64) (runs []*results.Run) {
	for seed, saved := range bySeed {
		run := &results.Run{Experiment: scenario}
		run.Summary = metric.Summary{}.With(metric.HopReduction, saved).With(metric.MeanHops, 1-saved)
		run.Config.Strategy = scheme
		run.Config.Seed = int64(seed)
		run.Config.Resolved = results.Resolved{Strategy: scheme, Oracle: scheme == "nrr"}
		runs = append(runs, run)
	}
	return runs
}

func league(rankBy string) *Table {
	file := &results.File{RankBy: rankBy}
	for _, runs := range [][]*results.Run{
		saving("a", "tree", 0.2, 0.4, 0.6), saving("b", "tree", 0.1, 0.2, 0.3),
		saving("nrr", "tree", 0.8, 0.8, 0.8), saving("once", "tree", 0.3, 0.3, 0.3),
		saving("a", "mesh", 0.3, 0.4, 0.5), saving("b", "mesh", 0.5, 0.5, 0.5), saving("nrr", "mesh", 0.5, 0.5, 0.5),
	} {
		file.Runs = append(file.Runs, runs...)
	}
	broken := saving("broken", "tree", 0)[0]
	broken.Partial, broken.Faulty, broken.Error = true, true, "broken.star:3: oops"
	file.Runs = append(file.Runs, broken)
	return Of(file)
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) < 1e-3) {
		t.Errorf("%s is %.4f, not %.4f", what, got, want)
	}
}

func TestARankingByHand(t *testing.T) {
	table := league("")
	for i, want := range []struct {
		name, remark      string
		rank              int
		mean, worst, lead float64
	}{
		{"nrr", "knows more than a router can", 0, 1.5, 1, 1.5},
		{"a", "", 1, 0.9, 0.8, (0.4/0.3 + 0.8) / 2},
		{"b", "", 2, 0.75, 0.5, (0.5 + 1.25) / 2},
		{"once", "in 1 of 2 scenarios", 0, 0.75, 0.75, 0.75},
		{"broken", "failed", 0, 0, 0, 0},
	} {
		got := table.Schemes[i]
		if got.Name != want.name || got.Remark != want.remark || got.Rank != want.rank {
			t.Fatalf("row %d is %+v, not %+v", i, got, want)
		}
		near(t, got.Name+"'s mean", got.Mean.Mean, want.mean)
		near(t, got.Name+"'s worst", got.Worst.Mean, want.worst)
		near(t, got.Name+"'s lead", got.Lead.Mean, want.lead)
	}
	// On the tree b has half of a's saving with every seed, however much that varies. On the mesh a's
	// shares are 0.6, 0.8 and 1, and Student's t for two degrees of freedom is 4.303.
	near(t, "b's margin on the tree", table.Schemes[2].Entries[0].Share.Margin, 0)
	near(t, "a's margin on the mesh", table.Schemes[1].Entries[1].Share.Margin, 4.303*0.2/math.Sqrt(3))
}

func TestACostIsRankedFromTheLeast(t *testing.T) {
	a := league("mean_hops").Schemes[1]
	near(t, "a's share on the mesh", a.Entries[1].Share.Mean, 0.5/0.6)
	if a.Name != "a" || a.WorstIn != "mesh" {
		t.Errorf("%+v", a)
	}
}

func TestOneScenarioIsRankedOnlyOnRequest(t *testing.T) {
	file := &results.File{Runs: append(saving("a", "", 0.2), saving("b", "", 0.1)...)}
	if Of(file) != nil {
		t.Error("it is ranked unasked")
	}
	file.RankBy = "hop_reduction"
	if Of(file) == nil {
		t.Error("it is not ranked")
	}
}

// ranks gives each row as "rank name", in order.
func ranks(table *Table) string {
	var rows []string
	for _, s := range table.Schemes {
		rows = append(rows, fmt.Sprint(s.Rank, " ", s.Name))
	}
	return strings.Join(rows, ", ")
}

func TestWhoFailsMoreRequestsThanLCEHasNoRank(t *testing.T) {
	outage := func(r *results.Run) { r.Config.Events = []string{"1s node n1 stop"} }
	loss := func(r *results.Run) {
		r.Config.Replay = "paced"
		r.Summary = r.Summary.With(metric.LostPackets, 1000)
	}
	for _, c := range []struct {
		name, other  string
		network      func(*results.Run)
		others, mine float64
		want         string
	}{
		{"one failure", "lce", func(*results.Run) {}, 0, 1, "1 lce, 0 mine"},
		{"both refuse", "lcd", func(*results.Run) {}, 5, 5, "1 sound, 0 mine, 0 lcd"},
		{"an outage for both", "lce", outage, 50, 50, "1 mine, 2 lce"},
		{"LCE fails more", "lce", outage, 50, 10, "1 mine, 2 lce"},
		{"an outage without LCE", "lcd", outage, 50, 51, "1 lcd, 0 mine"},
		{"chance", "lce", loss, 20, 30, "1 mine, 2 lce"},
		{"more than chance", "lce", loss, 20, 90, "1 lce, 0 mine"},
	} {
		runs := slices.Concat(saving(c.other, "", 0.2), saving("mine", "", 0.9))
		runs[0].Summary = runs[0].Summary.With(metric.Failed, c.others)
		runs[1].Summary = runs[1].Summary.With(metric.Failed, c.mine)
		if strings.Contains(c.want, "sound") {
			runs = append(runs, saving("sound", "", 0.1)...)
		}
		for _, run := range runs {
			c.network(run)
		}
		for _, rankBy := range []string{"hop_reduction", "mean_hops"} {
			table := Of(&results.File{RankBy: rankBy, Runs: runs})
			if got := ranks(table); got != c.want || table.Scenarios[0].Best.Rank != 1 {
				t.Errorf("%s, by %s: %s, not %s", c.name, rankBy, got, c.want)
			}
		}
	}
}

func TestASchemeThatWasSavedWithoutTheMetricHasNoRank(t *testing.T) {
	runs := slices.Concat(saving("old", "", 0.9, 0.9), saving("new", "", 0.2, 0.2))
	runs[0].Summary = runs[0].Summary.With(metric.HopReduction, math.NaN())
	if got := ranks(Of(&results.File{RankBy: "hop_reduction", Runs: runs})); got != "1 new, 0 old" {
		t.Error(got)
	}
}

func TestATunedSchemeHasOneRow(t *testing.T) {
	file := &results.File{
		Experiments: []experiment.Heading{
			{Name: "tree", Tuned: "prl:halflife=3"}, {Name: "mesh", Tuned: "prl:halflife=9"},
		},
		Runs: slices.Concat(saving("prl:halflife=3", "tree", 0.4), saving("prl:halflife=9", "mesh", 0.4),
			saving("prl:halflife=3", "mesh", 0.3), saving("prl", "tree", 0.1), saving("prl", "mesh", 0.1)),
	}
	if got := ranks(Of(file)); got != "1 prl, 2 prl:halflife=3, 3 prl (untuned)" {
		t.Error(got)
	}
}
