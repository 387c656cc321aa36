package trace

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// skipReason says why a line of a valid file gives no request. Parsers return it as an error.
type skipReason string

func (s skipReason) Error() string { return string(s) }

func isSkip(err error) bool {
	_, skippable := errors.AsType[skipReason](err)
	return skippable
}

const (
	notRead   skipReason = "not a GET request"
	isWrite   skipReason = "a write, which is not replayed"
	notData   skipReason = "title, comment, total or repeated header"
	malformed skipReason = "not in the log's format"
	notAccess skipReason = "not an entry of the access log"
	noContent skipReason = "no content named"
	zeroCount skipReason = "a count of 0"
	zeroSize  skipReason = "size 0, which libCacheSim skips too"
)

// lineCount counts lines of one kind, and remembers the number and text of the first.
type lineCount struct {
	reason skipReason
	lines  int64
	first  int
	text   string
}

func (t *lineCount) count(line int, text []byte) {
	t.lines++
	if t.lines == 1 {
		t.first, t.text = line, input.Quote(text)
	}
}

// diagnostics records what the reader has skipped, changed or assumed, so that the user can be told.
type diagnostics struct {
	assumptions           []string
	skips                 []lineCount
	outOfOrder, longNames lineCount
	ttls                  lineCount
	multiples             lineCount // rows that stand for several requests
	corrections           []string
}

// The corrections name the ways in which the first release misread a trace. Run ids hold them, so they never change.
const (
	CorrectedSizes     = "trace-sizes" // sizes are filled in
	correctedCounts    = "trace-counts"
	correctedDelimiter = "trace-delimiter"
	correctedFormat    = "trace-format"
	correctedPrefix    = "trace-prefix"
	correctedReads     = "trace-reads"
	correctedTimes     = "trace-times"
)

func (diag *diagnostics) correct(name string) {
	if !slices.Contains(diag.corrections, name) {
		diag.corrections = append(diag.corrections, name)
	}
}

func (diag *diagnostics) note(format string, args ...any) {
	const maxAssumptions = 50 // the header of a log may change without end
	text := fmt.Sprintf(format, args...)
	if len(diag.assumptions) < maxAssumptions && !slices.Contains(diag.assumptions, text) {
		diag.assumptions = append(diag.assumptions, text)
	}
}

func (diag *diagnostics) skip(reason skipReason, line int, text []byte) {
	i := slices.IndexFunc(diag.skips, func(t lineCount) bool { return t.reason == reason })
	if i < 0 {
		i = len(diag.skips)
		diag.skips = append(diag.skips, lineCount{reason: reason})
	}
	diag.skips[i].count(line, text)
}

func (diag *diagnostics) skipped() (lines int64) {
	for _, t := range diag.skips {
		lines += t.lines
	}
	return lines
}

func (diag *diagnostics) notes() []string {
	notes := slices.Clone(diag.assumptions)
	for _, t := range diag.skips {
		notes = append(notes, fmt.Sprintf("skipped %s (%s); the first is line %d: %s",
			output.Counted(t.lines, "line"), t.reason, t.first, t.text))
	}
	if t := diag.multiples; t.lines > 0 {
		notes = append(notes, fmt.Sprintf("a count or a list makes several requests of %s, first on line %d",
			output.Counted(t.lines, "row"), t.first))
	}
	if t := diag.ttls; t.lines > 0 {
		notes = append(notes, fmt.Sprintf(
			"ignored the TTL of %s, first on line %d; --lifetime sets one for all contents",
			output.Counted(t.lines, "row"), t.first))
	}
	if t := diag.longNames; t.lines > 0 {
		notes = append(notes, fmt.Sprintf("shortened %s of over %d bytes, first on line %d; a hash keeps them apart",
			output.Counted(t.lines, "name"), MaxName, t.first))
	}
	return notes
}

func (diag *diagnostics) noRequests(path string) error {
	err := &input.Error{
		File:  path,
		Line:  1,
		Cause: "the file holds no requests",
		Cure:  "check that it is the right file, and whole",
	}
	if len(diag.skips) > 0 {
		t := slices.MaxFunc(diag.skips, func(a, b lineCount) int { return cmp.Compare(a.lines, b.lines) })
		err.Line = t.first
		err.Cause += fmt.Sprintf(": %s skipped, such as %s (%s)",
			output.Counted(diag.skipped(), "line"), t.text, t.reason)
		if t.reason == notRead || t.reason == isWrite {
			everyRow := offer{advice: "take every row for a request with", columns: "method=none"}
			return &refusal{fault: err, offers: []offer{everyRow}}
		}
	}
	return err
}
