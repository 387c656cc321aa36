package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/chart"
)

// plotEvents adds hits, failures and latency against time, for the points whose runs have events.
func (b *builder) plotEvents(sec *section, s *study, points []part) {
	for _, m := range []*metric.Metric{metric.HitRatio, metric.Failed, metric.LatencyMean} {
		if m == metric.LatencyMean && !results.Measured(m, s.runs()) {
			m = metric.PathDelay
		}
		if c := b.aroundEvents(points, m); c != nil {
			caption := c.YTitle + " in each interval, mean over seeds. Dashed lines mark the events"
			sec.Convergence = append(sec.Convergence, b.figure(c.Sheet, caption, s.Name, m.Name+"-around-events"))
		}
	}
}

// aroundEvents plots a metric against experiment time. It returns nil if no run has both events and a timeline.
func (b *builder) aroundEvents(points []part, m *metric.Metric) *chart.Chart {
	c := &chart.Chart{
		Kind: chart.Lines, XTitle: "Seconds since the warm-up", YTitle: m.Title(), Percent: m.Unit == metric.Share,
	}
	curve := func(runs []*results.Run) []chart.Point {
		return timeline(runs, m, func(p *results.Point) float64 { return p.Time })
	}
	for _, point := range points {
		events, before := eventsOf(point.trials[0].Counted()[0]), len(c.Panels)
		if len(events) == 0 {
			continue
		}
		b.addPanels(c, []part{point}, curve)
		if len(c.Panels) > before {
			c.Panels[before].Events = events
		}
	}
	if len(c.Panels) == 0 {
		return nil
	}
	return c
}

func eventsOf(run *results.Run) (events []chart.Tick) {
	for _, text := range run.Config.Events {
		words := strings.Fields(text)
		if len(words) == 0 {
			continue
		}
		if at, err := input.ParseDuration(words[0], input.NeedsUnit); err == nil {
			events = append(events, chart.Tick{X: at.Seconds(), Name: strings.Join(words[1:], " ")})
		}
	}
	slices.SortStableFunc(events, func(a, b chart.Tick) int { return cmp.Compare(a.X, b.X) })
	return events
}
