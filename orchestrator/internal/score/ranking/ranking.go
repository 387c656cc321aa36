// Package ranking orders the schemes of a sweep by how near each comes to the best, scenario by scenario.
package ranking

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// DefaultMetric is what schemes are ranked by unless another is asked for.
var DefaultMetric = metric.HopReduction

// Table is a ranking.
type Table struct {
	Metric    *metric.Metric
	Scenarios []Scenario
	Schemes   []*Scheme // the best first
}

// Scenario is an experiment at one point of its sweep.
type Scenario struct {
	Name string
	Best *Scheme
}

// Scheme is a strategy with its policy.
type Scheme struct {
	Name string
	// Rank counts from 1. It is 0 for a scheme that does not compete, and Remark then says why.
	Rank   int
	Remark string
	Error  string // of its first run that failed
	// Entries is by scenario, and nil where the scheme did not run.
	Entries []*Entry
	// These sum up the entries' shares.
	Mean, Worst, Lead results.Estimate
	WorstIn           string

	informed bool // it knows more than a router can
	tier     int  // those that ran everywhere come first, and those that failed last
}

// Entry is a scheme in one scenario.
type Entry struct {
	results.Group
	Value results.Estimate
	// Share is of the best scheme's value, and Lead of the best other's. For a cost, the quotient is turned over.
	Share, Lead Share
}

// Share is a quotient of two means. Both met the same requests, so its interval is paired, seed by seed.
type Share struct {
	results.Estimate
	bySeed map[int64]float64
}

// Of ranks the schemes of a file. It is nil where there is nothing to rank: unless the file asks for a ranking,
// that takes two scenarios, and two schemes that ran in all of them.
func Of(file *results.File) *Table {
	by, err := metric.Find(cmp.Or(file.RankBy, DefaultMetric.Name))
	if err != nil || file.IsShard() {
		return nil
	}
	t := &Table{Metric: by}
	t.enter(file.Runs)
	for scenario := len(t.Scenarios) - 1; scenario >= 0; scenario-- {
		if !t.compare(scenario) {
			t.drop(scenario)
		}
	}
	for _, s := range t.Schemes {
		s.sumUp(t)
	}
	slices.SortStableFunc(t.Schemes, func(a, b *Scheme) int {
		return cmp.Or(cmp.Compare(a.tier, b.tier), cmp.Compare(b.Mean.Mean, a.Mean.Mean))
	})
	ranked := 0
	for _, s := range t.Schemes {
		if s.Remark == "" {
			ranked++
			s.Rank = ranked
		}
	}
	if len(t.Scenarios) == 0 || file.RankBy == "" && (len(t.Scenarios) < 2 || ranked < 2) {
		return nil
	}
	return t
}

func nameOf(scheme string, point []experiment.Swept) string {
	return experiment.Label("", scheme, slices.DeleteFunc(slices.Clone(point), func(s experiment.Swept) bool { return s.Setting != "policy" }))
}

func (t *Table) enter(runs []*results.Run) {
	schemes, scenarios := map[string]*Scheme{}, map[string]int{}
	scheme := func(name string) *Scheme {
		if schemes[name] == nil {
			schemes[name] = &Scheme{Name: name, Entries: make([]*Entry, len(t.Scenarios))}
			t.Schemes = append(t.Schemes, schemes[name])
		}
		return schemes[name]
	}
	groups := results.GroupBySeed(slices.DeleteFunc(slices.Clone(runs), func(r *results.Run) bool { return r.Partial }))
	for _, g := range groups {
		if _, seen := scenarios[g.Setting()]; !seen {
			scenarios[g.Setting()], t.Scenarios = len(t.Scenarios), append(t.Scenarios, Scenario{Name: cmp.Or(g.Setting(), "all")})
		}
	}
	for _, g := range groups {
		s, config := scheme(nameOf(g.Scheme, g.Point)), &g.Runs[0].Config
		if s.informed = config.Resolved.Oracle || config.Resolved.Strategy == "static"; g.Estimate(t.Metric).Runs > 0 {
			s.Entries[scenarios[g.Setting()]] = &Entry{Group: g, Value: g.Estimate(t.Metric)}
		}
	}
	for _, run := range runs {
		if run.Faulty {
			s := scheme(nameOf(run.Config.Strategy, run.Point))
			s.Error = cmp.Or(s.Error, run.Error)
		}
	}
}

