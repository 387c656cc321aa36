package results

import (
	"encoding/json"
	"errors"
	"io"
	"slices"

	"github.com/klauspost/compress/zstd"

	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// Beyond this many rows, indenting would multiply the size of a file that nobody reads by eye.
const maxIndentedRows = 20_000

// Encode writes the file as JSON.
func (file *File) Encode(w io.Writer) error {
	rows := 0
	for _, run := range slices.Concat(file.Runs, file.Superseded) {
		rows += (len(run.Nodes) + len(run.Links)) * (1 + len(run.Timeline)/4)
	}
	encoder := json.NewEncoder(w)
	if rows <= maxIndentedRows && !file.Partial {
		encoder.SetIndent("", " ")
	}
	return encoder.Encode(file.withMetrics())
}

func (file *File) compress(w io.Writer) error {
	packed, err := zstd.NewWriter(w, zstd.WithEncoderLevel(zstd.SpeedBestCompression))
	if err != nil {
		return err
	}
	return errors.Join(json.NewEncoder(packed).Encode(file.withMetrics()), packed.Close())
}

// withMetrics returns a copy whose Metrics are those that its runs hold now.
func (file *File) withMetrics() *File {
	described := *file
	described.Metrics = nil
	runs := slices.Concat(file.Runs, file.Superseded)
	for _, m := range metric.All {
		if slices.ContainsFunc(runs, func(r *Run) bool { return r.Summary.Holds(m) }) {
			described.Metrics = append(described.Metrics, MetricInfo{m.Name, m.Label, m.Unit, m.Better})
		}
	}
	return &described
}
