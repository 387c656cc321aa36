package formats

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const (
	maxTitleLines      = 4 // lines above a matrix: titles, its size and the routers' names
	maxEdgeListColumns = 8 // numbers in a row
)

// matrixText is the lines of a matrix split into cells, before it is known which cells are names.
type matrixText struct {
	titles, rows [][]string
}

// isEntry reports whether a cell is a number, or says that there is no link.
func isEntry(cell string) bool { return isNoLink(cell) || isNumber(cell) }

func isNotEntry(cell string) bool { return !isEntry(cell) }

// countNonEntries skips the first cell, which may be a router's name.
func countNonEntries(cells []string) (count int) {
	for i, cell := range cells {
		if i > 0 && !isEntry(cell) {
			count++
		}
	}
	return count
}

// isMatrixRow allows one bad entry in a wide row, so that the row is reported and not skipped as a title.
func isMatrixRow(cells []string) bool {
	return len(cells) >= 3 && len(trimEmptyCells(cells)) > 1 && countNonEntries(cells) <= min(1, len(cells)/5)
}

// matrixCells splits a row, without the brackets that Python and MATLAB print round it.
func matrixCells(splitter *input.Splitter, line string) []string {
	trimmed := strings.TrimSpace(line)
	if strings.HasPrefix(trimmed, "[") || strings.HasSuffix(strings.TrimRight(trimmed, ",;"), "]") {
		line = strings.Trim(trimmed, "[],; \t")
	} else if splitter.Delimiter == input.Spaces || splitter.Delimiter == ',' {
		line = strings.TrimSuffix(trimmed, ";")
	}
	cells, _ := split(splitter, line)
	if splitter.Delimiter == input.Spaces {
		cells = withoutComment(cells)
	}
	for i, cell := range cells {
		if strings.EqualFold(cell, "true") {
			cells[i] = "1"
		}
	}
	return cells
}

// splitMatrix splits all lines by the delimiter of the first row. The result has no rows if none is near the top.
func splitMatrix(lines []string) (t matrixText) {
	for at, line := range lines[:min(len(lines), maxTitleLines+1)] {
		for _, delimiter := range []byte{input.Delimiter([]byte(line)), ',', input.Spaces} {
			splitter := &input.Splitter{Delimiter: delimiter}
			if !isMatrixRow(matrixCells(splitter, line)) {
				continue
			}
			for i, line := range lines {
				if cells := matrixCells(splitter, line); i < at {
					t.titles = append(t.titles, trimEmptyCells(cells))
				} else if strings.Trim(line, "[]; \t") != "" {
					t.rows = append(t.rows, cells)
				}
			}
			return t
		}
	}
	return t
}

// square returns the matrix, or nil if there is none. The routers' names may be above the columns, before the rows,
// in both places or in neither, so it tries each layout until one leaves a square of entries.
func (t matrixText) square() *matrix {
	if len(t.rows) < 2 {
		return nil
	}
	var heading []string
	if len(t.titles) > 0 {
		heading = t.titles[len(t.titles)-1]
	}
	// If routers are named by number, the heading was taken for the first row.
	first, rest := trimEmptyCells(t.rows[0]), t.rows[1:]
	if m := squareOf(rest, first, true); m != nil && m.named && len(rest) > 2 {
		corner := len(first) > len(rest)
		if !corner || !isNumber(first[0]) && isNumber(m.cells[0][0]) || consecutive(m.names) && isBinary(m.cells) {
			return t.finish(m)
		}
	}
	for _, labelled := range []bool{false, true} {
		m := squareOf(t.rows, heading, labelled)
		if m == nil {
			continue
		}
		plausibleNames := !labelled || consecutive(m.names) || !isNumber(m.names[0])
		if m.named || len(t.rows) > 2 && plausibleNames {
			return t.finish(m)
		}
	}
	if m := squareOf(rest, first, false); m != nil && len(rest) > 2 && len(first) == len(rest) && consecutive(first) {
		return t.finish(m)
	}
	return nil
}

// finish records where the rows of m start. It returns nil if a title states another size.
func (t matrixText) finish(m *matrix) *matrix {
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

// consecutive reports whether names count up from 0 or 1.
func consecutive(names []string) bool {
	numbers := wholeNumbers(names)
	for i, n := range numbers {
		if n != numbers[0]+i {
			return false
		}
	}
	return len(numbers) > 0 && numbers[0] <= 1
}

// squareOf returns the rows as a matrix, or nil if they are not a square of entries.
// The routers' names are the first cells if the rows are labelled, or else the heading if it fits.
func squareOf(rows [][]string, heading []string, labelled bool) *matrix {
	n := len(rows)
	m := &matrix{}
	if len(heading) == n+1 && (labelled || heading[0] == "") {
		heading = heading[1:]
	}
	for i, row := range rows {
		name := strconv.Itoa(i)
		if labelled && len(row) > 0 {
			name = strings.TrimSuffix(row[0], ":")
			row = row[1:]
		} else if len(heading) == n {
			name = heading[i]
		}
		if len(row) < n || len(trimEmptyCells(row)) > n || slices.ContainsFunc(row, isNotEntry) {
			return nil
		}
		m.names = append(m.names, name)
		m.cells = append(m.cells, row[:n])
	}
	sorted := slices.Sorted(slices.Values(m.names))
	sortedHeading := slices.Sorted(slices.Values(heading))
	m.named = labelled && slices.Equal(sorted, sortedHeading) && len(slices.Compact(sorted)) == n
	if m.named {
		m.reorderColumns(heading)
		return m
	}
	namesRow := func(name string) bool { return slices.Contains(m.names, name) }
	if labelled && len(heading) == n && slices.ContainsFunc(heading, namesRow) {
		return nil // some names agree, so the others are mistakes
	}
	return m
}

// reorderColumns puts the columns, which heading names, in the order of the rows.
func (m *matrix) reorderColumns(heading []string) {
	n := len(m.names)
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
}

// resemblesMatrix reports whether rows that are not square were still meant as a matrix:
// they may be the first lines of a large one, or a small one with a mistake.
func (t matrixText) resemblesMatrix() bool {
	width := len(trimEmptyCells(t.rows[0]))
	labelledBothWays := slices.ContainsFunc(t.titles, func(names []string) bool {
		return len(names) >= 3 && !isEntry(t.rows[0][0]) && slices.Contains(names, t.rows[0][0])
	})
	nearlySquare := width > 4 && max(width-len(t.rows), len(t.rows)-width) <= 2 &&
		slices.ContainsFunc(t.rows, func(row []string) bool { return len(row) == width && countNonEntries(row) == 0 })
	return labelledBothWays || nearlySquare || width > maxEdgeListColumns ||
		width > 3 && isBinary(t.rows[:len(t.rows)-1])
}

// diagnose says why the rows are not a square of entries, and gives the index of the line at fault.
func (t matrixText) diagnose() (at int, cause string) {
	if len(t.rows) < 2 {
		return 0, "it has no rows of three numbers or more"
	}
	width := len(t.rows[1])
	for i, row := range t.rows {
		if bad := slices.IndexFunc(row[min(1, len(row)):], isNotEntry); bad >= 0 {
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
