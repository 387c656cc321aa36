// Package metric declares every metric once: its name, label, unit, direction and formula.
// The terminal, the CSV files, claims, rankings, the report and docs/metrics.md all follow from its table.
package metric

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
)

// Unit says what a metric's values are.
type Unit string

// The units.
const (
	Count        Unit = "count"  // a whole number
	Number       Unit = "number" // a mean of counts
	Share        Unit = "share"  // 1 is all; shown as a percentage
	Bytes        Unit = "bytes"
	Milliseconds Unit = "ms"
	Megabits     Unit = "Mbit/s"
)

// symbol is written after a value or a label. Counts and shares have none, and a label of bytes says so itself.
func (u Unit) symbol() string {
	switch u {
	case Count, Number, Share, Bytes:
		return ""
	}
	return string(u)
}

// Direction says which values are better.
type Direction string

// The directions.
const (
	Higher Direction = "higher"
	Lower  Direction = "lower"
)

// Prominence says where a metric is shown without being asked for. The saved files always have it.
type Prominence int

// The levels of prominence, from the least.
const (
	// Detail metrics are among the report's further plots, unless they are 0 throughout.
	Detail Prominence = iota
	// Notable metrics also get a column in the tables that compare strategies, on the same condition.
	Notable
	// Standard metrics always have a column in the terminal.
	Standard
	// Headline metrics also lead the report.
	Headline
)

// Metric is one entry of the table.
type Metric struct {
	// Name is the key in results.json, the CSV column, and what claims and --rank-by take.
	Name string
	// Label is what tables and plots call it, in lower case.
	Label  string
	Unit   Unit
	Better Direction
	Shown  Prominence
	// Formula works it out for a run, or for one interval of it.
	Formula func(*Interval) float64
	// Meaning defines it in docs/metrics.md, and InPapers gives the papers' names for it.
	Meaning, InPapers string

	// Redundant says that it only restates other metrics, so it is plotted only if a claim names it.
	Redundant bool
	// Twin is a metric that this one equals unless some feature is in use. It is then not shown beside it.
	Twin *Metric
	// Weight is the count that a mean over intervals is weighted by, if that is not Requests.
	Weight *Metric
	// Timed says that it reads the clock, which follows the links' model only in a paced run.
	Timed bool
	// CountsAggregation says that it credits a run with its aggregated requests, which need no cache.
	CountsAggregation bool
	// OmitZero leaves a 0 out of results.json, as format 1 does for a few metrics.
	OmitZero bool

	topic string // its heading in docs/metrics.md
	index int    // its place in All
}

// All lists the metrics in the order of their declarations.
var All []*Metric

func declare(topic string, m Metric) *Metric {
	m.topic = topic
	m.index = len(All)
	All = append(All, &m)
	return &m
}

// Find returns the metric with this name, or an error that suggests the likely one.
func Find(name string) (*Metric, error) {
	if at := slices.IndexFunc(All, func(m *Metric) bool { return m.Name == name }); at >= 0 {
		return All[at], nil
	}
	names := make([]string, len(All))
	for i, m := range All {
		names[i] = m.Name
	}
	return nil, spec.Unknown("metric", name, names)
}

// Title is the label as a heading, with its unit: "Path delay (ms)".
func (m *Metric) Title() string {
	title := strings.ToUpper(m.Label[:1]) + m.Label[1:]
	if symbol := m.Unit.symbol(); symbol != "" {
		title += " (" + symbol + ")"
	}
	return title
}

// Format writes a value with its unit: "1200", "24.2%" or "21.5 ms".
func (m *Metric) Format(value float64) string {
	switch m.Unit {
	case Count, Bytes:
		return fmt.Sprintf("%.0f", value)
	case Share:
		return fmt.Sprintf("%.1f%%", 100*value)
	}
	return strings.TrimSpace(fmt.Sprintf("%.1f %s", value, m.Unit.symbol()))
}

// Beats reports whether the value a is strictly better than b.
func (m *Metric) Beats(a, b float64) bool {
	if m.Better == Higher {
		return a > b
	}
	return a < b
}
