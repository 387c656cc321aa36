package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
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
		if c.Margin = strings.TrimSuffix(write(e.Margin), "%"); isShare && math.Abs(e.Mean) >= 0.01 {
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
	return output.When(slices.ContainsFunc(s.trials, func(t *trial) bool { return results.Hindsight(t.Counted()) }), ", with hindsight")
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
	column("Strategy", func(t *trial) cell { return cell{Text: t.series + remarks(t.Counted())} })
	for _, d := range s.dimensions {
		column(d.name, func(t *trial) cell { return cell{Text: d.of[t]} })
	}
	if severalFolders && !slices.Contains(t.Headings, "folder") {
		column("folder", func(t *trial) cell { return cell{Text: t.folder} })
	}
	t.Names = len(t.Headings)
	column("Seeds", func(t *trial) cell { return cell{Text: count(t.Seeds())} })
	for _, m := range s.tabulated() {
		column(s.metricTitle(m), func(t *trial) cell { return estimateCell(t.Estimate(m), m.Unit == metric.Share) })
		if m == metric.HitRatio && s.hasYardsticks() {
			column("Greedy static"+s.hindsight(), func(t *trial) cell { return estimateCell(t.Yardstick(staticHits.pick), true) })
			column("Infinite caches", func(t *trial) cell { return estimateCell(t.Yardstick(ceiling.pick), true) })
		}
		if m == metric.HopReduction && slices.ContainsFunc(trials, func(t *trial) bool { return t.Yardstick(boundHops.pick).Runs > 0 }) {
			column("Static bound", func(t *trial) cell { return estimateCell(t.Yardstick(boundHops.pick), true) })
		}
	}
	if len(trials) < len(s.trials) {
		t.Note = fmt.Sprintf("The first %s of %s rows; runs.csv has every run.", count(len(trials)), count(len(s.trials)))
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
	t := table{Headings: []string{"Router", "Role", "Links", "To origin", "Capacity", "Interests", "Hits", "Hit ratio", "Insertions", "Evictions"}, Names: 2}
	if len(order) > netmap.MaxDrawn {
		order = order[:busiest]
		t.Note = fmt.Sprintf("The %d busiest of %s routers; nodes.csv has them all.", busiest, count(len(nodes)))
	}
	for _, node := range order {
		r, name := &nodes[node], nodes[node].ID
		if r.Label != "" && r.Label != r.ID {
			name += " (" + r.Label + ")"
		}
		t.Rows = append(t.Rows, words(name, n.Roles[node].String(), count(n.Degree(node)), count(n.Distance[node]), capacity(r),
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
	t := &table{Headings: []string{"Links to the nearest origin", "Routers", "With Interests", "Interests", "Hit ratio", "Share of all hits", "Evictions"}, Names: 1}
	for _, ring := range n.Rings() {
		name := count(ring.Near)
		if ring.Far > ring.Near {
			name += " to " + count(ring.Far)
		}
		t.Rows = append(t.Rows, words(name, count(ring.Routers), count(ring.Asked), count(ring.Interests),
			share(ring.Hits, ring.Interests), share(ring.Hits, n.Run.Summary.Count(metric.CacheHits)), count(ring.Evictions)))
	}
	return t
}

type setting struct{ Name, Values string }

// settings lists the values that the study's runs had, but for those left empty.
func (s *study) settings() (chosen, defaults []setting) {
	runs := s.runs()
	add := func(name, preset string, value func(*results.Config) string) {
		const maxValues = 24
		values := distinct(runs, func(r *results.Run) string { return value(&r.Config) })
		switch entry := (setting{name, listed(values, maxValues, "; ")}); entry.Values {
		case "":
		case preset:
			defaults = append(defaults, entry)
		default:
			chosen = append(chosen, entry)
		}
	}
	// Routers are listed as the user chose them, or else as the topology or the trace did.
	routers := func(given, resolved []string) string {
		const maxIDs = 5
		return cmp.Or(listed(given, maxIDs, ", "), listed(resolved, maxIDs, ", "))
	}
	for i := range experiment.Options {
		switch o := &experiment.Options[i]; o.Name {
		case "topo":
			add(o.Name, "", func(c *results.Config) string { return cmp.Or(c.Resolved.Topo, c.Topo) })
		case "strategy":
			add(o.Name, "", func(c *results.Config) string { return cmp.Or(c.Resolved.Strategy, c.Strategy) })
		case "producers":
			add(o.Name, "", func(c *results.Config) string { return routers(c.Producers, c.Resolved.Producers) })
		case "gateways":
			add(o.Name, "", func(c *results.Config) string { return routers(c.Gateways, c.Resolved.Gateways) })
		case "consumers":
			add(o.Name, "", func(c *results.Config) string {
				if len(c.Resolved.Hosts) > 0 {
					return routers(c.Consumers, nil)
				}
				return routers(c.Consumers, c.Resolved.Consumers)
			})
		case "hosts":
			add(o.Name, "", func(c *results.Config) string { return routers(c.Hosts, c.Resolved.Hosts) })
		default:
			add(o.Name, output.When(!o.Defining, "%s", o.Default), func(c *results.Config) string { return o.Value(&c.Settings) })
		}
	}
	add("topo SHA-256", "", func(c *results.Config) string { return c.TopoSHA256 })
	add("trace SHA-256", "", func(c *results.Config) string { return c.TraceSHA256 })
	add("trace format SHA-256", "", func(c *results.Config) string { return c.TraceFormatSHA256 })
	add("placement SHA-256", "", func(c *results.Config) string { return c.PlacementSHA256 })
	return chosen, defaults
}

func listed(items []string, most int, between string) string {
	text := strings.Join(atMost(items, most), between)
	if len(items) > most {
		text += " and " + strconv.Itoa(len(items)-most) + " more"
	}
	return text
}
