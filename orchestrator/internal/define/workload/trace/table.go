package trace

import (
	"bytes"
	"fmt"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// table cuts the rows of CSV and other delimited text, including cachenet's own trace format.
type table struct {
	splitter input.Splitter
	row      *row
	headings []string // nil without a header
	header   []byte
	needed   role // the one in the last column that a row must have
	lines    *input.Lines
}

// oneColumn is the delimiter of a table that has none.
const oneColumn = '\n'

// newTable returns the cutter of a table, and tells lines where that starts.
func newTable(s sample, first tableStart, b binding, lines *lineSource) *table {
	t := &table{
		splitter: input.Splitter{Delimiter: first.delimiter},
		row:      newRow(b), headings: first.headings, lines: lines.lines,
	}
	for r := range roles {
		optional := r == statusRole || r == countRole || r == ttlRole
		if !optional && t.column(r) > t.column(t.needed) {
			t.needed = r
		}
	}
	lines.first = s[first.row].line
	if first.headings != nil {
		lines.header = lines.first
		t.header = s[first.row].text
	}
	return t
}

// column returns the last column of a role, from 1, or 0 if it has none.
func (t *table) column(r role) (last int) {
	for _, at := range t.row.binding[r] {
		last = max(last, at+1)
	}
	return last
}

func (t *table) cut(line []byte) (*row, error) {
	if bytes.Equal(bytes.TrimPrefix(line, []byte("\ufeff")), t.header) { // files were joined
		return nil, notData
	}
	fields, err := t.splitter.Split(line)
	if err != nil {
		return nil, inputError(err.Error(), "close the quote, and double any quote within a field")
	}
	if t.isTotal(fields) {
		return nil, notData
	}
	return t.row.fill(fields), t.checkWidth(fields)
}

// isTotal recognises a spreadsheet's row of sums by its label, unless the first column holds names.
func (t *table) isTotal(fields [][]byte) bool {
	if len(fields) == 0 || !isAmong(fields[0], []string{"total", "sum"}) {
		return false
	}
	return t.column(timeRole) == 1 || t.column(dateRole) == 1 || !t.row.binding.uses(0)
}

func (t *table) checkWidth(fields [][]byte) error {
	if needed := t.column(t.needed); len(fields) < needed {
		has := output.Counted(int64(len(fields)), "field")
		cause := fmt.Sprintf("the row has %s, but the %s is in column %d", has, roleNames[t.needed], needed)
		return inputError(cause, "complete or remove the row")
	}
	// Spreadsheets may leave out a row's last empty fields, but they do end the line.
	if len(fields) < len(t.headings) && !t.lines.Ended() {
		cause := fmt.Sprintf("the row has %d of the header's %d fields", len(fields), len(t.headings))
		return inputError(cause, "complete or remove the row")
	}
	if t.headings != nil && filledWidth(fields) > len(t.headings) {
		cause := fmt.Sprintf("the row has %d fields, but the header has %d", filledWidth(fields), len(t.headings))
		return inputError(cause, "put quotes around a field that holds the delimiter")
	}
	return nil
}

// filledWidth returns the number of fields up to the last that is not empty.
func filledWidth(fields [][]byte) int {
	n := len(fields)
	for n > 0 && len(fields[n-1]) == 0 {
		n--
	}
	return n
}
