package results

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

func runID(run *Run) []cell { return []cell{{"run", run.ID}} }

func runNames(run *Run) []cell {
	return append(runID(run),
		text("label", run.Label()), text("strategy", run.Config.Strategy), count("seed", uint64(run.Config.Seed)))
}

func runRow(run *Run, emit func(...cell)) {
	c := &run.Config
	emit(slices.Concat(metricCells(run, run.Summary), settingCells(c), yardstickCells(run), capacityCells(run), []cell{
		text("experiment", run.Experiment),
		text("notes", strings.Join(run.Notes, "; ")),
		prose("error", run.Error),
		boolean("partial", run.Partial),
		boolean("faulty", run.Faulty),
		boolean("quick", c.Quick),
		boolean("oracle", c.Resolved.Oracle),
		boolean("fidelity_ok", run.Fidelity.OK),
		amount("achieved_rate", run.Fidelity.AchievedRate),
		amount("setup_s", run.Timing.Setup),
		amount("replay_s", run.Timing.Replay),
		amount("teardown_s", run.Timing.Teardown),
		text("topo_sha256", c.TopoSHA256),
		text("trace_sha256", c.TraceSHA256),
		text("strategy_sha256", c.StrategySHA256),
		text("policy_sha256", c.PolicySHA256),
		text("placement_sha256", c.PlacementSHA256),
	})...)
}

func metricCells(run *Run, summary metric.Summary) []cell {
	// The simulator's clock stands still unless the run is paced.
	timeless := !run.Config.Capabilities().Real && !run.Config.Paced()
	cells := make([]cell, len(metric.All))
	for i, m := range metric.All {
		cells[i] = amount(m.Name, summary.Value(m))
		if m.Timed && timeless {
			cells[i].value = ""
		}
	}
	return cells
}

// settingCells gives each setting as it was typed, and a quantity also as a number.
func settingCells(c *Config) (cells []cell) {
	effective := c.Settings
	effective.Timeout = experiment.Duration(c.Resolved.Timeout)
	for i := range experiment.Options {
		o := &experiment.Options[i]
		// That column is the metric: the requests that ended, which only a partial run has fewer of.
		if o.Column() != metric.Requests.Name {
			cells = append(cells, text(o.Column(), o.Value(&c.Settings)))
		}
		if o.Numeric != nil {
			numeric := cell{column: o.Column() + "_" + o.Numeric.Unit}
			if value, isSet := o.Numeric.Of(&effective); isSet {
				numeric.value = strconv.FormatFloat(value, 'g', 12, 64)
			}
			cells = append(cells, numeric)
		}
	}
	return cells
}

func yardstickCells(run *Run) []cell {
	none := math.NaN()
	y := cmp.Or(run.Yardsticks, &Yardsticks{CeilingHitRatio: none, StaticHitRatio: none, StaticHopReduction: none})
	return []cell{
		amount("ceiling_hit_ratio", y.Ceiling()),
		amount("static_hit_ratio", y.StaticHits()),
		amount("static_hop_reduction", y.StaticHops()),
		amount("bound_hop_reduction", y.BoundHops()),
		boolean("static_with_hindsight", Hindsight([]*Run{run})),
	}
}

// capacityCells say what the settings of the caches came to.
func capacityCells(run *Run) []cell {
	var items, bytes uint64
	for i := range run.Nodes {
		items += uint64(run.Nodes[i].Capacity)
		bytes += uint64(run.Nodes[i].CapacityBytes)
	}
	routers := uint64(len(run.Nodes))
	return []cell{
		count("routers", routers),
		amount("cache_items", metric.Ratio(items, routers)),
		amount("cache_bytes", metric.Ratio(bytes, routers)),
		count("cache_total_items", items),
		count("cache_total_bytes", bytes),
	}
}

func nodeRows(run *Run, emit func(...cell)) {
	for i := range run.Nodes {
		n := &run.Nodes[i]
		emit(text("id", n.ID), text("node_label", n.Label), count("capacity", uint64(n.Capacity)),
			count("interests", n.Interests), count("hits", n.Hits), count("misses", n.Misses),
			amount("hit_ratio", n.HitRatio()), count("origin_hits", n.OriginHits), count("aggregated", n.Aggregated),
			count("insertions", n.Insertions), count("evictions", n.Evictions),
			count("cascade_evictions", n.CascadeEvictions),
			count("stored", n.Stored), count("table_entries", n.TableEntries),
			count("nacks", n.Nacks), count("pit_expired", n.Expired), count("pit_overflows", n.Overflows),
			count("unsolicited", n.Unsolicited), count("malformed", n.Malformed),
			count("capacity_bytes", uint64(n.CapacityBytes)), count("stored_bytes", n.StoredBytes),
			count("stale_misses", n.Stale))
	}
}

func linkRows(run *Run, emit func(...cell)) {
	for _, l := range run.Links {
		forth, back := l.Forth.cells(forthColumns), l.Back.cells(backColumns)
		emit(text("a", l.A), text("b", l.B), count("packets", l.Packets), count("bytes", l.Bytes),
			count("control_packets", l.ControlPackets), count("control_bytes", l.ControlBytes),
			count("lost", l.Lost), count("queue_drops", l.Dropped),
			forth.use, back.use, forth.dropped, back.dropped, forth.lost, back.lost)
	}
}

// directionCells are the part of a link's row that tells of one direction.
type directionCells struct{ use, dropped, lost cell }

var (
	forthColumns = directionCells{cell{column: "use_ab"}, cell{column: "queue_drops_ab"}, cell{column: "lost_ab"}}
	backColumns  = directionCells{cell{column: "use_ba"}, cell{column: "queue_drops_ba"}, cell{column: "lost_ba"}}
)

// cells fills in the columns. They stay empty for a direction that was not recorded.
func (d *Direction) cells(c directionCells) directionCells {
	if d == nil {
		return c
	}
	if d.Use != nil {
		c.use = amount(c.use.column, *d.Use)
	}
	c.dropped = count(c.dropped.column, d.Dropped)
	c.lost = count(c.lost.column, d.Lost)
	return c
}

// timelineRows gives each interval a row for the network, whose node is empty, and one for each router.
func timelineRows(run *Run, emit func(...cell)) {
	ofRouter := make([]cell, len(metric.All)) // a router has only these two of the metrics
	hits := &ofRouter[slices.Index(metric.All, metric.CacheHits)]
	fill := &ofRouter[slices.Index(metric.All, metric.CacheFill)]
	for at, point := range run.Timeline {
		when := []cell{amount("time_s", point.Time), count("requests_end", point.SoFar)}
		row := func(node string, pending uint64, metrics []cell) {
			emit(slices.Concat(when, []cell{text("node", node), count("pit_size", pending)}, metrics)...)
		}
		var pending uint64
		for i := range run.Nodes {
			if h := run.Nodes[i].History; h != nil {
				pending += h.Pending[at]
			}
		}
		row("", pending, metricCells(run, point.Summary))
		for i := range run.Nodes {
			if n := &run.Nodes[i]; n.History != nil {
				*hits = count("", n.History.Hits[at])
				*fill = amount("", n.fillAt(at))
				row(n.ID, n.History.Pending[at], ofRouter)
			}
		}
	}
}

// fillAt is the share of the router's store that was in use at a point of its History.
func (n *Node) fillAt(point int) float64 {
	if n.History.StoredBytes != nil {
		return metric.Ratio(n.History.StoredBytes[point], uint64(n.CapacityBytes))
	}
	return metric.Ratio(n.History.Stored[point], uint64(n.Capacity))
}
