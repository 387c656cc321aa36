package trace

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/workload/trace/pattern"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// patternLog cuts a line by the first of its patterns that matches.
type patternLog struct {
	matchers []*pattern.Matcher
	rows     []*row
}

func (l *patternLog) cut(line []byte) (*row, error) {
	for i, matcher := range l.matchers {
		if _, ok := matcher.Match(line); ok {
			return l.rows[i].fill(matcher.Fields), nil
		}
	}
	return nil, malformed
}

// fixedColumns cuts the rows of a table whose columns only its description names.
type fixedColumns struct {
	description *Description
	splitter    input.Splitter
	row         *row
	text        []byte
}

func (f *fixedColumns) cut(line []byte) (*row, error) {
	columns := f.description.columns
	fields, _ := f.splitter.Split(line)
	if len(fields) > len(columns) {
		fields = f.joinText(fields[:max(len(columns), filledWidth(fields))])
	}
	fits := len(fields) == len(columns)
	for at := 0; fits && at < len(columns); at++ {
		fits = columns[at].Kind != pattern.Int || pattern.IsInt(fields[at])
	}
	if !fits {
		names := strings.Join(f.description.columnNames(), ", ")
		cause := fmt.Sprintf("%s is not a row of the %s format: %s", input.Quote(line), f.description.name, names)
		return nil, inputError(cause, "correct or remove the line")
	}
	return f.row.fill(fields), nil
}

// joinText gives the fields that a row has too many to its column of text, which may hold the delimiter.
func (f *fixedColumns) joinText(fields [][]byte) [][]byte {
	columns := f.description.columns
	at := slices.IndexFunc(columns, func(column pattern.Field) bool { return column.Kind == pattern.Text })
	end := at + 1 + len(fields) - len(columns)
	if at < 0 || end == at+1 {
		return fields
	}
	f.text = append(f.text[:0], fields[at]...)
	for _, part := range fields[at+1 : end] {
		f.text = append(append(f.text, f.splitter.Delimiter), part...)
	}
	return slices.Replace(fields, at, end, f.text)
}

// directiveLog cuts a log whose columns are named by a line such as "#Fields: date time …", and may change with the
// next such line. All other lines that start with # are comments.
type directiveLog struct {
	description *Description
	columns     columns
	diagnostics *diagnostics
	splitters   []input.Splitter // the one that last fitted comes first
	headings    []string
	row         *row
}

// headingsAfter returns the headings of a line, if it starts with the marker.
func headingsAfter(marker string, line []byte) (headings []string) {
	line = bytes.TrimPrefix(bytes.TrimLeft(line, "\" \t"), []byte("\ufeff"))
	if len(line) < len(marker) || !strings.EqualFold(string(line[:len(marker)]), marker) {
		return nil
	}
	const separators = " \t,;|\""
	rest := string(line[len(marker):])
	if !strings.HasSuffix(marker, ":") && strings.IndexAny(rest, separators) != 0 {
		return nil
	}
	return strings.FieldsFunc(rest, func(r rune) bool { return strings.ContainsRune(separators, r) })
}

func (l *directiveLog) cut(line []byte) (*row, error) {
	if line[0] < '0' || line[0] > '9' { // most rows start with their time
		if headings := headingsAfter(l.description.marker, line); headings != nil {
			if err := l.setHeadings(headings); err != nil {
				return nil, err
			}
			return nil, notData
		}
		if bytes.HasPrefix(bytes.TrimLeft(line, "\" \t\ufeff"), []byte{'#'}) {
			return nil, notData
		}
	}
	fields := l.split(line)
	if fields == nil {
		return nil, malformed
	}
	l.row.fill(fields)
	if !isGiven(l.row.values[contentRole]) {
		l.row.values[contentRole] = nil
	}
	return l.row, nil
}

func (l *directiveLog) setHeadings(headings []string) error {
	if slices.Equal(headings, l.headings) {
		return nil
	}
	b, err := l.description.bind(headings, l.columns)
	switch {
	case err != nil:
		return err
	case l.row != nil && l.row.has[timeRole] && !b.has(timeRole):
		return refuse("the columns from here on have no time", "split the file at this line", ignoreTimes)
	}
	l.description.noteUnbound(&b, l.columns, l.diagnostics)
	b.noteIgnored("column", headings, 0, l.diagnostics)
	l.headings, l.row = headings, newRow(b)
	return nil
}

// split returns a field for each heading, or nil. Writers differ in their delimiters, whatever the header has.
func (l *directiveLog) split(line []byte) [][]byte {
	if l.row == nil {
		return nil
	}
	for i := range l.splitters {
		fields, _ := l.splitters[i].Split(line)
		if len(fields) >= len(l.headings) && filledWidth(fields) <= len(l.headings) {
			if i > 0 {
				l.splitters[0], l.splitters[i] = l.splitters[i], l.splitters[0]
			}
			return fields
		}
	}
	// Zeek quotes nothing, so a field of its may start with a stray quote.
	if fields := bytes.Split(line, []byte{'\t'}); len(fields) == len(l.headings) {
		return fields
	}
	return nil
}
