package trace

import (
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// skip is the reason why a line gives no request although the file is sound.
type skip string

func (s skip) Error() string { return string(s) }

const (
	notGet    skip = "not a GET request"
	notData   skip = "title, comment, total or repeated header"
	malformed skip = "not in the log's format"
	notAccess skip = "not an entry of the access log"
	noContent skip = "no content named"
	zeroSize  skip = "size 0, which libCacheSim skips too"
)

// tally counts the lines that something is true of, and remembers the first.
type tally struct {
	reason skip
	lines  int64
	first  int
	text   string
}

func (t *tally) count(line int, text []byte) {
	if t.lines++; t.lines == 1 {
		t.first, t.text = line, input.Quote(text)
	}
}

// journal records every liberty that the reader takes with a file.
type journal struct {
	remarks               []string
	skips                 []tally
	earlyTimes, longNames tally
}

func (j *journal) remark(format string, args ...any) {
	j.remarks = append(j.remarks, fmt.Sprintf(format, args...))
}

func (j *journal) skip(reason skip, line int, text []byte) {
	i := slices.IndexFunc(j.skips, func(t tally) bool { return t.reason == reason })
	if i < 0 {
		i, j.skips = len(j.skips), append(j.skips, tally{reason: reason})
	}
	j.skips[i].count(line, text)
}

func (j *journal) skipped() (lines int64) {
	for _, t := range j.skips {
		lines += t.lines
	}
	return lines
}

func (j *journal) notes() []string {
	notes := slices.Clone(j.remarks)
	for _, t := range j.skips {
		notes = append(notes, fmt.Sprintf("skipped %s (%s); the first is line %d: %s", Counted(t.lines, "line"), t.reason, t.first, t.text))
	}
	if t := j.longNames; t.lines > 0 {
		notes = append(notes, fmt.Sprintf("shortened %s of over %d bytes, first on line %d; a hash keeps them apart", Counted(t.lines, "name"), MaxName, t.first))
	}
	return notes
}

func (j *journal) noRequests(path string) error {
	err := &input.Error{File: path, Line: 1, Cause: "the file holds no requests", Cure: "check that it is the right file, and whole"}
	if len(j.skips) > 0 {
		t := j.skips[0]
		err.Line = t.first
		err.Cause += fmt.Sprintf(": %s skipped, starting with %s (%s)", Counted(j.skipped(), "line"), t.text, t.reason)
	}
	return err
}

// Counted writes a number with its noun.
func Counted(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
