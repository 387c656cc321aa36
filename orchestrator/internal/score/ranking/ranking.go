// Package ranking orders the schemes of a sweep by how near each comes to the best, scenario by scenario.
package ranking

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// DefaultMetric is what schemes are ranked by unless another is asked for.
var DefaultMetric = metric.HopReduction

// Means that differ by less than this are equal, and share a rank.
const rounding = 1e-9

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
	Tied int // the other schemes that are as good as Best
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

	tier tier
}

// tier orders the rows of a table before their means do.
type tier int

const (
	complete     tier = iota
	incomplete        // missing from a scenario
	incomparable      // its figures do not mean what the others' do
	faulty
)

// Entry is a scheme in one scenario.
type Entry struct {
	results.Group
	Value results.Estimate
	// Share is of the best scheme's value, and Lead of the best other's. For a cost, the quotient is turned over.
	Share, Lead Share
}

// Of ranks the schemes of a file. It is nil where there is nothing to rank: unless the file asks for a ranking,
// that takes two scenarios, and two schemes that ran in all of them.
func Of(file *results.File) *Table {
	by, err := metric.Find(cmp.Or(file.RankBy, DefaultMetric.Name))
	if err != nil || file.IsShard() {
		return nil
	}
	t := &Table{Metric: by}
	t.enter(file)
	t.disqualify()
	for scenario := len(t.Scenarios) - 1; scenario >= 0; scenario-- {
		if !t.compare(scenario) {
			t.drop(scenario)
		}
	}
	everywhere := 0
	for _, s := range t.Schemes {
		s.sumUp(t)
		if s.Remark == "" || s.tier == incomparable && !slices.Contains(s.Entries, nil) {
			everywhere++
		}
	}
	if len(t.Scenarios) == 0 || file.RankBy == "" && (len(t.Scenarios) < 2 || everywhere < 2) {
		return nil
	}
	t.order()
	return t
}

// order sorts the schemes and numbers those that compete. Two that share the first rank are followed by the third.
func (t *Table) order() {
	slices.SortStableFunc(t.Schemes, func(a, b *Scheme) int {
		return cmp.Or(cmp.Compare(a.tier, b.tier), cmp.Compare(b.Mean.Mean, a.Mean.Mean))
	})
	var previous *Scheme
	ranked := 0
	for _, s := range t.Schemes {
		if s.Remark != "" {
			continue
		}
		ranked++
		s.Rank = ranked
		if previous != nil && math.Abs(previous.Mean.Mean-s.Mean.Mean) < rounding {
			s.Rank = previous.Rank
		}
		previous = s
	}
}

// competitors returns the schemes that may be the best of a scenario.
func (t *Table) competitors(scenario int) []*Scheme {
	excluded := func(s *Scheme) bool { return s.Entries[scenario] == nil || s.Remark != "" }
	return slices.DeleteFunc(slices.Clone(t.Schemes), excluded)
}

// best finds the best competitor of a scenario, but for one.
func (t *Table) best(scenario int, except *Scheme) (best *Scheme) {
	for _, s := range t.competitors(scenario) {
		if s == except {
			continue
		}
		if best == nil || t.Metric.Beats(s.Entries[scenario].Value.Mean, best.Entries[scenario].Value.Mean) {
			best = s
		}
	}
	return best
}

// compare reports false for a scenario that has no best to be measured by.
func (t *Table) compare(scenario int) bool {
	best := t.best(scenario, nil)
	if best == nil {
		return false
	}
	top := best.Entries[scenario]
	if t.Metric.Better == metric.Higher && top.Value.Mean <= 0 {
		return false
	}
	t.Scenarios[scenario].Best = best
	for _, s := range t.Schemes {
		if e := s.Entries[scenario]; e != nil {
			e.Share = t.share(e, top)
			e.Lead = e.Share
		}
	}
	for _, s := range t.competitors(scenario) {
		if s != best && s.Entries[scenario].Value.Mean == top.Value.Mean {
			t.Scenarios[scenario].Tied++
		}
	}
	top.Lead = Share{}
	if second := t.best(scenario, best); second != nil {
		top.Lead = t.share(top, second.Entries[scenario])
	}
	return true
}

func (t *Table) drop(scenario int) {
	t.Scenarios = slices.Delete(t.Scenarios, scenario, scenario+1)
	for _, s := range t.Schemes {
		s.Entries = slices.Delete(s.Entries, scenario, scenario+1)
	}
}

func (s *Scheme) sumUp(t *Table) {
	var shares, leads []Share
	for scenario, e := range s.Entries {
		if e == nil || e.Share.Runs == 0 {
			continue
		}
		shares = append(shares, e.Share)
		leads = append(leads, e.Lead)
		if s.Worst.Runs == 0 || e.Share.Mean < s.Worst.Mean {
			s.Worst = e.Share.Estimate
			s.WorstIn = t.Scenarios[scenario].Name
		}
	}
	if s.tier == complete && len(shares) < len(t.Scenarios) {
		s.exclude(incomplete, fmt.Sprintf("in %d of %d scenarios", len(shares), len(t.Scenarios)))
	}
	s.Mean = average(shares)
	s.Lead = average(leads)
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

// Beside lists the metrics whose means a table shows beside the shares.
// Hops saved is what papers report, so it stands beside a ranking by traffic.
func (t *Table) Beside() []*metric.Metric {
	if t.Metric == metric.LinkByteReduction {
		return []*metric.Metric{metric.LinkByteReduction, metric.HopReduction}
	}
	return nil
}

// Comparable reports whether the scheme's means can be set beside the others':
// it ran in every scenario, and served its requests.
func (s *Scheme) Comparable() bool { return s.tier == complete }

// Label is the name, for a table or plot that has no column of ranks.
func (s *Scheme) Label() string {
	if s.Rank == 0 {
		return s.Name + " (no rank)"
	}
	return s.Name
}
