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
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// Title is what the claim says, with the reading that was judged.
func (v *Verdict) Title() string { return v.Says + output.When(v.Reading != "", " [%s]", v.Reading) }

// Paper puts the claimed figure into words.
func (v *Verdict) Paper() string {
	switch {
	case v.Trend != "" && v.Above != nil:
		return "rises with " + v.Trend
	case v.Trend != "":
		return "falls with " + v.Trend
	}
	var parts []string
	if v.Min != nil && v.Max != nil {
		figure := v.figure(*v.Min)
		if *v.Max != *v.Min {
			figure += " to " + v.figure(*v.Max)
		}
		if v.Slack() > 0 {
			within := " (within " + v.gap(v.Slack()) + ")"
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

// Ours puts what was measured into words, each figure with its 95% interval. Cases that differ in one
// number alone stand in its order. Of others, it gives the lowest and the highest.
func (v *Verdict) Ours() string {
	switch {
	case len(v.Cases) == 0:
		return "no runs"
	case len(v.Cases) == 1:
		return v.Describe(v.Cases[0])
	case len(v.course.steps) > 0:
		return v.describeCourse(v.course)
	}
	byMean := func(a, b Case) int { return cmp.Compare(a.Mean, b.Mean) }
	lowest, highest := slices.MinFunc(v.Cases, byMean), slices.MaxFunc(v.Cases, byMean)
	if v.Trend != "" {
		return "a change of between " + v.describeChange(lowest) + " and " + v.describeChange(highest)
	}
	return "between " + v.Describe(lowest) + " and " + v.Describe(highest)
}

// Summary is the outcome, with a count of the findings where they differ.
func (v *Verdict) Summary() string {
	var counts []string
	for i, finding := range []Finding{Holds, Fails, Open} {
		n := v.count(finding)
		if n > 0 {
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
	add(v.Trend != "" && len(v.Cases) == 0, "a trend needs a sweep of "+v.Trend+", in values that differ by a number")
	noInterval := slices.ContainsFunc(v.Cases, func(c Case) bool { return c.Runs < 2 })
	repeated := slices.ContainsFunc(v.runs, func(r *results.Run) bool { return r.Config.Seed != v.runs[0].Config.Seed })
	add(noInterval && !repeated, "one seed gives no interval; add --repetitions 5")
	add(noInterval && repeated, "a case has no interval: it has one seed, or every seed replays the trace alike")
	add(slices.ContainsFunc(v.runs, func(r *results.Run) bool { return r.Config.Quick }),
		"the runs are quick ones; do not quote this")
	m, err := metric.Find(v.Metric)
	add(err == nil && m.CountsAggregation && results.Measured(metric.Aggregated, v.runs), results.AggregationNote)
	return all
}

// Describe puts one case into words.
func (v *Verdict) Describe(c Case) string {
	if v.Trend != "" {
		return v.describeCourse(c.course) + ", a change of " + v.describeChange(c)
	}
	return v.figure(c.Mean) + v.margin(c.Estimate)
}

func (v *Verdict) describeChange(c Case) string {
	return output.When(c.Mean > 0, "+") + v.gap(c.Mean) + v.margin(c.Estimate)
}

// describeCourse gives each step of a short course. Of a long one it gives the ends and the extremes.
func (v *Verdict) describeCourse(c course) string {
	const longest = 6
	estimates := make([]results.Estimate, len(c.steps))
	means := make([]float64, len(c.steps))
	for i, step := range c.steps {
		estimates[i] = step.estimate()
		means[i] = estimates[i].Mean
	}
	kept := []int{0, slices.Index(means, slices.Min(means)), slices.Index(means, slices.Max(means)), len(means) - 1}
	var figures, values []string
	for i, e := range estimates {
		if len(estimates) <= longest || slices.Contains(kept, i) {
			figures = append(figures, v.figure(e.Mean)+v.margin(e))
			values = append(values, c.steps[i].valueOf(c.setting))
		}
	}
	return fmt.Sprintf("%s (%s %s)", strings.Join(figures, " → "), c.setting, strings.Join(values, " → "))
}

func (v *Verdict) margin(e results.Estimate) string {
	if e.Runs < 2 {
		return ""
	}
	return " ± " + strings.TrimRightFunc(v.amount(e.Margin), func(r rune) bool { return !unicode.IsDigit(r) })
}

// figure has a sign where it is a gap between strategies.
func (v *Verdict) figure(x float64) string {
	if x > 0 && (v.Compare == experiment.Difference || v.Compare == experiment.Gain) {
		return "+" + v.amount(x)
	}
	return v.amount(x)
}

// gap words the distance between two amounts.
func (v *Verdict) gap(x float64) string { return strings.Replace(v.amount(x), "%", " points", 1) }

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

// rounded keeps a digit of a small figure, so that a narrow lead does not read as none.
func rounded(x float64) string {
	const noise = 1e-9
	size := math.Abs(x)
	scale := 10.0
	switch {
	case size >= 1000:
		scale = 1
	case size < 0.005 && size > noise:
		scale = math.Pow10(-int(math.Floor(math.Log10(size))))
	case size < 0.1:
		scale = 100
	}
	return strconv.FormatFloat(math.Round(x*scale)/scale+0, 'f', -1, 64) // adding 0 turns -0 into 0
}
