package results

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
)

// cell is one value under its column's name. The first row of a table gives its header.
type cell struct{ column, value string }

func text(column, value string) cell     { return cell{column, input.EscapeFormula(value)} }
func count(column string, n uint64) cell { return cell{column, strconv.FormatUint(n, 10)} }
func flag(column string, b bool) cell    { return cell{column, strconv.FormatBool(b)} }

func amount(column string, x float64) cell {
	const decimals = 6
	if math.IsNaN(x) {
		return cell{column: column}
	}
	digits := strings.TrimRight(strconv.FormatFloat(x, 'f', decimals, 64), "0")
	return cell{column, strings.TrimSuffix(digits, ".")}
}

// table is one CSV file.
type table struct {
	name string
	rows func(run *Run, emit func(...cell))
}

var tables = []table{{"runs.csv", runRows}, {"nodes.csv", nodeRows}, {"links.csv", linkRows}, {"timeline.csv", timelineRows}}

// WriteRunsCSV writes what a folder of results holds as runs.csv.
func WriteRunsCSV(w io.Writer, runs []*Run) error { return tables[0].write(w, runs) }

func (t table) write(w io.Writer, runs []*Run) error {
	out, headed := csv.NewWriter(w), false
	var record []string
	put := func(cells []cell, part func(cell) string) {
		record = record[:0]
		for _, c := range cells {
			record = append(record, part(c))
		}
		_ = out.Write(record) // Error reports it below
	}
	for _, run := range runs {
		lead := []cell{{"run", run.ID}}
		if t.name != "runs.csv" {
			lead = append(lead, text("label", run.Label()), text("strategy", run.Config.Strategy), count("seed", uint64(run.Config.Seed)))
		}
		t.rows(run, func(cells ...cell) {
			cells = append(lead[:len(lead):len(lead)], cells...)
			if !headed {
				put(cells, func(c cell) string { return c.column })
				headed = true
			}
			put(cells, func(c cell) string { return c.value })
		})
	}
	out.Flush()
	return out.Error()
}

func metricCells(run *Run, s *Summary) []cell {
	timeless := run.Config.Runtime == "sim" && run.Config.Replay != replay.Mode{}.String()
	cells := make([]cell, len(Metrics))
	for i, m := range Metrics {
		if cells[i] = amount(m.Name, m.Of(s)); timeless && strings.HasPrefix(m.Name, "latency_") {
			cells[i].value = ""
		}
	}
	return cells
}

func runRows(run *Run, emit func(...cell)) {
	cells := []cell{text("experiment", run.Experiment), text("strategy", run.Config.Strategy)}
	cells = append(cells, metricCells(run, &run.Summary)...)
	yardsticks := []cell{{column: "ceiling_hit_ratio"}, {column: "static_hit_ratio"}, {column: "static_hop_reduction"}}
	bound := cell{column: "bound_hop_reduction"}
	if y := run.Yardsticks; y != nil {
		if y.BoundHopReduction > 0 {
			bound = amount(bound.column, y.BoundHopReduction)
		}
		for i, value := range []float64{y.CeilingHitRatio, y.StaticHitRatio, y.StaticHopReduction} {
			yardsticks[i] = amount(yardsticks[i].column, value)
		}
	}
	cells = append(append(cells, yardsticks...), flag("partial", run.Partial), flag("quick", run.Config.Quick), flag("fidelity_ok", run.Fidelity.OK),
		amount("achieved_rate", run.Fidelity.AchievedRate),
		amount("setup_s", run.Timing.Setup), amount("replay_s", run.Timing.Replay), amount("teardown_s", run.Timing.Teardown))
	for i := range experiment.Options {
		// The column requests is the metric: those that ended, which only a partial run has fewer of.
		if o := &experiment.Options[i]; o.Name != "strategy" && o.Name != "requests" {
			cells = append(cells, text(strings.ReplaceAll(o.Name, "-", "_"), o.Value(&run.Config.Settings)))
		}
	}
	cells = append(append(cells, numericSettings(run)...), text("topo_sha256", run.Config.TopoSHA256), text("trace_sha256", run.Config.TraceSHA256))
	emit(inColumnOrder(append(cells, flag("static_with_hindsight", Hindsight([]*Run{run})), text("notes", strings.Join(run.Notes, "; ")),
		flag("faulty", run.Faulty), text("error", run.Error), text("strategy_sha256", run.Config.StrategySHA256), text("policy_sha256", run.Config.PolicySHA256),
		text("placement_sha256", run.Config.PlacementSHA256), flag("oracle", run.Config.Resolved.Oracle), bound))...)
}

