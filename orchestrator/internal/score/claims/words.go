package claims

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// Paper puts the claimed figure into words.
func (v *Verdict) Paper() string {
	var parts []string
	if v.Min != nil && v.Max != nil {
		figure := v.figure(*v.Min)
		if *v.Max != *v.Min {
			figure += " to " + v.figure(*v.Max)
		}
		if v.Slack() > 0 {
			within := " (within " + strings.Replace(v.amount(v.Slack()), "%", " points", 1) + ")"
			figure += strings.Replace(within, " 1 points", " 1 point", 1)
		}
		parts = append(parts, figure)
	}
	if v.Above != nil {
		parts = append(parts, "above "+v.figure(*v.Above))
	}
	if v.Below != nil {
		parts = append(parts, "below "+v.figure(*v.Below))
	}
	return strings.Join(parts, ", ")
}

// Ours puts the lowest and the highest case into words, each with its 95% interval.
func (v *Verdict) Ours() string {
	if len(v.Cases) == 0 {
		return "no runs"
	}
	byMean := func(a, b Case) int { return cmp.Compare(a.Mean, b.Mean) }
	ours := v.Describe(slices.MinFunc(v.Cases, byMean))
	if len(v.Cases) > 1 {
		ours += " to " + v.Describe(slices.MaxFunc(v.Cases, byMean))
	}
	return ours
}

// Summary is the outcome, with a count of the findings where they differ.
func (v *Verdict) Summary() string {
	var counts []string
	for i, finding := range []Finding{Holds, Fails, Open} {
		if n := v.count(finding); n > 0 {
			counts = append(counts, fmt.Sprint(n, " ", []string{"held", "failed", "open"}[i]))
		}
	}
	if len(counts) < 2 || v.Outcome == NotTestable {
		return string(v.Outcome)
	}
	return fmt.Sprintf("%s (%s)", v.Outcome, strings.Join(counts, ", "))
}

// RestsOn lists what the verdict depends on that its source did not give.
func (v *Verdict) RestsOn() []string {
	if slices.ContainsFunc(v.runs, (*results.Run).OnStandIn) {
		return append([]string{"a stand-in network"}, v.Assumes...)
	}
	return v.Assumes
}

// Caveats lists what must be known to read the verdict rightly.
func (v *Verdict) Caveats() (all []string) {
	add := func(so bool, text string) {
		if so {
			all = append(all, text)
		}
	}
	add(v.Untestable != "", "not testable: "+v.Untestable)
	add(len(v.RestsOn()) > 0, "rests on: "+strings.Join(v.RestsOn(), "; "))
	add(slices.ContainsFunc(v.Cases, func(c Case) bool { return c.Runs < 2 }), "one seed gives no interval; add --repetitions 5")
	add(slices.ContainsFunc(v.runs, func(r *results.Run) bool { return r.Config.Quick }), "the runs are quick ones; do not quote this")
	m, err := metric.Find(v.Metric)
	add(err == nil && m.CountsAggregation && results.Measured(metric.Aggregated, v.runs), results.AggregationNote)
	return all
}

// Describe puts one case into words.
func (v *Verdict) Describe(c Case) string {
	if c.Runs < 2 {
		return v.figure(c.Mean)
	}
	return v.figure(c.Mean) + " ± " + strings.TrimRightFunc(v.amount(c.Margin), func(r rune) bool { return !unicode.IsDigit(r) })
}

// figure has a sign where it is a gap between strategies.
func (v *Verdict) figure(x float64) string {
	if x > 0 && (v.Compare == experiment.Difference || v.Compare == experiment.Gain) {
		return "+" + v.amount(x)
	}
	return v.amount(x)
}

func (v *Verdict) amount(x float64) string {
	m, err := metric.Find(v.Metric)
	isShare := err == nil && m.Unit == metric.Share
	switch {
	case v.Compare == experiment.Crossing:
		return rounded(x) + " requests"
	case isShare && v.Compare == experiment.Difference:
		return rounded(100*x) + " points"
	case isShare || v.Compare == experiment.Gain || v.Compare == experiment.Ratio:
		return rounded(100*x) + "%"
	}
	return rounded(x)
}

func rounded(x float64) string {
	scale := 10.0
	if math.Abs(x) >= 1000 {
		scale = 1
	} else if math.Abs(x) < 0.1 {
		scale = 100
	}
	return strconv.FormatFloat(math.Round(x*scale)/scale+0, 'f', -1, 64) // adding 0 turns -0 into 0
}
