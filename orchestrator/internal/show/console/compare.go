package console

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/ranking"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

const maxWarnings = 5

// columns picks the metrics that are worth their room in the table of these runs.
func columns(runs []*results.Run) (shown []*metric.Metric) {
	// The path delay is never 0. It is shown if the user set it, or in place of a latency that is only the machine's.
	needsPathDelay := func(r *results.Run) bool {
		return r.Config.Delay+r.Config.OriginDelay != "" || !r.Config.Paced() && r.Config.Capabilities().Real
	}
	for _, m := range metric.All {
		switch {
		case m == metric.PathDelay && !slices.ContainsFunc(runs, needsPathDelay):
		case m == metric.LinkByteReduction && results.Measured(metric.RetryHits, runs):
			shown = append(shown, m)
		case m.Shown >= metric.Standard, m.Shown == metric.Notable && results.Informative(m, runs):
			shown = append(shown, m)
		}
	}
	return shown
}

// estimateCell gives a share with its interval, and a dash for what was not measured.
func estimateCell(g results.Group, m *metric.Metric) string {
	estimate := g.Estimate(m)
	switch {
	case estimate.Runs == 0, m.Weight != nil && !results.Measured(m.Weight, g.Runs):
		return "-"
	case m.Unit == metric.Share:
		return percent(estimate)
	}
	return m.Format(estimate.Mean)
}

// Conclude prints what a sweep measured: the table, the ranking and the verdicts. A ranking that was asked
// for replaces the table.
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
		rows = append(rows, []string{output.OneLine(g.Label)})
	}
	for _, m := range columns(file.Runs) {
		rows[0] = append(rows[0], m.Label)
		for i, g := range groups {
			rows[i+1] = append(rows[i+1], estimateCell(g, m))
		}
	}
	var table strings.Builder
	for i, line := range align(rows) {
		if i > 0 {
			line += remarks(groups[i-1].Runs)
		}
		table.WriteString(line + "\n")
	}
	if slices.ContainsFunc(groups, func(g results.Group) bool { return g.Seeds() > 1 }) {
		table.WriteString("Means over seeds; ± is the 95% confidence interval.\n")
	}
	if slices.ContainsFunc(groups, func(g results.Group) bool { return g.Seeds() < len(g.Counted()) }) {
		table.WriteString("Where every seed replays the trace alike, the runs count as one, and have no interval.\n")
	}
	if results.Measured(metric.Aggregated, file.Runs) {
		table.WriteString("An aggregated request joined a pending one. It is no hit, but reduced_traffic counts it.\n")
	}
	if results.Measured(metric.RetryHits, file.Runs) {
		table.WriteString("Retry hits are hits of retransmissions, which may only find their own Data. " +
			"Traffic saved counts what was lost.\n")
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
			const format = "%s: the machine shaped this result: %s; %s"
			reasons := strings.Join(run.Fidelity.Reasons, ", and ")
			warnings = append(warnings, fmt.Sprintf(format, run.Label(), reasons, run.Advice()))
		}
		if failed := run.Summary.Count(metric.Failed); failed > 0 {
			const format = "%s: %d requests failed: they had no route, or no answer after %d retransmissions"
			warnings = append(warnings, fmt.Sprintf(format, run.Label(), failed, run.Config.Retries))
		}
	}
	for _, axis := range results.IdleAxes(file.Runs) {
		where := output.When(axis.Experiment != "", "%s: ", axis.Experiment)
		warnings = append(warnings, where+"the sweep over --"+axis.Setting+" changed no figure, so its rows are equal")
	}
	for _, warning := range warnings[:min(len(warnings), maxWarnings)] {
		fmt.Fprintln(w, "warning:", warning)
	}
	if len(warnings) > maxWarnings {
		fmt.Fprintf(w, "warning: and %d more; see runs.csv\n", len(warnings)-maxWarnings)
	}
}