// numericSettings repeats as numbers the settings that are saved as they were typed. One that was not set is empty.
func numericSettings(run *Run) []cell {
	var items, bytes uint64
	for i := range run.Nodes {
		items, bytes = items+uint64(run.Nodes[i].Capacity), bytes+uint64(run.Nodes[i].CapacityBytes)
	}
	exact := func(column string, x float64, err error) cell {
		if err != nil {
			return cell{column: column}
		}
		return cell{column, strconv.FormatFloat(x, 'g', 12, 64)}
	}
	c := &run.Config
	delay, noDelay := input.ParseDelay(c.Delay)
	originDelay, noOriginDelay := input.ParseDelay(c.OriginDelay)
	timeout, noTimeout := time.ParseDuration(c.Resolved.Timeout)
	loss, noLoss := input.ParseFraction(c.Loss)
	bandwidth, noBandwidth := input.ParseBandwidth(c.Bandwidth)
	sample, noSample := input.ParseFraction(c.TraceSample)
	return []cell{
		amount("cache_bytes", ratio(bytes, uint64(len(run.Nodes)))), count("cache_total_bytes", bytes), exact("origin_delay_ms", 1000*originDelay.Seconds(), noOriginDelay),
		count("routers", uint64(len(run.Nodes))), amount("cache_items", ratio(items, uint64(len(run.Nodes)))), count("cache_total_items", items),
		exact("delay_ms", 1000*delay.Seconds(), noDelay), exact("loss_share", loss, noLoss), exact("bandwidth_mbps", bandwidth/1e6, noBandwidth),
		exact("timeout_ms", 1000*timeout.Seconds(), noTimeout), exact("trace_sample_share", sample, noSample),
	}
}

func nodeRows(run *Run, emit func(...cell)) {
	for i := range run.Nodes {
		n := &run.Nodes[i]
		emit(text("id", n.ID), text("node_label", n.Label), count("capacity", uint64(n.Capacity)), count("interests", n.Interests),
			count("hits", n.Hits), count("misses", n.Misses), amount("hit_ratio", n.HitRatio()), count("origin_hits", n.OriginHits),
			count("aggregated", n.Aggregated), count("insertions", n.Insertions), count("evictions", n.Evictions),
			count("cascade_evictions", n.CascadeEvictions), count("stored", n.Stored), count("table_entries", n.TableEntries),
			count("nacks", n.Nacks), count("pit_expired", n.Expired), count("pit_overflows", n.Overflows),
			count("unsolicited", n.Unsolicited), count("malformed", n.Malformed),
			count("capacity_bytes", uint64(n.CapacityBytes)), count("stored_bytes", n.StoredBytes), count("stale_misses", n.Stale))
	}
}

func linkRows(run *Run, emit func(...cell)) {
	for _, l := range run.Links {
		emit(text("a", l.A), text("b", l.B), count("packets", l.Packets), count("bytes", l.Bytes),
			count("control_packets", l.ControlPackets), count("control_bytes", l.ControlBytes), count("lost", l.Lost), count("queue_drops", l.Dropped))
	}
}

// timelineRows gives each interval a row for the network, whose node is empty, and one for each router.
func timelineRows(run *Run, emit func(...cell)) {
	for at := range run.Timeline {
		point := &run.Timeline[at]
		row := func(node string, pending uint64, metrics []cell) {
			emit(append([]cell{amount("time_s", point.Time), count("requests_end", point.SoFar), text("node", node), count("pit_size", pending)}, metrics...)...)
		}
		var pending uint64
		for i := range run.Nodes {
			if h := run.Nodes[i].History; h != nil {
				pending += h.Pending[at]
			}
		}
		row("", pending, metricCells(run, &point.Summary))
		own := make([]cell, len(Metrics))
		hits, fill := &own[metricIndex("cache_hits")], &own[metricIndex("cache_fill")]
		for i := range run.Nodes {
			if n := &run.Nodes[i]; n.History != nil {
				*hits, *fill = count("", n.History.Hits[at]), amount("", ratio(n.History.Stored[at], uint64(n.Capacity)))
				if n.History.StoredBytes != nil {
					*fill = amount("", ratio(n.History.StoredBytes[at], uint64(n.CapacityBytes)))
				}
				row(n.ID, n.History.Pending[at], own)
			}
		}
	}
}
