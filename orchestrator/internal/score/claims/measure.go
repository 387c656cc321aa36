package claims

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// series holds a case's values by seed. An average over points has several for each.
type series struct {
	schemes string // as in "lcd against lce"
	point   []experiment.Swept
	bySeed  map[int64][]float64
	runs    []*results.Run
}

func (s *series) label() string { return experiment.Label("", s.schemes, s.point) }

// estimate leaves out a seed that lacks some of the points, since its mean would be of other runs.
func (s *series) estimate() results.Estimate {
	points := 0
	for _, values := range s.bySeed {
		points = max(points, len(values))
	}
	var means []float64
	for _, seed := range slices.Sorted(maps.Keys(s.bySeed)) {
		values := s.bySeed[seed]
		if len(values) == points {
			means = append(means, results.NewEstimate(values).Mean)
		}
	}
	return results.EstimateOver(s.runs, means)
}

type measurement struct {
	claim  *experiment.Claim
	metric *metric.Metric
	all    []*series
}

func measure(c *experiment.Claim, groups []results.Group) []*series {
	claimed, err := metric.Find(c.Metric)
	if err != nil {
		return nil // it is of a later release
	}
	groups = slices.DeleteFunc(slices.Clone(groups), func(g results.Group) bool {
		run := g.Runs[0]
		return !c.Covers(run.Experiment, run.Point, &run.Config.Settings)
	})
	type place struct{ strategy, point string }
	at := map[place][]results.Group{}
	for _, g := range groups {
		here := place{g.Runs[0].Config.Strategy, experiment.Label("", "", g.Point)}
		at[here] = append(at[here], g)
	}
	m := measurement{claim: c, metric: claimed}
	own := plainName(c.Strategy, groups)
	for _, g := range groups {
		if g.Runs[0].Config.Strategy != own {
			continue
		}
		if len(c.Versus) == 0 {
			for _, run := range g.Runs {
				m.judge(g.Scheme, g, run, run)
			}
		}
		for _, name := range c.Versus {
			for _, rival := range at[place{plainName(name, groups), experiment.Label("", "", g.Point)}] {
				m.pair(g, rival)
			}
		}
	}
	return m.all
}

// pair compares strategies seed by seed: they met the same requests, so the interval is of the gap itself.
func (m *measurement) pair(own, rival results.Group) {
	bySeed := map[int64]*results.Run{}
	for _, run := range rival.Runs {
		bySeed[run.Config.Seed] = run
	}
	for _, run := range own.Runs {
		other := bySeed[run.Config.Seed]
		if other != nil {
			m.judge(own.Scheme+" against "+rival.Scheme, own, run, other)
		}
	}
}

// intervalSetting stands in a case's point for the interval of the timeline that it is about.
const intervalSetting = "request"

// judge adds the values of one seed. Without a rival, the run stands in for it.
func (m *measurement) judge(schemes string, g results.Group, run, rival *results.Run) {
	c := m.claim
	point := g.Point
	if c.Average {
		point = point[len(g.Runs[0].Point):] // the sweep is averaged over, but nothing else
	}
	switch {
	case m.metric.Timed && !run.Config.Paced(): // such times are the machine's
	case c.Compare == experiment.Crossing:
		m.add(schemes, point, m.crossing(run.Timeline, rival.Timeline), run, rival)
	case c.After == nil:
		m.add(schemes, point, m.compare(run.Summary, rival.Summary), run, rival)
	case len(run.Timeline) == len(rival.Timeline):
		sent := func(intervals int) int64 { return run.Config.Requests * int64(intervals) / int64(len(run.Timeline)) }
		for i := range run.Timeline {
			if sent(i) < *c.After {
				continue
			}
			when := point
			if !c.Average {
				span := fmt.Sprintf("%d to %d", sent(i), sent(i+1))
				when = append(slices.Clip(point), experiment.Swept{Setting: intervalSetting, Value: span})
			}
			m.add(schemes, when, m.compare(run.Timeline[i].Summary, rival.Timeline[i].Summary), run, rival)
		}
	}
}

func (m *measurement) add(schemes string, point []experiment.Swept, value float64, runs ...*results.Run) {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return
	}
	at := slices.IndexFunc(m.all, func(s *series) bool { return s.schemes == schemes && slices.Equal(s.point, point) })
	if at < 0 {
		at = len(m.all)
		m.all = append(m.all, &series{schemes: schemes, point: point, bySeed: map[int64][]float64{}})
	}
	s := m.all[at]
	seed := runs[0].Config.Seed
	s.bySeed[seed] = append(s.bySeed[seed], value)
	s.runs = append(s.runs, runs...)
}

func plainName(text string, groups []results.Group) string {
	// A script's label has folders only where it needs them.
	for rest, more := filepath.ToSlash(text), true; more; _, rest, more = strings.Cut(rest, "/") {
		if slices.ContainsFunc(groups, func(g results.Group) bool { return g.Runs[0].Config.Strategy == rest }) {
			return rest
		}
	}
	label, err := scenario.StrategyLabel(text)
	if err != nil {
		return text // of a scheme that this build does not have
	}
	return label
}

func (m *measurement) compare(own, rival metric.Summary) float64 {
	a, b := own.Value(m.metric), rival.Value(m.metric)
	switch m.claim.Compare {
	case experiment.Difference:
		return a - b
	case experiment.Gain:
		return a/b - 1
	case experiment.Ratio:
		return a / b
	}
	return a
}

// crossing is the number of requests at which two timelines last change places. Where they never
// do it is their length, the least that it could be.
func (m *measurement) crossing(a, b []results.Point) float64 {
	if len(a) != len(b) || len(a) < 2 {
		return math.NaN()
	}
	gap := func(i int) float64 { return a[i].Summary.Value(m.metric) - b[i].Summary.Value(m.metric) }
	middle := func(i int) float64 { return float64(a[i].SoFar) - a[i].Summary.Value(metric.Requests)/2 }
	for i := len(a) - 1; i > 0; i-- {
		before, after := gap(i-1), gap(i)
		if (before < 0) != (after < 0) {
			return middle(i-1) + (middle(i)-middle(i-1))*before/(before-after)
		}
	}
	return float64(a[len(a)-1].SoFar)
}
