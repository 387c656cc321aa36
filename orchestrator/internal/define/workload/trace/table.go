package trace

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// table parses CSV and other delimited text, including cachenet's own trace format.
type table struct {
	splitter   input.Splitter
	position   [roles]int // from 1, or 0 where the table has no such column
	headings   []string   // nil without a header
	header     []byte
	timeParser timeParser
	lines      *input.Lines
}

// oneColumn is the delimiter of a table that has none.
const oneColumn = '\n'

func (t *table) parse(line []byte, into *Record) error {
	if bytes.Equal(bytes.TrimPrefix(line, []byte("\ufeff")), t.header) { // files were joined
		return notData
	}
	fields, err := t.splitter.Split(line)
	if err != nil {
		return inputError(err.Error(), "close the quote, and double any quote within a field")
	}
	if t.isTotal(fields) {
		return notData
	}
	if err := t.checkWidth(fields); err != nil {
		return err
	}
	field := func(r role) []byte {
		if t.position[r] == 0 || t.position[r] > len(fields) {
			return nil
		}
		return fields[t.position[r]-1]
	}
	into.Content = field(contentRole)
	into.Consumer = field(consumerRole)
	into.Producer = field(producerRole)
	into.Client = field(clientRole)
	if t.position[methodRole] > 0 && !isGet(field(methodRole)) {
		return notGet
	}
	if len(into.Content) == 0 {
		return noContent
	}
	if t.position[timeRole] > 0 {
		into.stamp, err = t.timeParser.parse(field(timeRole))
		if err != nil {
			return err
		}
	}
	into.TTL = t.timeParser.diagnostics.readTTL(field(ttlRole), into.Line)
	into.Size, err = parseSize(field(sizeRole))
	return err
}

// isTotal recognises a spreadsheet's row of sums by its label, unless the first column holds names.
func (t *table) isTotal(fields [][]byte) bool {
	holdsNames := t.position[timeRole] != 1 && slices.Contains(t.position[:], 1)
	if holdsNames || len(fields) == 0 {
		return false
	}
	return bytes.EqualFold(fields[0], []byte("total")) || bytes.EqualFold(fields[0], []byte("sum"))
}

func (t *table) checkWidth(fields [][]byte) error {
	if needed := slices.Max(t.position[:ttlRole]); len(fields) < needed {
		missing := roleNames[slices.Index(t.position[:], needed)]
		has := output.Counted(int64(len(fields)), "field")
		cause := fmt.Sprintf("the row has %s, but the %s is in column %d", has, missing, needed)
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
