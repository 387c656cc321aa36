package formats

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const (
	mostTitles     = 4 // lines above a matrix: titles, its size and the routers' names
	widestEdgeList = 8 // numbers in a row
)

// matrixText is lines cut into cells, before it is known which cells are names.
type matrixText struct {
	titles, rows [][]string
}

func isEntry(cell string) bool { return gap(cell) || isNumber(cell) }

// strays counts the cells that are no entries, apart from a name in front.
func strays(cells []string) (count int) {
	for i, cell := range cells {
		if i > 0 && !isEntry(cell) {
			count++
		}
	}
	return count
}

// isMatrixRow allows one bad entry in a wide row, so that it is reported and not passed over as a title.
func isMatrixRow(cells []string) bool {
	return len(cells) >= 3 && len(withoutEmptyEnd(cells)) > 1 && strays(cells) <= min(1, len(cells)/5)
}

// matrixCells takes off the brackets with which Python and MATLAB print a row.
func matrixCells(splitter *input.Splitter, line string) []string {
	if trimmed := strings.TrimSpace(line); strings.HasPrefix(trimmed, "[") || strings.HasSuffix(strings.TrimRight(trimmed, ",;"), "]") {
		line = strings.Trim(trimmed, "[],; \t")
	} else if splitter.Delimiter == input.Spaces || splitter.Delimiter == ',' {
		line = strings.TrimSuffix(trimmed, ";")
	}
	cells, _ := split(splitter, line)
	if splitter.Delimiter == input.Spaces {
		cells = uncommented(cells)
	}
	for i, cell := range cells {
		if strings.EqualFold(cell, "true") {
			cells[i] = "1"
		}
	}
	return cells
}

// cutMatrix finds the first row, and with it the delimiter. It has no rows if there is none near the top.
func cutMatrix(lines []string) (t matrixText) {
	for at, line := range lines[:min(len(lines), mostTitles+1)] {
		for _, delimiter := range []byte{input.Delimiter([]byte(line)), ',', input.Spaces} {
			splitter := &input.Splitter{Delimiter: delimiter}
			if !isMatrixRow(matrixCells(splitter, line)) {
				continue
			}
			for i, line := range lines {
				if cells := matrixCells(splitter, line); i < at {
					t.titles = append(t.titles, withoutEmptyEnd(cells))
				} else if strings.Trim(line, "[]; \t") != "" {
					t.rows = append(t.rows, cells)
				}
			}
			return t
		}
	}
	return t
}

// square finds the way to set names apart that leaves a square of entries, or returns nil.
func (t matrixText) square() *matrix {
	if len(t.rows) < 2 {
		return nil
	}
	var heading []string
	if len(t.titles) > 0 {
		heading = t.titles[len(t.titles)-1]
	}
	// Routers may be named by number, and then the heading passes for a row.
	first, rest := withoutEmptyEnd(t.rows[0]), t.rows[1:]
	if m := squareOf(rest, first, true); m != nil && m.named && len(rest) > 2 {
		corner := len(first) > len(rest)
		if !corner || !isNumber(first[0]) && isNumber(m.cells[0][0]) || inTurn(m.names) && binary(m.cells) {
			return t.placed(m)
		}
	}
	for _, labelled := range []bool{false, true} {
		if m := squareOf(t.rows, heading, labelled); m != nil && (m.named || len(t.rows) > 2 && (!labelled || inTurn(m.names) || !isNumber(m.names[0]))) {
			return t.placed(m)
		}
	}
	if m := squareOf(rest, first, false); m != nil && len(rest) > 2 && len(first) == len(rest) && inTurn(first) {
		return t.placed(m)
	}
	return nil
}

// placed refuses a matrix that is not of the size stated above it.
func (t matrixText) placed(m *matrix) *matrix {
	m.above = len(t.titles) + len(t.rows) - len(m.cells)
	if size := t.statedSize(); size > 0 && size != len(m.cells) {
		return nil
	}
	return m
}

func (t matrixText) statedSize() int {
	if len(t.titles) > 0 {
		if counts := wholeNumbers(t.titles[0]); len(counts) > 0 {
			return counts[0]
		}
	}
	return 0
}

