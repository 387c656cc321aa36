package trace

import (
	"math"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// grid is the sampled rows that are mostly numbers. They have no header, so their format is detected from the values.
type grid struct {
	delimiter byte
	width     int
	first     int // index into the sample
	rows      [][]string
}

// grid returns the sample's rows of numbers. Its width is 0 if they are less than half of the sample.
func (s sample) grid(delimiter byte) grid {
	g := grid{delimiter: delimiter}
	var kept sample
	for i, row := range s {
		if row.text[0] == '#' || !mostlyNumbers(row.text) {
			continue
		}
		if kept == nil {
			g.first = i
		}
		kept = append(kept, row)
		g.rows = append(g.rows, s.cells(i, delimiter))
	}
	if 2*len(kept) >= len(s.withoutComments()) {
		g.width = kept.medianFilledWidth(delimiter)
	}
	return g
}

// series is one column of a grid, with NaN for a cell that is not a number.
type series []float64

func (g grid) column(at int) series {
	values := slices.Repeat(series{math.NaN()}, len(g.rows))
	for i, row := range g.rows {
		if at < len(row) {
			if value, err := input.ParseNumber(row[at]); err == nil {
				values[i] = value
			}
		}
	}
	return values
}

// mostly reports whether nearly all values pass a test. It tolerates a damaged row, which reading will then report.
func (v series) mostly(test func(float64) bool) bool {
	failed := len(slices.DeleteFunc(slices.Clone(v), test))
	return failed < len(v) && (failed <= len(v)/20 || failed == 1 && len(v) > 3)
}

// stepShare returns the share of the neighbouring values that pass a test.
func (v series) stepShare(test func(a, b float64) bool) float64 {
	passed := 0
	for i := 1; i < len(v); i++ {
		if test(v[i-1], v[i]) {
			passed++
		}
	}
	return float64(passed) / float64(max(1, len(v)-1))
}

// rises reports whether the values tend to increase, as times do. It compares all pairs that differ, of which half
// rise by chance. Times may jitter, or restart where logs were joined, but a flag or a cycling node id does not pass.
func (v series) rises() bool {
	up, down := 0, 0
	for i, earlier := range v {
		for _, later := range v[i+1:] {
			if later > earlier {
				up++
			} else if later < earlier {
				down++
			}
		}
	}
	pairs := float64(up + down)
	nonDecreasing := v.stepShare(func(a, b float64) bool { return b >= a })
	return float64(up) >= 0.9*pairs || float64(up) >= 0.6*pairs && nonDecreasing >= 0.95
}

func (v series) distinct() int { return len(slices.Compact(slices.Sorted(slices.Values(v)))) }

func isWhole(n float64) bool { return n >= 0 && n == math.Trunc(n) }

// isDate reports whether a number is a date from 1990 to 2100, in seconds or milliseconds since 1970.
func isDate(n float64) bool {
	return n >= year1990 && n < year2100 || n >= 1000*year1990 && n < 1000*year2100
}

func isRating(n float64) bool { return n >= 0 && n <= 10 }

// pastTitles returns the line number of the first row of numbers. A log may have odd lines anywhere, but a numeric
// format may have them only above that row, so that a damaged record is not mistaken for a title.
func (s sample) pastTitles() int {
	isRecord := func(r sampledRow) bool { return r.text[0] != '#' && mostlyNumbers(r.text) }
	if row := slices.IndexFunc(s, isRecord); row >= 0 {
		return s[row].line
	}
	return 0
}

func mostlyNumbers(text []byte) bool {
	isSeparator := func(r rune) bool { return strings.ContainsRune(" \t,;|\"", r) }
	cells := strings.FieldsFunc(strings.ReplaceAll(string(text), "::", " "), isSeparator)
	all := len(cells)
	words := len(slices.DeleteFunc(cells, isNumber))
	return words*2 <= all && all-words >= 2
}
