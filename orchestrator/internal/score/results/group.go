package results

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// Group is the runs that differ only in their seed.
type Group struct {
	Label string
	// Scheme and Point are the strategy and the swept settings, each followed by whatever else tells
	// the group from another. An earlier release left such runs in a folder that it resumed.
	Scheme string
	Point  []experiment.Swept
	Runs   []*Run
}

// GroupBySeed gathers repetitions, in the order in which they first appear. It leaves out faulty runs.
func GroupBySeed(runs []*Run) []Group {
	var groups []Group
	var points, labels []string
	var ofPoints, ofSchemes [][]experiment.Swept
	at := map[string]int{}
	for _, run := range runs {
		if run.Faulty {
			continue
		}
		ofPoint, ofScheme := run.pointTraits(), run.schemeTraits()
		key := run.Experiment + "\x00" + run.Config.Strategy + "\x00" + join(ofPoint) + join(ofScheme)
		if _, seen := at[key]; !seen {
			at[key] = len(groups)
			groups = append(groups, Group{})
			points = append(points, experiment.Label(run.Experiment, "", run.Point))
			labels = append(labels, run.Label())
			ofPoints = append(ofPoints, ofPoint)
			ofSchemes = append(ofSchemes, ofScheme)
		}
		groups[at[key]].Runs = append(groups[at[key]].Runs, run)
	}
	ofPoints, ofSchemes = differences(points, ofPoints), differences(labels, ofSchemes)
	for i := range groups {
		g, run := &groups[i], groups[i].Runs[0]
		g.Scheme = experiment.Label("", run.Config.Strategy, ofSchemes[i])
		g.Point = slices.Concat(run.Point, ofPoints[i])
		g.Label = experiment.Label(run.Experiment, g.Scheme, g.Point)
	}
	return groups
}

// Setting names the group's experiment and point, whatever its strategy and policy. It is empty if there is only one.
func (g Group) Setting() string {
	var words []string
	for _, swept := range g.Point {
		if swept.Setting != "policy" {
			words = append(words, swept.Setting+"="+swept.Value)
		}
	}
	if name := g.Runs[0].Experiment; name != "" {
		words = slices.Insert(words, 0, name+output.When(len(words) > 0, ":"))
	}
	return output.OneLine(strings.Join(words, " "))
}

// Counted returns the runs that a mean is taken over: the whole ones, if there are any.
func (g Group) Counted() []*Run {
	if whole := slices.DeleteFunc(slices.Clone(g.Runs), func(r *Run) bool { return r.Partial }); len(whole) > 0 {
		return whole
	}
	return g.Runs
}

// Estimate averages a metric over the group's seeds.
func (g Group) Estimate(m *metric.Metric) Estimate {
	var values []float64
	for _, run := range g.Counted() {
		if value := run.Value(m); !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	return EstimateOver(g.Counted(), values)
}

// Measured reports whether the metric is known, and not 0, in any of the runs.
func Measured(m *metric.Metric, runs []*Run) bool {
	return slices.ContainsFunc(runs, func(r *Run) bool { return math.Abs(r.Value(m)) > 0 })
}

// Informative reports whether the metric says anything of these runs that its twin does not.
// The byte hit ratio, for one, only repeats the hit ratio unless contents have sizes.
func Informative(m *metric.Metric, runs []*Run) bool {
	const rounding = 1e-9
	differs := func(r *Run) bool { return math.Abs(r.Summary.Value(m)-r.Summary.Value(m.Twin)) > rounding }
	if m.Twin != nil {
		return slices.ContainsFunc(runs, differs)
	}
	return Measured(m, runs)
}

// Yardstick averages one of the yardsticks over the seeds. Unless all have it, it is of no runs.
// Placements with hindsight, as an earlier release made them, count only where there are no others.
func (g Group) Yardstick(pick func(*Yardsticks) float64) Estimate {
	var values []float64
	hindsight := Hindsight(g.Counted())
	for _, run := range g.Counted() {
		if run.Yardsticks == nil {
			return Estimate{}
		}
		value := pick(run.Yardsticks)
		if run.Yardsticks.ByTrueRates != hindsight && !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	return EstimateOver(g.Counted(), values)
}

// Hindsight reports whether these runs have static placements, and all of them knew the requests.
func Hindsight(runs []*Run) bool {
	return slices.ContainsFunc(runs, func(r *Run) bool { return r.Yardsticks != nil }) &&
		!slices.ContainsFunc(runs, func(r *Run) bool { return r.Yardsticks != nil && r.Yardsticks.ByTrueRates })
}

// AggregationNote goes wherever reduced_traffic is shown for runs with aggregated requests.
const AggregationNote = "reduced_traffic counts aggregated requests too, which need no cache; the hit ratio does not"

// Ceiling picks a yardstick.
func (y *Yardsticks) Ceiling() float64 { return y.CeilingHitRatio }

// StaticHits picks a yardstick.
func (y *Yardsticks) StaticHits() float64 { return y.StaticHitRatio }

// StaticHops picks a yardstick.
func (y *Yardsticks) StaticHops() float64 { return y.StaticHopReduction }

// BoundHops picks a yardstick. It is NaN where there is none.
func (y *Yardsticks) BoundHops() float64 { return cmp.Or(y.BoundHopReduction, math.NaN()) }
