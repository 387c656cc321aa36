package report

import (
	"fmt"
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
	if b.ranked = ranking.Of(sources[0].File); len(sources) > 1 || b.ranked == nil {
		b.ranked = nil
		return
	}
	t, view := b.ranked, &rankingView{Metric: b.ranked.Metric.Title()}
	view.Schemes = table{Names: 3, Headings: []string{"Rank", "Scheme", "Worst in", "Mean share", "Worst share", "Lead", metric.ControlBytes.Title(), metric.TableEntries.Title(), metric.Evictions.Title()}}
	view.Shares = table{Names: 1, Headings: []string{"Scheme"}}
	for _, scenario := range atMost(t.Scenarios, maxScenarioColumns) {
		view.Shares.Headings = append(view.Shares.Headings, scenario.Name)
	}
	view.Shares.Note = output.When(len(t.Scenarios) > maxScenarioColumns, "The first %d of %s scenarios; shares.csv has them all.", maxScenarioColumns, count(len(t.Scenarios)))
	for _, s := range t.Schemes {
		row := words(output.When(s.Rank > 0, "%d", s.Rank), s.Name+output.When(s.Remark != "", " (%s)", s.Remark), s.WorstIn)
		if s.Error != "" {
			row[2].Text = s.Error
			view.Schemes.Rows = append(view.Schemes.Rows, append(row, make([]cell, len(view.Schemes.Headings)-len(row))...))
			continue
		}
		view.Schemes.Rows = append(view.Schemes.Rows, append(row, estimateCell(s.Mean, true), estimateCell(s.Worst, true), estimateCell(s.Lead, true),
			cell{Text: chart.Percent(s.ControlShare())}, estimateCell(s.Average(metric.TableEntries), false), estimateCell(s.Average(metric.Evictions), false)))
		row = words(s.Name)
		for _, e := range atMost(s.Entries, maxScenarioColumns) {
			if row = append(row, cell{}); e != nil {
				row[len(row)-1] = estimateCell(e.Share.Estimate, true)
			}
		}
		view.Shares.Rows = append(view.Shares.Rows, row)
	}
	view.Figures, b.Ranking = b.plotRanking(t), view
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
		name := s.Name + output.When(s.Rank == 0, " (no rank)")
		shares.Series = append(shares.Series, b.series(name, point(0, s.Mean)))
		// Means over other scenarios would not be comparable.
		if load := s.Average(metric.OriginLoad); load.Runs > 0 && s.Everywhere() {
			trade.Series = append(trade.Series, b.series(name, point(100*load.Mean, s.Average(metric.HopReduction))))
		}
	}
	if len(shares.Series) > 0 {
		c := &chart.Chart{Kind: chart.Bars, YTitle: "Mean share of the best", Percent: true, Panels: []chart.Panel{shares}}
		figures = append(figures, b.figure(c.Sheet, fmt.Sprintf("%s, as a share of the best scheme's", t.Metric.Title()), "ranking"))
	}
	if len(trade.Series) > 0 {
		c := &chart.Chart{Kind: chart.Scatter, XTitle: metric.OriginLoad.Title() + " (% of requests)", YTitle: metric.HopReduction.Title(), Percent: true, Panels: []chart.Panel{trade}}
		figures = append(figures, b.figure(c.Sheet, "Hops saved against the origins' load, as means over the scenarios; the top left is best", "origin_load-against-hops"))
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
