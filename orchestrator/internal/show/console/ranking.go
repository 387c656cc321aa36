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
	rows, remarks, failures := [][]string{{"    scheme", "mean", "worst", "lead", metric.ControlBytes.Label, metric.TableEntries.Label, metric.Evictions.Label}}, []string{""}, ""
	for _, s := range t.Schemes {
		if s.Error != "" {
			failures += fmt.Sprintf("    %s failed: %s\n", s.Name, s.Error)
			continue
		}
		rows, remarks = append(rows, []string{
			fmt.Sprintf("%2s  %s", output.When(s.Rank > 0, "%d", s.Rank), Printable(s.Name)), percent(s.Mean), percent(s.Worst), percent(s.Lead),
			fmt.Sprintf("%.1f%%", 100*s.ControlShare()), fmt.Sprintf("%.0f", s.Average(metric.TableEntries).Mean), fmt.Sprintf("%.0f", s.Average(metric.Evictions).Mean),
		}), append(remarks, output.When(s.Remark != "", "  (%s)", s.Remark))
	}
	text := fmt.Sprintf("\nRanking by %s, in %s\n", t.Metric.Label, output.Counted(len(t.Scenarios), "scenario"))
	for i, line := range align(rows) {
		text += line + remarks[i] + "\n"
	}
	text += failures + "Mean and worst are shares of the best scheme of each scenario, and lead of the best other one; ± is the paired 95% interval.\n"
	if full && len(t.Scenarios) > 1 && len(t.Scenarios) <= maxScenariosShown {
		text += shares(t)
	}
	return text
}

func shares(t *ranking.Table) string {
	rows, legend := [][]string{{"% of the best"}}, [][]string{{"    scenario", "the best", t.Metric.Label}}
	for i, scenario := range t.Scenarios {
		best := scenario.Best.Entries[i].Value
		value := strconv.FormatFloat(best.Mean, 'g', 6, 64)
		if t.Metric.Unit == metric.Share {
			value = percent(best)
		}
		rows[0], legend = append(rows[0], strconv.Itoa(i+1)), append(legend, []string{fmt.Sprintf("%2d  %s", i+1, Printable(scenario.Name)), Printable(scenario.Best.Name), value})
	}
	for _, s := range t.Schemes {
		row := []string{Printable(s.Name)}
		for _, e := range s.Entries {
			if row = append(row, "-"); e != nil && e.Share.Runs > 0 {
				row[len(row)-1] = fmt.Sprintf("%.0f", 100*e.Share.Mean)
			}
		}
		if s.Error == "" {
			rows = append(rows, row)
		}
	}
	return "\n" + strings.Join(align(rows), "\n") + "\n\n" + strings.Join(align(legend), "\n") + "\n"
}
