package trace

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const (
	sampledRows  = 300
	maxTitleRows = 20 // rows above a header or the first record, comments aside
)

// sample is the first rows of a text file that are not blank. The format is recognised from them.
type sample []sampledRow

type sampledRow struct {
	line int
	text []byte
}

func takeSample(path string, text *bufio.Reader) (s sample, err error) {
	head, err := text.Peek(input.PeekSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, locateReadError(path, text)
	}
	if input.Binary(head) {
		return nil, &input.Error{
			File:  path,
			Line:  1,
			Cause: "this is binary data, and no oracleGeneral trace",
			Cure:  "check that it is the right file, or convert it to CSV",
		}
	}
	partial := err == nil
	for lines := input.NewLines(path, bytes.NewReader(head)); len(s) < sampledRows && lines.Scan(); {
		if !input.BlankRow(lines.Bytes()) && (lines.Ended() || !partial || len(s) == s.pastComments()) {
			s = append(s, sampledRow{line: lines.Number(), text: bytes.Clone(lines.Bytes())})
		}
		if s.pastComments() > maxTitleRows { // a long preamble must not crowd out the data
			s = s[1:]
		}
	}
	if partial && s.pastComments() == len(s) {
		return nil, &input.Error{
			File:  path,
			Line:  1,
			Cause: "the first 128 KiB hold only comments and blank lines",
			Cure:  "remove them",
		}
	}
	if len(s) == 0 {
		return nil, &input.Error{
			File:  path,
			Line:  1,
			Cause: "the file is empty but for blank lines",
			Cure:  "check that it was saved or downloaded whole",
		}
	}
	return s, nil
}

// locateReadError reads up to the error that Peek has met, to learn its line.
func locateReadError(path string, text io.Reader) error {
	lines := input.NewLines(path, text)
	for lines.Scan() {
	}
	return lines.Err()
}

func (s sample) pastComments() int {
	if row := slices.IndexFunc(s, func(r sampledRow) bool { return !isComment(r.text) }); row >= 0 {
		return row
	}
	return len(s)
}

func (s sample) withoutComments() sample {
	return s.filter(func(text []byte) bool { return !isComment(text) })
}

func (s sample) filter(test func(text []byte) bool) sample {
	return slices.DeleteFunc(slices.Clone(s), func(r sampledRow) bool { return !test(r.text) })
}

func (s sample) firstWhere(test func(text []byte) bool) int {
	return slices.IndexFunc(s, func(r sampledRow) bool { return test(r.text) })
}

// allTitles reports whether every row reads as a sentence, a comment or a setting rather than a name.
func (s sample) allTitles() bool {
	return s.share(func(text []byte) bool { return !bytes.ContainsAny(bytes.TrimSpace(text), " #=`") }) == 0
}

// share returns the share of the rows that pass a test.
func (s sample) share(test func(text []byte) bool) float64 {
	passed := 0
	for _, row := range s {
		if test(row.text) {
			passed++
		}
	}
	return float64(passed) / float64(max(1, len(s)))
}

// maxWidthIs reports whether the widest rows have that many fields, with or without the empty ones at their ends.
func (s sample) maxWidthIs(width int, delimiter byte) bool {
	widths := s.widths(delimiter, func(fields [][]byte) int { return len(fields) })
	return widths == nil || slices.Max(widths) == width || slices.Max(s.widths(delimiter, filledWidth)) == width
}

// mostHaveWidth reports whether at least half of the rows have that many fields.
func (s sample) mostHaveWidth(width int, delimiter byte) bool {
	splitter := input.Splitter{Delimiter: delimiter}
	hasWidth := func(text []byte) bool {
		fields, _ := splitter.Split(text)
		return len(fields) == width
	}
	return s.withoutComments().share(hasWidth) >= 0.5
}

// medianWidth returns the median number of fields in a row.
func (s sample) medianWidth(delimiter byte) int {
	return median(s.widths(delimiter, func(fields [][]byte) int { return len(fields) }))
}

// medianFilledWidth is medianWidth without the empty fields at the ends of rows.
func (s sample) medianFilledWidth(delimiter byte) int {
	return median(s.widths(delimiter, filledWidth))
}

func (s sample) widths(delimiter byte, count func(fields [][]byte) int) (widths []int) {
	splitter := input.Splitter{Delimiter: delimiter}
	for _, row := range s.withoutComments() {
		fields, _ := splitter.Split(row.text)
		widths = append(widths, count(fields))
	}
	return widths
}

func median(values []int) int {
	if values == nil {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// cells splits a row as a header, which may be written as a comment.
func (s sample) cells(row int, delimiter byte) []string {
	text := s[row].text
	if isComment(text) && delimiter != '\t' {
		text = bytes.TrimLeft(text, "# ")
	}
	splitter := input.Splitter{Delimiter: delimiter}
	fields, _ := splitter.Split(text)
	cells := make([]string, len(fields))
	for i, field := range fields {
		cells[i] = string(field)
	}
	return cells
}

func (s sample) nonEmptyCells(row int, delimiter byte) []string {
	return slices.DeleteFunc(s.cells(row, delimiter), func(cell string) bool { return cell == "" })
}
