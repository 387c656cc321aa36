package report

import (
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/chart"
)

// downloadTimes plots their distribution. It returns nil if no run has one.
func (b *builder) downloadTimes(points []part) *chart.Chart {
	c := &chart.Chart{Kind: chart.Lines, XTitle: "Download time (ms)", YTitle: "Downloads that ended", Percent: true}
	return b.addPanels(c, points, distribution)
}

// distribution averages each percentile over the seeds. It leaves out the last, which one slow download decides.
func distribution(runs []*results.Run) (curve []chart.Point) {
	for i := range results.Percentiles - 1 {
		var times []float64
		for _, run := range runs {
			if len(run.DownloadPercentiles) == results.Percentiles {
				times = append(times, run.DownloadPercentiles[i])
			}
		}
		if len(times) > 0 {
			share := float64(i+1) / results.Percentiles
			curve = append(curve, chart.Point{X: results.NewEstimate(times).Mean, Y: share})
		}
	}
	return curve
}
