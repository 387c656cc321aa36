package formats

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const adjacencyKey = "adjlist"

// adjacencyList has a row for each router: its name, and then those of its neighbours.
var adjacencyList = format{
	name: "adjacency list", key: adjacencyKey, plain: true,
	recognise: func(head []string) bool { return len(head) > 0 && findHeader(head) == nil },
	confirm:   confirmAdjacencyList,
	read:      readAdjacencyList,
}

var (
	// pythonTuple is how NetworkX writes the nodes of a grid.
	pythonTuple = regexp.MustCompile(`\(\d+(, \d+)+\)`)
	tupleAsID   = strings.NewReplacer("(", "", ")", "", ", ", "_")
)

// neighbourRow splits "a b c", "a,b,c" or "a: b, c". It returns no names for a row with an open quote.
func neighbourRow(line string) (names []string, colon bool) {
	if strings.Contains(line, "(") {
		line = pythonTuple.ReplaceAllStringFunc(line, tupleAsID.Replace)
	}
	line, _, _ = strings.Cut(line, " #")
	line = strings.TrimSpace(line)
	first, rest, found := strings.Cut(line+" ", ": ")
	first = strings.TrimSpace(first)
	if found && !strings.ContainsAny(first, " \t,;") {
		return append([]string{first}, strings.Fields(strings.ReplaceAll(rest, ",", " "))...), true
	}
	names, _ = split(&input.Splitter{Delimiter: input.Delimiter([]byte(line))}, line)
	return slices.DeleteFunc(names, func(name string) bool { return name == "" }), false
}

func readAdjacencyList(s *source) error {
	s.BothWays = true
	s.Correct(correctedAdjacency)
	defer s.remarkLookalikes()
	return s.eachLine(func(line string) error {
		names, _ := neighbourRow(line)
		if len(names) == 0 {
			return fmt.Errorf("%s is not a row of names; close its quotes", input.Quote(line))
		}
		for i, name := range names {
			_, err := s.Node(name)
			if err == nil && i > 0 {
				err = s.Connect(names[0], name, newLink())
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
