package ranking

import (
	"maps"
	"math"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// Share is a quotient of two means. Both met the same requests, so its interval is paired, seed by seed.
type Share struct {
	results.Estimate
	bySeed map[int64]float64
}

// withSeed returns the entry's run with this seed, or nil.
func (e *Entry) withSeed(seed int64) *results.Run {
	if at := slices.IndexFunc(e.Runs, func(r *results.Run) bool { return r.Config.Seed == seed }); at >= 0 {
		return e.Runs[at]
	}
	return nil
}

// share takes its interval from each seed's departure from the quotient (the delta method).
func (t *Table) share(own, other *Entry) Share {
	if t.Metric.Better == metric.Lower {
		own, other = other, own
	}
	type fraction struct{ numerator, denominator float64 }
	var sum fraction
	fractions := map[int64]fraction{}
	for _, run := range own.Runs {
		paired := other.withSeed(run.Config.Seed)
		if paired == nil {
			continue
		}
		f := fraction{run.Summary.Value(t.Metric), paired.Summary.Value(t.Metric)}
		if !math.IsNaN(f.numerator + f.denominator) {
			fractions[run.Config.Seed] = f
			sum.numerator += f.numerator
			sum.denominator += f.denominator
		}
	}
	quotient := sum.numerator / sum.denominator
	bySeed := map[int64]float64{}
	for seed, f := range fractions {
		if sum.denominator > 0 {
			bySeed[seed] = quotient + (f.numerator-quotient*f.denominator)*float64(len(fractions))/sum.denominator
		} else if sum.numerator == sum.denominator {
			bySeed[seed] = 1
		}
	}
	return Share{results.EstimateOver(slices.Concat(own.Runs, other.Runs), inOrder(bySeed)), bySeed}
}

func inOrder(bySeed map[int64]float64) (values []float64) {
	for _, seed := range slices.Sorted(maps.Keys(bySeed)) {
		values = append(values, bySeed[seed])
	}
	return values
}

// average is the mean of the shares, with the interval of the seeds that all of them have.
func average(shares []Share) results.Estimate {
	shares = slices.DeleteFunc(shares, func(s Share) bool { return s.Runs == 0 })
	bySeed, had, mean := map[int64]float64{}, map[int64]int{}, 0.0
	for _, share := range shares {
		mean += share.Mean / float64(len(shares))
		for seed, value := range share.bySeed {
			bySeed[seed] += value / float64(len(shares))
			had[seed]++
		}
	}
	maps.DeleteFunc(bySeed, func(seed int64, _ float64) bool { return had[seed] < len(shares) })
	if !slices.ContainsFunc(shares, func(s Share) bool { return s.Runs > 1 }) {
		clear(bySeed) // any seeds only repeat one run
	}
	common := results.NewEstimate(inOrder(bySeed))
	return results.Estimate{Mean: mean, Margin: common.Margin, Runs: max(common.Runs, min(1, len(shares)))}
}
