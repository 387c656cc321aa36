package console

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/ranking"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// With more scenarios than this, their shares are left to the report.
const maxScenariosShown = 16

func percent(e results.Estimate) string {
	if e.Runs == 0 {
		return "-"
	}
	return fmt.Sprintf("%.1f%%", 100*e.Mean) + output.When(e.Runs > 1, " ±%.1f", 100*e.Margin)
}

// rank gives each scheme's share of the best, and its cost. In full, it goes on scenario by scenario.
func rank(t *ranking.Table, full bool) string {
	heading := []string{"    scheme", "mean", "worst", "lead"}
	for _, m := range append(t.Beside(), metric.ControlBytes, metric.TableEntries, metric.Evictions) {
		heading = append(heading, m.Label)
	}
	rows, remarks := [][]string{heading}, []string{""}
	var failures string
	for _, s := range t.Schemes {
		if s.Error != "" {
			failures += fmt.Sprintf("    %s failed: %s\n", output.OneLine(s.Name), s.Error)
			continue
		}
		rows = append(rows, schemeRow(t, s))
		remarks = append(remarks, output.When(s.Remark != "", "  (%s)", s.Remark))
	}
	text := fmt.Sprintf("\nRanking by %s, in %s\n", t.Metric.Label, output.Counted(len(t.Scenarios), "scenario"))
	for i, line := range align(rows) {
		text += line + remarks[i] + "\n"
	}
	text += failures
	text += "Mean and worst are shares of the best scheme of each scenario, and lead of the best other one; " +
		"± is the paired 95% interval.\n"
	if full && len(t.Scenarios) > 1 && len(t.Scenarios) <= maxScenariosShown {
		text += "\n" + shares(t) + "\n\n" + scenarios(t) + "\n"
	}
	return text
}

func schemeRow(t *ranking.Table, s *ranking.Scheme) []string {
	name := fmt.Sprintf("%2s  %s", output.When(s.Rank > 0, "%d", s.Rank), output.OneLine(s.Name))
	row := []string{name, percent(s.Mean), percent(s.Worst), percent(s.Lead)}
	for _, m := range t.Beside() {
		row = append(row, percent(s.Average(m)))
	}
	return append(row,
		fmt.Sprintf("%.1f%%", 100*s.ControlShare()),
		fmt.Sprintf("%.0f", s.Average(metric.TableEntries).Mean),
		fmt.Sprintf("%.0f", s.Average(metric.Evictions).Mean))
}

// shares has a column for each scenario, by its number.
func shares(t *ranking.Table) string {
	rows := [][]string{{"% of the best"}}
	for i := range t.Scenarios {
		rows[0] = append(rows[0], strconv.Itoa(i+1))
	}
	for _, s := range t.Schemes {
		if s.Error != "" {
			continue
		}
		row := []string{output.OneLine(s.Label())}
		for _, e := range s.Entries {
			share := "-"
			if e != nil && e.Share.Runs > 0 {
				share = fmt.Sprintf("%.0f", 100*e.Share.Mean)
			}
			row = append(row, share)
		}
		rows = append(rows, row)
	}
	return strings.Join(align(rows), "\n")
}

// scenarios says what those numbers stand for, and which scheme is the best in each.
func scenarios(t *ranking.Table) string {
	rows := [][]string{{"    scenario", "the best", t.Metric.Label}}
	for i, scenario := range t.Scenarios {
		best := scenario.Best.Entries[i].Value
		value := strconv.FormatFloat(best.Mean, 'g', 6, 64)
		if t.Metric.Unit == metric.Share {
			value = percent(best)
		}
		name := output.OneLine(scenario.Best.Name) + output.When(scenario.Tied > 0, " and %d more", scenario.Tied)
		rows = append(rows, []string{fmt.Sprintf("%2d  %s", i+1, output.OneLine(scenario.Name)), name, value})
	}
	return strings.Join(align(rows), "\n")
}
