package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const maxMatrix = 3000 // routers; all cells are held at once

var adjacency = format{
	name: "adjacency matrix", key: "matrix", plain: true, params: []spec.Param{delaysOption},
	recognise: func(head []string) bool { return findHeader(head) == nil && len(cutMatrix(head).rows) >= 2 },
	confirm:   confirmMatrix,
	read:      readMatrix,
}

// confirmMatrix claims a file that no edge list resembles, even if it then proves not to be square.
// Three numbers a row are also a weighted link, so there the entries decide.
func confirmMatrix(s *source) (bool, error) {
	text := cutMatrix(s.head)
	width := len(withoutEmptyEnd(text.rows[0]))
	switch m := text.square(); {
	case m == nil:
		return text.resemblesMatrix(), nil
	case m.named, binary(m.cells), m.emptyDiagonal() && (m.symmetric() || m.triangular()):
		return true, nil
	case width > 3 && (m.emptyDiagonal() || m.symmetric()):
		return true, nil
	case m.emptyDiagonal():
		return false, s.ask(1, "this may be an adjacency matrix or a list of links with weights", "add :format=matrix or :format=edges to the file's name")
	}
	return width > widestEdgeList, nil
}

func readMatrix(s *source) error {
	var lines []string
	var numbers []int
	err := s.eachLine(func(line string) error {
		if len(lines) > maxMatrix+mostTitles {
			return fmt.Errorf("more than the limit of %d rows in a matrix; list the links instead", maxMatrix)
		}
		lines, numbers = append(lines, line), append(numbers, s.line)
		return nil
	})
	if err != nil {
		return err
	}
	text := cutMatrix(lines)
	m := text.square()
	if m == nil {
		at, cause := text.flaw()
		return s.ask(numbers[min(at, len(numbers)-1)], "this is not an adjacency matrix, as "+cause,
			"mend it or, if the rows are links, name their columns as in FILE:columns=source+target+delay+bandwidth")
	}
	for _, name := range m.names {
		if _, err := s.declare(name); err != nil {
			return s.locate(numbers[0], err)
		}
	}
	return s.linkMatrix(m, numbers[m.above:])
}

// linkMatrix adds a link for each entry. numbers holds the line of each row.
func (s *source) linkMatrix(m *matrix, numbers []int) error {
	s.BothWays = true
	meaning, plain, far, oneWay := field{quantity: weight}, binary(m.cells), m.standIn(), 0
	if s.options["delays"] == 1 {
		meaning = s.chosenDelay()
	}
	for i, row := range m.cells {
		s.line = numbers[i]
		for j, cell := range row {
			if gap(cell) || cell == far {
				continue
			}
			link := newLink()
			link.A, link.B = i, j
			if err := cmp.Or(s.set(&link, meaning, cell), s.Link(link)); err != nil {
				return err
			}
			if back := m.cells[j][i]; gap(back) || back == far {
				oneWay++
			}
		}
	}
	if !plain && s.options["delays"] == unstated {
		s.Remarks = append(s.Remarks, "read the entries as weights (for ms, add :delays=true)")
	}
	if n := len(m.cells); far != "" {
		s.Remarks = append(s.Remarks, fmt.Sprintf("took %.20s for no link", far))
	} else if !plain && n > 3 && len(s.Links) >= n*(n-1) {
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
	named bool // above the columns and before the rows alike
	above int  // lines before the first row
}

// gap reports whether an entry says that there is no link.
func gap(cell string) bool {
	if cell == "0" || missing(cell) || slices.Contains([]string{"inf", "infinity", "∞", "false"}, strings.ToLower(cell)) {
		return true
	}
	value, err := input.ParseNumber(cell)
	return err == nil && (value == 0 || value == -1)
}

func binary(rows [][]string) bool {
	return !slices.ContainsFunc(rows, func(row []string) bool {
		return slices.ContainsFunc(row, func(cell string) bool {
			if gap(cell) {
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
	return m.every(func(i, j int) bool { return i != j || gap(m.cells[i][j]) })
}

func (m *matrix) symmetric() bool {
	return m.every(func(i, j int) bool { return m.cells[i][j] == m.cells[j][i] })
}

func (m *matrix) triangular() bool {
	return m.every(func(i, j int) bool { return i <= j || gap(m.cells[i][j]) }) || m.every(func(i, j int) bool { return i >= j || gap(m.cells[i][j]) })
}

// standIn finds a number such as 9999 that stands for infinity, in a matrix with no other way to say "no link".
func (m *matrix) standIn() string {
	var largest, second float64
	text := ""
	full := m.every(func(i, j int) bool {
		switch value, _ := input.ParseNumber(m.cells[i][j]); {
		case value > largest:
			largest, second, text = value, largest, m.cells[i][j]
		case value < largest:
			second = max(second, value)
		}
		return i == j || !gap(m.cells[i][j])
	})
	nines := largest >= 99 && strings.Trim(strconv.FormatFloat(largest, 'f', -1, 64), "9") == ""
	if full && second > 0 && (nines && largest > 2*second || largest >= 1000*second) {
		return text
	}
	return ""
}
