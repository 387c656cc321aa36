package formats

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const maxMatrix = 3000 // routers; all cells are held at once

var adjacencyMatrix = format{
	name: "adjacency matrix", key: "matrix", plain: true, params: []spec.Param{delaysOption},
	recognise: func(head []string) bool { return findHeader(head) == nil && len(splitMatrix(head).rows) >= 2 },
	confirm:   confirmMatrix,
	read:      readMatrix,
}

// confirmMatrix accepts a file that cannot be an edge list, even if it is not square: readMatrix then says why.
// Rows of three numbers may also be weighted links, so for those the values decide.
func confirmMatrix(s *source) (bool, error) {
	text := splitMatrix(s.head)
	width := len(trimEmptyCells(text.rows[0]))
	switch m := text.square(); {
	case m == nil:
		return text.resemblesMatrix(), nil
	case m.named, isBinary(m.cells), m.emptyDiagonal() && (m.symmetric() || m.triangular()):
		return true, nil
	case width > 3 && (m.emptyDiagonal() || m.symmetric()):
		return true, nil
	case m.emptyDiagonal():
		return false, s.refuse(1, "this may be an adjacency matrix or a list of links with weights",
			offer{options: []string{"format=matrix", "format=edges"}})
	}
	return width > maxEdgeListColumns, nil
}

func readMatrix(s *source) error {
	var lines []string
	var lineNumbers []int
	err := s.eachLine(func(line string) error {
		if len(lines) > maxMatrix+maxTitleLines {
			return fmt.Errorf("more than the limit of %d rows in a matrix; list the links instead", maxMatrix)
		}
		lines = append(lines, line)
		lineNumbers = append(lineNumbers, s.line)
		return nil
	})
	if err != nil {
		return err
	}
	text := splitMatrix(lines)
	m := text.square()
	if m == nil {
		at, cause := text.diagnose()
		cures := offer{otherwise: "fix it"}
		isLoop := func(row []string) bool { return len(row) < 2 || row[0] == row[1] }
		if len(text.rows) > 0 && !slices.ContainsFunc(text.rows, isLoop) { // the rows may be links
			cures.options = columnOptions(text.rows)
		}
		return s.refuse(lineNumbers[min(at, len(lineNumbers)-1)], "this is not an adjacency matrix, as "+cause, cures)
	}
	for _, name := range m.names {
		if _, err := s.declare(name); err != nil {
			return s.withLine(lineNumbers[0], err)
		}
	}
	return s.linkMatrix(m, lineNumbers[m.above:])
}

// linkMatrix adds a link for each entry. lineNumbers holds the line of each row.
func (s *source) linkMatrix(m *matrix, lineNumbers []int) error {
	s.BothWays = true
	unweighted := isBinary(m.cells)
	infinity := m.infinityValue()
	oneWay := 0
	meaning := field{quantity: weight}
	if s.params["delays"] == 1 {
		meaning = s.delayField()
	}
	for i, row := range m.cells {
		s.line = lineNumbers[i]
		for j, cell := range row {
			if isNoLink(cell) || cell == infinity {
				continue
			}
			link := newLink()
			link.A, link.B = i, j
			if err := s.set(&link, meaning, cell); err != nil {
				return err
			}
			if err := s.Link(link); err != nil {
				return err
			}
			if back := m.cells[j][i]; isNoLink(back) || back == infinity {
				oneWay++
			}
		}
	}
	if !unweighted && s.params["delays"] == notGiven {
		s.Remarks = append(s.Remarks, "read the entries as weights (for ms, add "+s.suffix("delays=true")+")")
	}
	if n := len(m.cells); infinity != "" {
		s.Remarks = append(s.Remarks, fmt.Sprintf("took %.20s for no link", infinity))
	} else if !unweighted && n > 3 && len(s.Links) >= n*(n-1) {
		s.Remarks = append(s.Remarks, "linked every pair of routers, as no entry is 0")
	}
	if !m.triangular() {
		s.Remark("made %s work both ways", oneWay, "one-way link")
	}
	return nil
}

// matrix is a square of entries.
type matrix struct {
	cells [][]string
	names []string
	named bool // the rows and the columns are labelled with the same names
	above int  // lines before the first row
}

// isNoLink reports whether an entry says that there is no link.
func isNoLink(cell string) bool {
	if cell == "0" || isMissing(cell) {
		return true
	}
	if slices.Contains([]string{"inf", "infinity", "∞", "false"}, strings.ToLower(cell)) {
		return true
	}
	value, err := input.ParseNumber(cell)
	return err == nil && (value == 0 || value == -1)
}

func isBinary(rows [][]string) bool {
	return !slices.ContainsFunc(rows, func(row []string) bool {
		return slices.ContainsFunc(row, func(cell string) bool {
			if isNoLink(cell) {
				return false
			}
			value, _ := input.ParseNumber(cell)
			return value != 1
		})
	})
}

func (m *matrix) every(holds func(i, j int) bool) bool {
	for i, row := range m.cells {
		for j := range row {
			if !holds(i, j) {
				return false
			}
		}
	}
	return true
}

func (m *matrix) emptyDiagonal() bool {
	return m.every(func(i, j int) bool { return i != j || isNoLink(m.cells[i][j]) })
}

func (m *matrix) symmetric() bool {
	return m.every(func(i, j int) bool { return m.cells[i][j] == m.cells[j][i] })
}

func (m *matrix) triangular() bool {
	return m.every(func(i, j int) bool { return i <= j || isNoLink(m.cells[i][j]) }) ||
		m.every(func(i, j int) bool { return i >= j || isNoLink(m.cells[i][j]) })
}

// infinityValue returns the number, such as 9999, that means "no link" in a matrix that has no other way to say it.
// It returns "" if there is none.
func (m *matrix) infinityValue() string {
	var largest, second float64
	text := ""
	full := m.every(func(i, j int) bool {
		switch value, _ := input.ParseNumber(m.cells[i][j]); {
		case value > largest:
			second = largest
			largest = value
			text = m.cells[i][j]
		case value < largest:
			second = max(second, value)
		}
		return i == j || !isNoLink(m.cells[i][j])
	})
	nines := largest >= 99 && strings.Trim(strconv.FormatFloat(largest, 'f', -1, 64), "9") == ""
	if full && second > 0 && (nines && largest > 2*second || largest >= 1000*second) {
		return text
	}
	return ""
}
