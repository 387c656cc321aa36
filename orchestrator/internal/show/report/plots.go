package report

import (
	"cmp"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/chart"
)

// What one plot holds at most.
const (
	maxPanels = 12
	maxSeries = 28
	maxRows   = 40 // of a setting that is not a number
	maxSteps  = 120
)

type yardstick struct {
	name  string
	style int
	pick  func(*results.Yardsticks) float64
}

var (
	ceiling    = yardstick{"infinite caches", 0, (*results.Yardsticks).Ceiling}
	staticHits = yardstick{"greedy static", 1, (*results.Yardsticks).StaticHits}
	staticHops = yardstick{"greedy static", 1, (*results.Yardsticks).StaticHops}
	boundHops  = yardstick{"static bound", 0, (*results.Yardsticks).BoundHops}
)

func (s *study) runs() (runs []*results.Run) {
	for _, t := range s.trials {
		runs = append(runs, t.Runs...)
	}
	return runs
}

// transferHeadlines lead the report of runs that have them.
var transferHeadlines = []*metric.Metric{metric.DownloadMean, metric.Startup, metric.StallRatio, metric.Bitrate}

// metrics sorts what is worth a plot into what is shown at once, the headlines first, and the rest.
func (s *study) metrics() (main, further []*metric.Metric) {
	var claimed []*metric.Metric
	runs := s.runs()
	for _, m := range metric.All {
		switch {
		case !slices.ContainsFunc(runs, func(r *results.Run) bool { return r.Summary.Holds(m) }):
		case m.Shown == metric.Headline:
			main = append(main, m)
		case slices.Contains(s.claimed, m.Name), slices.Contains(transferHeadlines, m) && results.Measured(m, runs):
			claimed = append(claimed, m)
		case !m.Redundant && results.Informative(m, runs):
			further = append(further, m)
		}
	}
	return append(main, claimed...), further
}

// metricChart plots a metric against the study's axis, or by strategy if it has none.
func (b *builder) metricChart(s *study, m *metric.Metric, yardsticks ...yardstick) *chart.Chart {
	c := &chart.Chart{Kind: chart.Bars, YTitle: s.metricTitle(m), Percent: m.Unit == metric.Share}
	position := func(*trial) float64 { return 0 }
	if len(s.dimensions) > 0 {
		axis := s.dimensions[0]
		c.Kind = chart.Lines
		c.XTitle = axis.title
		c.Ticks = axis.ticks()
		position = func(t *trial) float64 { return axis.position(axis.of[t]) }
		if axis.numbers == nil {
			c.Kind, c.Ticks = chart.Dots, atMost(c.Ticks, maxRows)
		}
	}
	points := func(trials []*trial, estimate func(*trial) results.Estimate) (points []chart.Point) {
		for _, t := range trials {
			if e, x := estimate(t), position(t); e.Runs > 0 && (c.Kind != chart.Dots || x < maxRows) {
				points = append(points, chart.Point{X: x, Y: e.Mean, Margin: e.Margin})
			}
		}
		slices.SortStableFunc(points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
		return slices.CompactFunc(points, func(a, b chart.Point) bool { return a.X == b.X })
	}
	for _, part := range atMost(s.panels(), maxPanels) {
		panel := chart.Panel{Title: part.name}
		for _, series := range atMost(divide(part.trials, func(t *trial) string { return t.series }), maxSeries) {
			estimate := func(t *trial) results.Estimate { return t.Estimate(m) }
			drawn := b.series(series.name, points(series.trials, estimate))
			// The file of a plot travels without the report's notices.
			if slices.ContainsFunc(series.trials, func(t *trial) bool { return t.Counted()[0].Partial }) {
				drawn.Name += " (partial)"
			}
			if len(drawn.Points) > 0 { // an older run may lack the metric
				panel.Series = append(panel.Series, drawn)
			}
		}
		for _, y := range yardsticks {
			mean := func(t *trial) results.Estimate {
				e := t.Yardstick(y.pick)
				e.Margin = 0 // the table has it
				return e
			}
			if found := points(part.trials, mean); len(found) > 0 {
				panel.Series = append(panel.Series, chart.Series{
					Name: s.yardstickName(y), Style: y.style, Yardstick: true, Points: found,
				})
			}
		}
		if len(panel.Series) > 0 {
			c.Panels = append(c.Panels, panel)
		}
	}
	return c
}

func (s *study) yardstickName(y yardstick) string {
	if y.name == staticHits.name && s.hindsight() != "" {
		return "static" + s.hindsight()
	}
	return y.name
}

// series gives a strategy the same look throughout the report.
func (b *builder) series(name string, points []chart.Point) chart.Series {
	if _, known := b.styles[name]; !known {
		b.styles[name] = len(b.styles)
	}
	return chart.Series{Name: name, Style: b.styles[name], Points: points}
}

// convergence plots a metric over the run. It returns nil if no run has a timeline.
func (b *builder) convergence(points []part, m *metric.Metric) *chart.Chart {
	c := &chart.Chart{
		Kind: chart.Lines, XTitle: "Requests since the warm-up", YTitle: m.Title(), Percent: m.Unit == metric.Share,
	}
	return b.addPanels(c, points, func(runs []*results.Run) []chart.Point { return timeline(runs, m, requestsSoFar) })
}

// addPanels gives c a panel for each point, with a curve for each strategy. It returns nil if there is no curve.
func (b *builder) addPanels(c *chart.Chart, points []part, curve func([]*results.Run) []chart.Point) *chart.Chart {
	for _, point := range points {
		panel := chart.Panel{Title: point.name}
		for _, t := range atMost(point.trials, maxSeries) {
			if course := curve(t.Counted()); len(course) > 1 {
				panel.Series = append(panel.Series, b.series(t.series, course))
			}
		}
		if len(panel.Series) > 0 {
			c.Panels = append(c.Panels, panel)
		}
	}
	if len(c.Panels) == 0 {
		return nil
	}
	return c
}

func requestsSoFar(p *results.Point) float64 { return float64(p.SoFar) }

// timeline averages the seeds' intervals, and neighbouring ones where there are too many to draw.
// It gives no margins, which would bury the curves.
func timeline(runs []*results.Run, m *metric.Metric, position func(*results.Point) float64) (course []chart.Point) {
	shortest := slices.MinFunc(runs, func(a, b *results.Run) int { return len(a.Timeline) - len(b.Timeline) })
	steps := len(shortest.Timeline)
	for from, width := 0, (steps+maxSteps-1)/maxSteps; from < steps; from += width {
		var ends, values []float64
		for _, run := range runs {
			span := run.Timeline[from:min(from+width, steps)]
			var sum, weight float64
			for i := range span {
				requests := span[i].Summary.Value(cmp.Or(m.Weight, metric.Requests))
				sum += requests * span[i].Summary.Value(m)
				weight += requests
			}
			if weight > 0 { // an interval without requests has no ratio
				ends = append(ends, position(&span[len(span)-1]))
				values = append(values, sum/weight)
			}
		}
		if e := results.NewEstimate(values); e.Runs > 0 {
			course = append(course, chart.Point{X: results.NewEstimate(ends).Mean, Y: e.Mean})
		}
	}
	return course
}

func atMost[T any](items []T, n int) []T { return items[:min(len(items), n)] }