// inTurn reports whether names count up from 0 or 1.
func inTurn(names []string) bool {
	numbers := wholeNumbers(names)
	for i, n := range numbers {
		if n != numbers[0]+i {
			return false
		}
	}
	return len(numbers) > 0 && numbers[0] <= 1
}

// squareOf takes the routers' names from the rows if they are labelled, or else from the heading if it fits.
func squareOf(rows [][]string, heading []string, labelled bool) *matrix {
	n, m := len(rows), &matrix{}
	if len(heading) == n+1 && (labelled || heading[0] == "") {
		heading = heading[1:]
	}
	for i, row := range rows {
		name := strconv.Itoa(i)
		if labelled && len(row) > 0 {
			name, row = strings.TrimSuffix(row[0], ":"), row[1:]
		} else if len(heading) == n {
			name = heading[i]
		}
		if len(row) < n || len(withoutEmptyEnd(row)) > n || slices.ContainsFunc(row, func(cell string) bool { return !isEntry(cell) }) {
			return nil
		}
		m.names, m.cells = append(m.names, name), append(m.cells, row[:n])
	}
	sorted := slices.Sorted(slices.Values(m.names))
	m.named = labelled && slices.Equal(sorted, slices.Sorted(slices.Values(heading))) && len(slices.Compact(sorted)) == n
	if !m.named {
		if labelled && len(heading) == n && slices.ContainsFunc(heading, func(name string) bool { return slices.Contains(m.names, name) }) {
			return nil // some names agree, so the others are mistakes
		}
		return m
	}
	// The columns may be in another order than the rows.
	column := make([]int, n)
	for i, name := range m.names {
		column[i] = slices.Index(heading, name)
	}
	for i, row := range m.cells {
		m.cells[i] = make([]string, n)
		for j := range row {
			m.cells[i][j] = row[column[j]]
		}
	}
	return m
}

// resemblesMatrix is for the first lines of a large matrix, and for a small one with a flaw.
func (t matrixText) resemblesMatrix() bool {
	width := len(withoutEmptyEnd(t.rows[0]))
	crossed := slices.ContainsFunc(t.titles, func(names []string) bool {
		return len(names) >= 3 && !isEntry(t.rows[0][0]) && slices.Contains(names, t.rows[0][0])
	})
	nearlySquare := width > 4 && max(width-len(t.rows), len(t.rows)-width) <= 2 &&
		slices.ContainsFunc(t.rows, func(row []string) bool { return len(row) == width && strays(row) == 0 })
	return crossed || nearlySquare || width > widestEdgeList || width > 3 && binary(t.rows[:len(t.rows)-1])
}

// flaw says why there is no square, and on which of the lines.
func (t matrixText) flaw() (at int, cause string) {
	if len(t.rows) < 2 {
		return 0, "it has no rows of three numbers or more"
	}
	width := len(t.rows[1])
	for i, row := range t.rows {
		if bad := slices.IndexFunc(row[min(1, len(row)):], func(cell string) bool { return !isEntry(cell) }); bad >= 0 {
			return len(t.titles) + i, input.Quote(row[bad+1]) + " is not a number"
		} else if len(row) != width && i > 0 {
			return len(t.titles) + i, fmt.Sprintf("this row has %d fields and an earlier one %d", len(row), width)
		}
	}
	bad := slices.IndexFunc(t.rows, func(row []string) bool { return len(row) > 0 && !isEntry(row[0]) })
	switch size := t.statedSize(); {
	case size > 0 && size != len(t.rows):
		return 0, fmt.Sprintf("it promises %d rows and has %d", size, len(t.rows))
	case width == len(t.rows) && bad >= 0 && len(t.titles) == 0:
		return len(t.titles) + bad, input.Quote(t.rows[bad][0]) + " is not a number"
	case width == len(t.rows)+1 && !isEntry(t.rows[0][0]) && len(t.titles) > 0:
		return len(t.titles) - 1, "its rows and columns have different names"
	}
	return len(t.titles), fmt.Sprintf("it has %d rows of %d fields", len(t.rows), width)
}
