package workload

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload/trace"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// TraceOptions says which file to read, and how.
type TraceOptions struct {
	Path    string
	Columns string // the value of --trace-columns
	Format  string // one of TraceFormats, a description's file, or empty to detect it
	Order   string // one of TraceOrders, or empty for the file's
	Sample  string // the share of the contents to keep, or empty for all
}

const orderOfFile, orderOfTime = "file", "time"

// TraceFormats lists the values of --trace-format.
func TraceFormats() []string { return trace.Formats() }

// IsFormatFile reports whether a value of --trace-format is the path of a description.
func IsFormatFile(format string) bool { return trace.IsDescriptionFile(format) }

// TraceOrders lists the values of --trace-order.
func TraceOrders() []string { return []string{orderOfFile, orderOfTime} }

// NormalizeTraceOrder validates a value of --trace-order and returns its canonical spelling: "" for the default.
func NormalizeTraceOrder(text string) (string, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "", orderOfFile:
		return "", nil
	case orderOfTime:
		return orderOfTime, nil
	}
	return "", spec.Unknown("order", text, TraceOrders())
}

// NormalizeTraceSample does the same for --trace-sample.
func NormalizeTraceSample(text string) (string, error) {
	share, err := parseSample(text)
	if err != nil || share == 1 {
		return "", err
	}
	return strconv.FormatFloat(100*share, 'g', 12, 64) + "%", nil
}

func parseSample(text string) (float64, error) {
	if strings.TrimSpace(text) == "" {
		return 1, nil
	}
	share, err := input.ParseFraction(text)
	if err == nil && share == 0 {
		err = fmt.Errorf("%s keeps nothing; give a share of the contents, such as 25%%", input.Quote(text))
	}
	return share, err
}

// normalize validates the options and gives each its canonical spelling.
func (o TraceOptions) normalize() (_ TraceOptions, err error) {
	o.Order, err = NormalizeTraceOrder(o.Order)
	if err != nil {
		return o, fmt.Errorf("--trace-order: %w", err)
	}
	o.Sample, err = NormalizeTraceSample(o.Sample)
	if err != nil {
		return o, fmt.Errorf("--trace-sample: %w", err)
	}
	return o, nil
}

// open reads the sampled requests in the file's order.
func (t *Trace) open() (*trace.Reader, error) {
	share, err := parseSample(t.Sample)
	if err != nil {
		return nil, err
	}
	options := trace.Options{Path: t.Path, Columns: t.Columns, Format: t.TraceOptions.Format}
	options.Description = t.description
	options.SizesComplete = t.Requests > 0 && !slices.Contains(t.Corrections, trace.CorrectedSizes)
	if share < 1 {
		// The seed is fixed, so that every run of a trace gets the same sample, and a larger one contains a smaller.
		key, limit := streamKey(0, "sample"), uint64(share*(1<<64))
		options.Keep = func(content []byte) bool { return mix(xxhash.Sum64(content)^key) < limit }
	}
	return trace.Open(options)
}
