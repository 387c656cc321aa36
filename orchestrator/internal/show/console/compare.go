package console

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cachenet/cachenet/orchestrator/internal/score/ranking"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

const mostWarnings = 5

type column struct {
	heading, metric, format string
	scale                   float64
	// shown, if set, says whether a run makes the column worth its room.
	shown func(*results.Run) bool
}

var columns = []column{
	{"requests", "requests", "%.0f", 1, nil},
	{"hit ratio", "hit_ratio", "%.1f%%", 100, nil},
	{"byte hits", "byte_hit_ratio", "%.1f%%", 100, func(r *results.Run) bool {
		return r.Summary.Loads != nil && math.Abs(r.Summary.ByteHitRatio-r.Summary.HitRatio) > 1e-9
	}},
	{"hops saved", "hop_reduction", "%.1f%%", 100, nil},
	{"origin hits", "origin_hits", "%.0f", 1, nil},
	{"aggregated", "aggregated", "%.0f", 1, func(r *results.Run) bool { return r.Summary.Aggregated > 0 }},
	{"failed", "failed", "%.0f", 1, nil},
	{"evictions", "evictions", "%.0f", 1, nil},
	{"stale", "stale_misses", "%.0f", 1, func(r *results.Run) bool { return r.Config.Lifetime != "" }},
	{"path delay", "path_delay_ms", "%.1f ms", 1, func(r *results.Run) bool { return r.Config.Delay+r.Config.OriginDelay != "" }},
	{"latency", "latency_mean_ms", "%.1f ms", 1, func(r *results.Run) bool { return r.Summary.LatencyMean > 0 }},
	{"tracked hits", "tracked_hit_ratio", "%.1f%%", 100, func(r *results.Run) bool { return r.Summary.TrackedHitRatio > 0 }},
}

// Conclude prints what a sweep measured: the table, the ranking and the verdicts. A ranking that was asked for replaces the table.
func Conclude(w io.Writer, file *results.File) (err error) {
	ranked := ranking.Of(file)
	if ranked == nil || file.RankBy == "" {
		err = Compare(w, file)
	}
	if ranked != nil && err == nil {
		_, err = io.WriteString(w, rank(ranked, file.RankBy != ""))
		if file.RankBy != "" && slices.ContainsFunc(file.Runs, func(r *results.Run) bool { return r.Config.Quick }) {
			fmt.Fprintln(w, "These runs were quick ones, with caches that had hardly filled; do not quote the ranking.")
		}
	}
	if file.IsShard() {
		fmt.Fprintf(w, "\nThis is shard %d of %d. `cachenet report FOLDER…` joins the shards, and judges them together.\n", file.Shards.Held[0], file.Shards.Count)
	} else {
		verdicts(w, file)
	}
	return err
}

// Compare prints a row for each strategy and point, with the mean over its seeds.
func Compare(w io.Writer, file *results.File) error {
	groups := results.GroupBySeed(file.Runs)
	rows := [][]string{{"strategy"}}
	for _, g := range groups {
		rows = append(rows, []string{Printable(g.Label)})
	}
	for _, c := range columns {
		metric, _ := results.FindMetric(c.metric)
		if c.shown != nil && !slices.ContainsFunc(file.Runs, c.shown) {
			continue
		}
		rows[0] = append(rows[0], c.heading)
		for i, g := range groups {
			estimate := g.Estimate(metric)
			cell := fmt.Sprintf(c.format, c.scale*estimate.Mean)
			if c.scale != 1 && estimate.Runs > 1 {
				cell += fmt.Sprintf(" ±%.1f", c.scale*estimate.Margin)
			}
			if estimate.Runs == 0 || c.metric == "tracked_hit_ratio" && estimate.Mean == 0 {
				cell = "-"
			}
			rows[i+1] = append(rows[i+1], cell)
		}
	}
	var table strings.Builder
	for i, line := range align(rows) {
		if i > 0 {
			line += remarks(groups[i-1].Runs)
		}
		table.WriteString(line + "\n")
	}
	if slices.ContainsFunc(groups, func(g results.Group) bool { return len(g.Runs) > 1 }) {
		table.WriteString("Means over seeds; ± is the 95% confidence interval.\n")
	}
	if results.Aggregated(file.Runs) {
		table.WriteString("An aggregated request joined a pending one. It is no hit, but reduced_traffic counts it.\n")
	}
	table.WriteString(yardsticks(groups))
	_, err := fmt.Fprint(w, "\n", table.String())
	return err
}

// align sets the first column to the left, and the others to the right.
func align(rows [][]string) []string {
	lines := make([]string, len(rows))
	for c := range rows[0] {
		width := 0
		for _, row := range rows {
			width = max(width, utf8.RuneCountInString(row[c]))
		}
		if c == 0 {
			width = -width
		} else {
			width += 2
		}
		for i, row := range rows {
			lines[i] += fmt.Sprintf("%*s", width, row[c])
		}
	}
	return lines
}

func remarks(runs []*results.Run) (text string) {
	for _, remark := range []struct {
		text    string
		applies func(*results.Run) bool
	}{
		{"  (partial)", func(r *results.Run) bool { return r.Partial }},
		{"  (oracle)", func(r *results.Run) bool { return r.Config.Resolved.Oracle }},
		{"  (quick)", func(r *results.Run) bool { return r.Config.Quick }},
		{"  (the machine did not keep up)", func(r *results.Run) bool { return !r.Fidelity.OK }},
	} {
		if slices.ContainsFunc(runs, remark.applies) {
			text += remark.text
		}
	}
	return text
}

// Warn says which runs should not be trusted, and what to do about it.
func Warn(w io.Writer, file *results.File) {
	var warnings []string
	for _, run := range file.Runs {
		if run.Faulty {
			continue
		}
		if !run.Fidelity.OK {
			warnings = append(warnings, fmt.Sprintf("%s: the machine shaped this result: %s; %s", run.Label(), strings.Join(run.Fidelity.Reasons, ", and "), run.Advice()))
		}
		if run.Summary.Failed > 0 {
			warnings = append(warnings, fmt.Sprintf("%s: %d requests failed: they had no route, or no answer after %d retransmissions", run.Label(), run.Summary.Failed, run.Config.Retries))
		}
	}
	for _, warning := range warnings[:min(len(warnings), mostWarnings)] {
		fmt.Fprintln(w, "warning:", warning)
	}
	if len(warnings) > mostWarnings {
		fmt.Fprintf(w, "warning: and %d more; see runs.csv\n", len(warnings)-mostWarnings)
	}
}
