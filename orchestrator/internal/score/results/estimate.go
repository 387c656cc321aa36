package results

import (
	"math"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a mean, and half the width of its 95% confidence interval. One run has no Margin.
type Estimate struct {
	Mean, Margin float64
	Runs         int
}

// NewEstimate uses Student's t, which suits the few seeds that a sweep has.
func NewEstimate(values []float64) Estimate {
	switch len(values) {
	case 0:
		return Estimate{}
	case 1:
		return Estimate{Mean: values[0], Runs: 1}
	}
	n := float64(len(values))
	mean, deviation := stat.MeanStdDev(values, nil)
	t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975)
	return Estimate{Mean: mean, Margin: t * deviation / math.Sqrt(n), Runs: len(values)}
}

// EstimateOver is NewEstimate for values, one for each seed, that come from these runs.
// If the seeds changed nothing in them, they count as one, and there is no interval.
func EstimateOver(runs []*Run, values []float64) Estimate {
	if len(values) > 1 && slices.Min(values) == slices.Max(values) && SeedsChangeNothing(runs) {
		values = values[:1]
	}
	return NewEstimate(values)
}

// decisiveCounts differ between two runs in which anything went otherwise.
var decisiveCounts = []*metric.Metric{
	metric.CacheHits, metric.OriginHits, metric.Aggregated, metric.Hops, metric.OriginHops,
	metric.Insertions, metric.Evictions, metric.LinkPackets,
}

// SeedsChangeNothing reports whether the runs replay a trace, and every repetition among them went as the first did.
// Generated requests always differ with the seed, even where their figures agree.
func SeedsChangeNothing(runs []*Run) bool {
	if slices.ContainsFunc(runs, func(r *Run) bool { return r.Config.Trace == "" }) {
		return false
	}
	for _, g := range GroupBySeed(runs) {
		for _, run := range g.Runs[1:] {
			if !sameCounts(g.Runs[0], run, decisiveCounts) {
				return false
			}
		}
	}
	return true
}

func sameCounts(a, b *Run, counts []*metric.Metric) bool {
	return !slices.ContainsFunc(counts, func(m *metric.Metric) bool { return a.Summary.Count(m) != b.Summary.Count(m) })
}

// Seeds is the number of the group's runs that count in a mean.
func (g Group) Seeds() int {
	runs := g.Counted()
	if SeedsChangeNothing(runs) {
		return 1
	}
	return len(runs)
}
