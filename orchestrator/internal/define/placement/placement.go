// Package placement reads and writes tables that say which router keeps which content.
package placement

import (
	"bytes"
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// AllChunks is the Chunk of a row that names none.
const AllChunks = -1

const maxRows = 10_000_000

// Copy is one row.
type Copy struct {
	Router, Content string
	Chunk           int
	Line            int
}

// Table is a whole file.
type Table struct {
	Copies []Copy
	SHA256 string
	Notes  []string
}

// The columns, in the order that a file without a header has them.
const (
	routerColumn = iota
	contentColumn
	chunkColumn
)

// headings are the names that a header may give each column.
var headings = [...][]string{
	routerColumn:  {"router", "routerid", "node", "nodeid", "cache"},
	contentColumn: {"content", "contentid", "item", "object", "name", "rank"},
	chunkColumn:   {"chunk", "segment"},
}

const cure = "write a router and a content on each line, as in n3,17, under the header router,content"

// Read reads a file in any encoding, with any usual delimiter.
func Read(path string) (*Table, error) {
	file, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	t := &Table{}
	t.Copies, err = Parse(path, file.Text())
	if err != nil {
		return nil, err
	}
	t.Notes = file.Notes()
	t.SHA256, err = input.SHA256(path)
	return t, err
}

// Parse reads the text of a table.
func Parse(path string, text io.Reader) (copies []Copy, err error) {
	lines := input.NewLines(path, text)
	var splitter input.Splitter
	var columns []int
	width := 0
	for lines.Scan() {
		line := bytes.TrimSpace(lines.Bytes())
		if input.BlankRow(line) || line[0] == '#' || columns == nil && isSeparatorHint(line) {
			continue
		}
		if columns == nil {
			splitter.Delimiter = input.Delimiter(line)
		}
		fields, err := splitter.Split(lines.Bytes())
		if err != nil {
			return nil, lines.Errorf("close the quotes", "%v", err)
		}
		for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
			fields = fields[:len(fields)-1]
		}
		if columns == nil {
			columns = parseHeader(fields)
			if columns != nil {
				width = len(fields)
				continue
			}
			columns = []int{routerColumn, contentColumn, chunkColumn}
			width = len(headings)
		}
		row, err := parseRow(lines, fields, columns, width)
		if err != nil {
			return nil, err
		}
		copies = append(copies, row)
		if len(copies) > maxRows {
			return nil, lines.Errorf("list fewer", "there are more than %d copies", maxRows)
		}
	}
	if lines.Err() == nil && len(copies) == 0 {
		return nil, &input.Error{File: path, Cause: "it places nothing", Cure: cure}
	}
	return copies, lines.Err()
}

// isSeparatorHint reports whether a line is the "sep=;" with which Excel names the delimiter.
func isSeparatorHint(line []byte) bool {
	return len(line) == len("sep=;") && bytes.HasPrefix(line, []byte("sep="))
}

// parseHeader returns the index of each column among the fields, or nil if they are not a header.
func parseHeader(fields [][]byte) (columns []int) {
	for _, names := range headings {
		isHeading := func(field []byte) bool { return slices.Contains(names, input.HeaderKey(string(field))) }
		columns = append(columns, slices.IndexFunc(fields, isHeading))
	}
	if columns[routerColumn] < 0 || columns[contentColumn] < 0 {
		return nil
	}
	return columns
}

func parseRow(lines *input.Lines, fields [][]byte, columns []int, width int) (row Copy, err error) {
	field := func(column int) string {
		if at := columns[column]; at >= 0 && at < len(fields) {
			return input.UnescapeFormula(string(fields[at]))
		}
		return ""
	}
	row = Copy{Router: field(routerColumn), Content: field(contentColumn), Chunk: AllChunks, Line: lines.Number()}
	if row.Router == "" || row.Content == "" || len(fields) > width {
		return row, lines.Errorf(cure, "%s is not one copy", input.Quote(lines.Bytes()))
	}
	if chunk := field(chunkColumn); chunk != "" {
		row.Chunk, err = strconv.Atoi(chunk)
		if err != nil || row.Chunk < 0 {
			const cure = "give its number from 0, or leave it empty for all"
			return row, lines.Errorf(cure, "%s is not a chunk", input.Quote(chunk))
		}
	}
	return row, nil
}

// Write writes copies as Read reads them.
func Write(w io.Writer, copies []Copy) error {
	rows := [][]string{{"router", "content", "chunk"}}
	if !slices.ContainsFunc(copies, func(c Copy) bool { return c.Chunk != AllChunks }) {
		rows[0] = rows[0][:chunkColumn]
	}
	for _, c := range copies {
		row := []string{input.EscapeFormula(c.Router), input.EscapeFormula(c.Content), ""}
		if c.Chunk != AllChunks {
			row[chunkColumn] = strconv.Itoa(c.Chunk)
		}
		rows = append(rows, row[:len(rows[0])])
	}
	return csv.NewWriter(w).WriteAll(rows)
}
