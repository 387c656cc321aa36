package report

import (
	"cmp"
	"path/filepath"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/ranking"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/chart"
)

const maxScenarioColumns = 24

// rankingView is the ranking as the page shows it.
type rankingView struct {
	Metric          string
	Schemes, Shares table
	Figures         []*figure
}

// rank ranks one folder. Seeds are never pooled across folders, so a comparison has no ranking.
func (b *builder) rank(sources []Source) {
	if len(sources) > 1 {
		return
	}
	b.ranked = ranking.Of(sources[0].File)
	if t := b.ranked; t != nil {
		b.Ranking = &rankingView{
			Metric: t.Metric.Title(), Schemes: schemesTable(t), Shares: sharesTable(t), Figures: b.plotRanking(t),
		}
	}
}

func schemesTable(t *ranking.Table) table {
	schemes := table{Names: 3, Headings: []string{"Rank", "Scheme", "Worst in", "Mean share", "Worst share", "Lead"}}
	for _, m := range append(t.Beside(), metric.ControlBytes, metric.TableEntries, metric.Evictions) {
		schemes.Headings = append(schemes.Headings, m.Title())
	}
	for _, s := range t.Schemes {
		rank := output.When(s.Rank > 0, "%d", s.Rank)
		name := s.Name + output.When(s.Remark != "", " (%s)", s.Remark)
		row := words(rank, name, cmp.Or(s.Error, s.WorstIn))
		if s.Error != "" {
			schemes.Rows = append(schemes.Rows, append(row, make([]cell, len(schemes.Headings)-len(row))...))
			continue
		}
		row = append(row, estimateCell(s.Mean, true), estimateCell(s.Worst, true), estimateCell(s.Lead, true))
		for _, m := range t.Beside() {
			row = append(row, estimateCell(s.Average(m), true))
		}
		schemes.Rows = append(schemes.Rows, append(row,
			cell{Text: chart.Percent(s.ControlShare())},
			estimateCell(s.Average(metric.TableEntries), false),
			estimateCell(s.Average(metric.Evictions), false)))
	}
	return schemes
}

func sharesTable(t *ranking.Table) table {
	shares := table{Names: 1, Headings: []string{"Scheme"}}
	for _, scenario := range atMost(t.Scenarios, maxScenarioColumns) {
		shares.Headings = append(shares.Headings, scenario.Name)
	}
	shares.Note = output.When(len(t.Scenarios) > maxScenarioColumns,
		"The first %d of %s scenarios; shares.csv has them all.", maxScenarioColumns, count(len(t.Scenarios)))
	for _, s := range t.Schemes {
		if s.Error != "" {
			continue
		}
		row := words(s.Label())
		for _, e := range atMost(s.Entries, maxScenarioColumns) {
			var share cell
			if e != nil {
				share = estimateCell(e.Share.Estimate, true)
			}
			row = append(row, share)
		}
		shares.Rows = append(shares.Rows, row)
	}
	return shares
}

func (b *builder) plotRanking(t *ranking.Table) (figures []*figure) {
	var shares, trade chart.Panel
	point := func(x float64, y results.Estimate) []chart.Point {
		return []chart.Point{{X: x, Y: y.Mean, Margin: y.Margin}}
	}
	for _, s := range atMost(t.Schemes, maxSeries) {
		if s.Error != "" || s.Mean.Runs == 0 {
			continue
		}
		shares.Series = append(shares.Series, b.series(s.Label(), point(0, s.Mean)))
		if load := s.Average(metric.OriginLoad); load.Runs > 0 && s.Comparable() {
			saved := s.Average(metric.HopReduction)
			trade.Series = append(trade.Series, b.series(s.Label(), point(100*load.Mean, saved)))
		}
	}
	if len(shares.Series) > 0 {
		c := &chart.Chart{
			Kind: chart.Bars, YTitle: "Mean share of the best", Percent: true, Panels: []chart.Panel{shares},
		}
		figures = append(figures, b.figure(c.Sheet, t.Metric.Title()+", as a share of the best scheme's", "ranking"))
	}
	if len(trade.Series) > 0 {
		c := &chart.Chart{
			Kind: chart.Scatter, Percent: true, Panels: []chart.Panel{trade},
			XTitle: metric.OriginLoad.Title() + " (% of requests)", YTitle: metric.HopReduction.Title(),
		}
		const caption = "Hops saved against the origins' load, as means over the scenarios; the top left is best"
		figures = append(figures, b.figure(c.Sheet, caption, "origin_load-against-hops"))
	}
	return figures
}

func saveRanking(dir string, t *ranking.Table) error {
	if t == nil {
		return nil
	}
	if err := output.Write(filepath.Join(dir, "ranking.csv"), t.WriteSchemes); err != nil {
		return err
	}
	return output.Write(filepath.Join(dir, "shares.csv"), t.WriteShares)
}
