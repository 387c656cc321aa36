package formats

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"
)

var (
	adjacencyName = regexp.MustCompile(`(?i)[._-]adj_?list(\.\w+)?$`)
	// networkxStamp is in the comment with which NetworkX begins an adjacency list.
	networkxStamp = regexp.MustCompile(`^GMT \w{3} \w{3} `)
	emptyCell     = regexp.MustCompile(`(,,|;;|\t\t)[^,;\s]`) // as in a matrix

	errNotNeighbours = errors.New("this row is no list of neighbours")
)

// neighbourRows is a file of plain words, in which no two rows begin with the same one.
type neighbourRows struct {
	order      []string            // the first word of each row
	neighbours map[string][]string // the rest, by the first
	colons     int                 // rows with a colon after the first word
}

func (s *source) scanNeighbours() (rows neighbourRows, err error) {
	rows.neighbours = map[string][]string{}
	add := func(line string) error {
		names, colon := neighbourRow(line)
		if len(names) == 0 {
			return errNotNeighbours
		}
		hasUnit := len(names) > 2 && quantityByUnit(names[2]) != 0
		_, repeated := rows.neighbours[names[0]]
		if repeated || hasUnit || strings.ContainsAny(line, "={[") || emptyCell.MatchString(line) {
			return errNotNeighbours
		}
		rows.order = append(rows.order, names[0])
		rows.neighbours[names[0]] = names[1:]
		if colon {
			rows.colons++
		}
		return nil
	}
	for _, line := range s.head { // most files fail here, and need not be held in memory
		if err := add(line); err != nil {
			return rows, err
		}
	}
	if _, err := s.readAll(); err != nil {
		return rows, err
	}
	rows = neighbourRows{neighbours: map[string][]string{}}
	err = s.eachLine(add)
	s.text = bytes.NewReader(s.buffered)
	return rows, err
}

// confirmAdjacencyList tells an adjacency list from an edge list with weights, which "0 1 2" may also begin.
func confirmAdjacencyList(s *source) (bool, error) {
	rows, err := s.scanNeighbours()
	named := adjacencyName.MatchString(s.name)
	either := offer{options: []string{"format=" + adjacencyKey, "format=edges"}}
	const doubt = "each row may list a router's neighbours, or be one link with numbers"
	switch {
	case errors.Is(err, errNotNeighbours) && named && slices.ContainsFunc(s.head, isThreeNumbers):
		return false, s.refuse(1, doubt, either)
	case errors.Is(err, errNotNeighbours):
		s.mayListNeighbours = named
		return false, nil
	case err != nil || len(rows.order) == 0:
		return false, err
	}
	shape := rows.shape()
	m := splitMatrix(s.head).square()
	mayBeMatrix := m != nil && (m.named || m.emptyDiagonal() || m.symmetric())
	stamped := shape.closed && slices.ContainsFunc(s.comments, networkxStamp.MatchString)
	switch {
	case shape.pairs, shape.widest == 0:
		return false, nil // both readings give the same links
	case named && !shape.closed && (shape.mixed || mayBeMatrix):
		return false, s.refuse(1, doubt, either)
	case named, stamped, rows.colons == len(rows.order) && (shape.closed || shape.reached):
		return true, nil
	case shape.countFirst, rows.colons > 0, mayBeMatrix && !shape.symmetric:
		return false, nil
	case shape.closed && !shape.numeric, shape.symmetric && len(rows.order) > 3:
		s.Remarks = append(s.Remarks, "took each row for a router and its neighbours")
		return true, nil
	case shape.numeric && shape.addsLinks && !shape.repeats && (shape.closed || shape.topDown && shape.widest == 2):
		return false, s.refuse(1, doubt, either)
	}
	s.mayListNeighbours = shape.reached && !shape.numeric && !shape.repeats && !shape.mixed
	return false, nil
}

func isThreeNumbers(line string) bool { return len(wholeNumbers(strings.Fields(line))) == 3 }

// neighbourShape is the evidence for and against an adjacency list.
type neighbourShape struct {
	pairs      bool // every row has two words
	widest     int  // the most neighbours in a row
	numeric    bool // the rows could be links, each with a weight or none, or all with as many numbers
	countFirst bool // the first row is a lone number
	closed     bool // every neighbour has a row
	symmetric  bool // and that row names the router in turn
	reached    bool // there are several rows, and every router but the first is some row's neighbour
	topDown    bool // that row is an earlier one, and for some router only its third column or a later one names it
	repeats    bool // some row has a word twice
	mixed      bool // some row has both whole numbers and other words
	addsLinks  bool // the third and later columns name links that the first two do not
}

func (rows neighbourRows) shape() neighbourShape {
	type pair [2]string
	listed, second := map[pair]bool{}, map[pair]bool{}
	isNeighbour, isSecond := map[string]bool{}, map[string]bool{}
	narrowest, widest := len(rows.neighbours[rows.order[0]]), 0
	shape := neighbourShape{closed: true, numeric: true, topDown: true}
	shape.countFirst = narrowest == 0 && isDigits(rows.order[0])
	for row, router := range rows.order {
		neighbours := rows.neighbours[router]
		shape.topDown = shape.topDown && (row == 0 || isNeighbour[router])
		narrowest = min(narrowest, len(neighbours))
		widest = max(widest, len(neighbours))
		for i, name := range neighbours {
			_, hasRow := rows.neighbours[name]
			shape.closed = shape.closed && hasRow
			shape.numeric = shape.numeric && (i == 0 || isEntry(name))
			shape.repeats = shape.repeats || name == router || listed[pair{router, name}]
			shape.mixed = shape.mixed || isDigits(name) != isDigits(router)
			listed[pair{router, name}] = true
			isNeighbour[name] = true
			if i == 0 {
				second[pair{router, name}] = true
				isSecond[name] = true
			}
		}
	}
	shape.widest = widest
	shape.pairs = narrowest == 1 && widest == 1 && rows.colons == 0
	shape.numeric = shape.numeric && narrowest > 0 && (narrowest == widest || widest <= 2)
	shape.symmetric = shape.closed
	for link := range listed {
		back := pair{link[1], link[0]}
		shape.symmetric = shape.symmetric && listed[back]
		shape.addsLinks = shape.addsLinks || !second[link] && !second[back]
	}
	someLack := func(property map[string]bool) bool {
		return slices.ContainsFunc(rows.order[1:], func(router string) bool { return !property[router] })
	}
	shape.reached = len(rows.order) > 1 && !someLack(isNeighbour)
	shape.topDown = shape.topDown && someLack(isSecond)
	return shape
}
