package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/chart"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/netmap"
)

// table has text in its first Names columns, and numbers in the others.
type table struct {
	Headings []string
	Names    int
	Rows     [][]cell
	Note     string
}

// cell is sorted by the number that its text begins with.
type cell struct{ Text, Margin string }

func words(texts ...string) (cells []cell) {
	for _, text := range texts {
		cells = append(cells, cell{Text: text})
	}
	return cells
}

func count[T int | uint64](n T) string { return chart.Number(float64(n)) }

func share(part, whole uint64) string {
	if whole == 0 {
		return ""
	}
	return chart.Percent(float64(part) / float64(whole))
}

func estimateCell(e results.Estimate, isShare bool) (c cell) {
	write := chart.Number
	if isShare {
		write = chart.Percent
	}
	if e.Runs > 0 {
		c.Text = write(e.Mean)
	}
	if e.Runs > 1 {
		if !isShare && math.Abs(e.Mean) >= 100 { // the mean is written without decimals
			e.Margin = math.Round(e.Margin)
		}
		c.Margin = strings.TrimSuffix(write(e.Margin), "%")
		if isShare && math.Abs(e.Mean) >= 0.01 {
			c.Margin = strconv.FormatFloat(100*e.Margin, 'f', 1, 64)
		}
	}
	return c
}

func (s *study) hasYardsticks() bool {
	return slices.ContainsFunc(s.trials, func(t *trial) bool { return t.Yardstick(ceiling.pick).Runs > 0 })
}

// hindsight is what follows the name of the static yardstick.
func (s *study) hindsight() string {
	used := slices.ContainsFunc(s.trials, func(t *trial) bool { return results.Hindsight(t.Counted()) })
	return output.When(used, ", with hindsight")
}

// metricTitle says where a metric counts more than caching.
func (s *study) metricTitle(m *metric.Metric) string {
	aggregated := m.CountsAggregation && results.Measured(metric.Aggregated, s.runs())
	return m.Title() + output.When(aggregated, ", aggregation included")
}

// tabulated lists the metrics of the summary: the headlines, those that claims name, and other notable ones.
func (s *study) tabulated() []*metric.Metric {
	main, further := s.metrics()
	return append(main, slices.DeleteFunc(further, func(m *metric.Metric) bool { return m.Shown == metric.Detail })...)
}

func (s *study) summary(maxTrials int, severalFolders bool) table {
	trials := atMost(s.trials, maxTrials)
	t := table{Rows: make([][]cell, len(trials))}
	column := func(heading string, value func(*trial) cell) {
		t.Headings = append(t.Headings, heading)
		for i, trial := range trials {
			t.Rows[i] = append(t.Rows[i], value(trial))
		}
	}
	yardstickColumn := func(heading string, y yardstick) {
		column(heading, func(t *trial) cell { return estimateCell(t.Yardstick(y.pick), true) })
	}
	column("Strategy", func(t *trial) cell { return cell{Text: t.series + remarks(t.Counted())} })
	for _, d := range s.dimensions {
		column(d.name, func(t *trial) cell { return cell{Text: d.of[t]} })
	}
	if severalFolders && !slices.Contains(t.Headings, "folder") {
		column("folder", func(t *trial) cell { return cell{Text: t.folder} })
	}
	t.Names = len(t.Headings)
	column("Seeds", func(t *trial) cell { return cell{Text: count(t.Seeds())} })
	hasBound := func(t *trial) bool { return t.Yardstick(boundHops.pick).Runs > 0 }
	for _, m := range s.tabulated() {
		column(s.metricTitle(m), func(t *trial) cell { return estimateCell(t.Estimate(m), m.Unit == metric.Share) })
		if m == metric.HitRatio && s.hasYardsticks() {
			yardstickColumn("Greedy static"+s.hindsight(), staticHits)
			yardstickColumn("Infinite caches", ceiling)
		}
		if m == metric.HopReduction && slices.ContainsFunc(trials, hasBound) {
			yardstickColumn("Static bound", boundHops)
		}
	}
	if len(trials) < len(s.trials) {
		t.Note = fmt.Sprintf("The first %s of %s rows; runs.csv has every run.",
			count(len(trials)), count(len(s.trials)))
	}
	return t
}

func remarks(runs []*results.Run) (text string) {
	if runs[0].Partial {
		text += " (partial)"
	}
	if runs[0].Config.Resolved.Oracle {
		text += " (oracle)"
	}
	if slices.ContainsFunc(runs, func(r *results.Run) bool { return !r.Fidelity.OK }) {
		text += " (did not keep up)"
	}
	return text
}

func routerTable(n *netmap.Network) table {
	const busiest = 200
	nodes := n.Run.Nodes
	order := make([]int, len(nodes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(nodes[b].Interests, nodes[a].Interests) })
	t := table{
		Headings: []string{
			"Router",
			"Role",
			"Links",
			"To origin",
			"Capacity",
			"Interests",
			"Hits",
			"Hit ratio",
			"Insertions",
			"Evictions",
		},
		Names: 2,
	}
	if len(order) > netmap.MaxDrawn {
		order = order[:busiest]
		t.Note = fmt.Sprintf("The %d busiest of %s routers; nodes.csv has them all.", busiest, count(len(nodes)))
	}
	for _, node := range order {
		r, name := &nodes[node], nodes[node].ID
		if r.Label != "" && r.Label != r.ID {
			name += " (" + r.Label + ")"
		}
		t.Rows = append(t.Rows, words(name, n.Roles[node].String(),
			count(n.Degree(node)), count(n.Distance[node]), capacity(r),
			count(r.Interests), count(r.Hits), share(r.Hits, r.Interests), count(r.Insertions), count(r.Evictions)))
	}
	return t
}

func capacity(r *results.Node) string {
	if r.CapacityBytes > 0 {
		return count(uint64(r.CapacityBytes)) + " B"
	}
	return count(r.Capacity)
}

func ringTable(n *netmap.Network) *table {
	t := &table{
		Headings: []string{
			"Links to the nearest origin",
			"Routers",
			"With Interests",
			"Interests",
			"Hit ratio",
			"Share of all hits",
			"Evictions",
		},
		Names: 1,
	}
	for _, ring := range n.Rings() {
		name := count(ring.Near)
		if ring.Far > ring.Near {
			name += " to " + count(ring.Far)
		}
		allHits := n.Run.Summary.Count(metric.CacheHits)
		t.Rows = append(t.Rows, words(name, count(ring.Routers), count(ring.WithInterests),
			count(ring.Interests),
			share(ring.Hits, ring.Interests), share(ring.Hits, allHits), count(ring.Evictions)))
	}
	return t
}

func listed(items []string, limit int, between string) string {
	text := strings.Join(atMost(items, limit), between)
	if len(items) > limit {
		text += " and " + strconv.Itoa(len(items)-limit) + " more"
	}
	return text
}