// best finds the best scheme of a scenario that competes, but for one.
func (t *Table) best(scenario int, except *Scheme) (best *Scheme) {
	for _, s := range t.Schemes {
		if e := s.Entries[scenario]; e != nil && s != except && !s.informed && s.Error == "" {
			if best == nil || t.Metric.Beats(e.Value.Mean, best.Entries[scenario].Value.Mean) {
				best = s
			}
		}
	}
	return best
}

// compare reports false for a scenario that has no best to be measured by.
func (t *Table) compare(scenario int) bool {
	best := t.best(scenario, nil)
	if best == nil || t.Metric.Better == metric.Higher && best.Entries[scenario].Value.Mean <= 0 {
		return false
	}
	t.Scenarios[scenario].Best = best
	for _, s := range t.Schemes {
		if e := s.Entries[scenario]; e != nil {
			if e.Share = t.share(e, best.Entries[scenario]); s != best {
				e.Lead = e.Share
			} else if second := t.best(scenario, s); second != nil {
				e.Lead = t.share(e, second.Entries[scenario])
			}
		}
	}
	return true
}

func (t *Table) drop(scenario int) {
	t.Scenarios = slices.Delete(t.Scenarios, scenario, scenario+1)
	for _, s := range t.Schemes {
		s.Entries = slices.Delete(s.Entries, scenario, scenario+1)
	}
}

// share takes its interval from each seed's departure from the quotient (the delta method).
func (t *Table) share(own, other *Entry) Share {
	if t.Metric.Better == metric.Lower {
		own, other = other, own
	}
	type pair struct{ above, below float64 }
	pairs, sum := map[int64]pair{}, pair{}
	for _, run := range own.Runs {
		if at := slices.IndexFunc(other.Runs, func(r *results.Run) bool { return r.Config.Seed == run.Config.Seed }); at >= 0 {
			if p := (pair{run.Summary.Value(t.Metric), other.Runs[at].Summary.Value(t.Metric)}); !math.IsNaN(p.above + p.below) {
				pairs[run.Config.Seed], sum = p, pair{sum.above + p.above, sum.below + p.below}
			}
		}
	}
	bySeed := map[int64]float64{}
	for seed, p := range pairs {
		if quotient := sum.above / sum.below; sum.below > 0 {
			bySeed[seed] = quotient + (p.above-quotient*p.below)*float64(len(pairs))/sum.below
		} else if sum.above == sum.below {
			bySeed[seed] = 1
		}
	}
	return newShare(bySeed)
}

func newShare(bySeed map[int64]float64) Share {
	var values []float64
	for _, seed := range slices.Sorted(maps.Keys(bySeed)) {
		values = append(values, bySeed[seed])
	}
	return Share{results.NewEstimate(values), bySeed}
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
	common := newShare(bySeed)
	return results.Estimate{Mean: mean, Margin: common.Margin, Runs: max(common.Runs, min(1, len(shares)))}
}

func (s *Scheme) sumUp(t *Table) {
	var shares, leads []Share
	for scenario, e := range s.Entries {
		if e == nil || e.Share.Runs == 0 {
			continue
		}
		if shares, leads = append(shares, e.Share), append(leads, e.Lead); s.Worst.Runs == 0 || e.Share.Mean < s.Worst.Mean {
			s.Worst, s.WorstIn = e.Share.Estimate, t.Scenarios[scenario].Name
		}
	}
	switch ran := len(shares); {
	case s.Error != "":
		s.Remark, s.tier = "failed", 2
	case ran < len(t.Scenarios):
		s.Remark, s.tier = fmt.Sprintf("in %d of %d scenarios", ran, len(t.Scenarios)), 1
	case s.informed:
		s.Remark = "knows more than a router can"
	}
	s.Mean, s.Lead = average(shares), average(leads)
}

// Average is a metric's mean over the scheme's scenarios, with no interval.
func (s *Scheme) Average(m *metric.Metric) results.Estimate {
	var means []float64
	for _, e := range s.Entries {
		if e != nil && e.Estimate(m).Runs > 0 {
			means = append(means, e.Estimate(m).Mean)
		}
	}
	return results.Estimate{Mean: results.NewEstimate(means).Mean, Runs: min(1, len(means))}
}

// ControlShare is the share of the bytes on links that were control traffic.
func (s *Scheme) ControlShare() float64 {
	return s.Average(metric.ControlBytes).Mean / max(1, s.Average(metric.LinkBytes).Mean)
}

// Everywhere reports whether the scheme ran in every scenario, and never failed.
func (s *Scheme) Everywhere() bool { return s.tier == 0 }
