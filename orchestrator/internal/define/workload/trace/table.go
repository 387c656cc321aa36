package trace

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// table reads CSV and its kin, the native trace among them.
type table struct {
	splitter input.Splitter
	position [roles]int // from 1, or 0 where the table has no such column
	headings []string   // nil without a header
	header   []byte
	clock    clock
	lines    *input.Lines
}

// oneColumn is the delimiter of a table that has none.
const oneColumn = '\n'

func (t *table) parse(line []byte, into *Record) error {
	if bytes.Equal(bytes.TrimPrefix(line, []byte("\ufeff")), t.header) { // files were joined
		return notData
	}
	fields, err := t.splitter.Split(line)
	if err != nil {
		return fault(err.Error(), "close the quote, and double any quote within a field")
	}
	if t.isTotal(fields) {
		return notData
	}
	if err := t.checkWidth(fields); err != nil {
		return err
	}
	field := func(r role) []byte {
		if t.position[r] == 0 {
			return nil
		}
		return fields[t.position[r]-1]
	}
	into.Content, into.Consumer, into.Producer, into.Client = field(contentRole), field(consumerRole), field(producerRole), field(clientRole)
	if t.position[methodRole] > 0 && !isGet(field(methodRole)) {
		return notGet
	}
	if len(into.Content) == 0 {
		return noContent
	}
	if t.position[timeRole] > 0 {
		if into.stamp, err = t.clock.parse(field(timeRole)); err != nil {
			return err
		}
	}
	into.Size, err = parseSize(field(sizeRole))
	return err
}

// isTotal recognises a spreadsheet's row of sums by its label, unless the first column holds names.
func (t *table) isTotal(fields [][]byte) bool {
	holdsNames := t.position[timeRole] != 1 && slices.Contains(t.position[:], 1)
	return !holdsNames && len(fields) > 0 && (bytes.EqualFold(fields[0], []byte("total")) || bytes.EqualFold(fields[0], []byte("sum")))
}

func (t *table) checkWidth(fields [][]byte) error {
	if needed := slices.Max(t.position[:]); len(fields) < needed {
		return fault(fmt.Sprintf("the row has %s, but the %s is in column %d",
			Counted(int64(len(fields)), "field"), roleNames[slices.Index(t.position[:], needed)], needed), "complete or remove the row")
	}
	// Spreadsheets may leave out a row's last empty fields, but they do end the line.
	if len(fields) < len(t.headings) && !t.lines.Ended() {
		return fault(fmt.Sprintf("the row has %d of the header's %d fields", len(fields), len(t.headings)), "complete or remove the row")
	}
	if t.headings != nil && filled(fields) > len(t.headings) {
		return fault(fmt.Sprintf("the row has %d fields, but the header has %d", filled(fields), len(t.headings)),
			"put quotes around a field that holds the delimiter")
	}
	return nil
}

// filled returns the number of fields up to the last that is not empty.
func filled(fields [][]byte) int {
	n := len(fields)
	for n > 0 && len(fields[n-1]) == 0 {
		n--
	}
	return n
}
