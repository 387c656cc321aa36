package ranking

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

func number(x float64) string { return strconv.FormatFloat(x, 'f', 6, 64) }

// mean is empty where nothing was measured, and margin where there is no interval.
func mean(e results.Estimate) string   { return output.When(e.Runs > 0, "%s", number(e.Mean)) }
func margin(e results.Estimate) string { return output.When(e.Runs > 1, "%s", number(e.Margin)) }

func rank(s *Scheme) string { return output.When(s.Rank > 0, "%d", s.Rank) }

// WriteSchemes writes a row of CSV for each scheme.
func (t *Table) WriteSchemes(w io.Writer) error {
	rows := [][]string{strings.Fields(`rank scheme metric
		mean_share mean_margin worst_share worst_margin worst_scenario lead lead_margin
		control_bytes control_share table_entries evictions hop_reduction origin_load
		remark error link_byte_reduction failed`)}
	for _, s := range t.Schemes {
		average := func(m *metric.Metric) string { return mean(s.Average(m)) }
		rows = append(rows, []string{
			rank(s), input.EscapeFormula(s.Name), t.Metric.Name,
			mean(s.Mean), margin(s.Mean), mean(s.Worst), margin(s.Worst), input.EscapeFormula(s.WorstIn),
			mean(s.Lead), margin(s.Lead),
			average(metric.ControlBytes), output.When(s.Mean.Runs > 0, "%s", number(s.ControlShare())),
			average(metric.TableEntries), average(metric.Evictions),
			average(metric.HopReduction), average(metric.OriginLoad),
			s.Remark, input.EscapeFormula(s.Error), average(metric.LinkByteReduction), average(metric.Failed),
		})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteShares writes a row of CSV for each scheme in each scenario.
func (t *Table) WriteShares(w io.Writer) error {
	rows := [][]string{strings.Fields(`scheme scenario metric seeds value value_margin
		share share_margin lead lead_margin best rank remark strategy`)}
	for _, s := range t.Schemes {
		for i, e := range s.Entries {
			if e == nil {
				continue
			}
			scenario := &t.Scenarios[i]
			rows = append(rows, []string{
				input.EscapeFormula(s.Name), input.EscapeFormula(scenario.Name), t.Metric.Name,
				strconv.Itoa(e.Value.Runs), mean(e.Value), margin(e.Value),
				mean(e.Share.Estimate), margin(e.Share.Estimate), mean(e.Lead.Estimate), margin(e.Lead.Estimate),
				input.EscapeFormula(scenario.Best.Name), rank(s), s.Remark, input.EscapeFormula(e.Scheme),
			})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
