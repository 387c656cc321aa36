package workload

import "math"

// TraceSummary is the output of cachenet trace --json. A value that the trace does not give is null.
type TraceSummary struct {
	File              string   `json:"file"`
	Format            string   `json:"format"`
	SHA256            string   `json:"sha256"`
	Requests          int64    `json:"requests"`
	Contents          int64    `json:"contents"`
	ContentsEstimated bool     `json:"contents_estimated"`
	Duration          *float64 `json:"duration_s"`
	Alpha             *float64 `json:"alpha"`
	HitRatioCeiling   float64  `json:"hit_ratio_ceiling"`
	Consumers         int      `json:"consumers"`
	Producers         int      `json:"producers"`
	Skipped           int64    `json:"skipped"`
	Notes             []string `json:"notes"`
	Resized           int64    `json:"resized"`
}

// Summarise returns what a scan found.
func (t *Trace) Summarise() TraceSummary {
	summary := TraceSummary{
		File:              t.Path,
		Format:            t.Format,
		SHA256:            t.SHA256,
		Requests:          t.Requests,
		Contents:          t.Contents,
		ContentsEstimated: t.ContentsEstimated,
		HitRatioCeiling:   t.HitCeiling(),
		Consumers:         len(t.Consumers),
		Producers:         len(t.Producers),
		Skipped:           t.Skipped,
		Notes:             append([]string{}, t.Notes...),
		Resized:           t.Resized,
	}
	if t.Timed {
		summary.Duration = new(t.Duration.Seconds())
	}
	if t.AlphaContents > 0 {
		summary.Alpha = new(math.Round(t.Alpha*1000) / 1000)
	}
	return summary
}
