package formats

import (
	"bytes"
	"fmt"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// multilineList is NetworkX's other adjacency list: a router and its degree, and then a row for each neighbour.
var multilineList = format{
	name: "multi-line adjacency list", plain: true,
	recognise: recogniseMultiline, confirm: confirmMultiline, read: readMultiline,
}

// multilineRow splits a row into its names or numbers, and the attributes after them.
func multilineRow(line string) (words []string, attributes string) {
	if at := dictionaryStart(line); at > 0 {
		line, attributes = line[:at], line[at:]
	}
	words, _ = neighbourRow(line)
	return words, attributes
}

func degreeOf(words []string) (degree int, ok bool) {
	if len(words) != 2 {
		return 0, false
	}
	return wholeNumber(words[1])
}

func recogniseMultiline(head []string) bool {
	expected, neighbours := 0, 0
	for _, line := range head {
		words, attributes := multilineRow(line)
		degree, isRouter := degreeOf(words)
		switch {
		case expected == 0 && isRouter && attributes == "":
			expected = degree
		case expected > 0 && len(words) == 1:
			expected--
			neighbours++
		default:
			return false
		}
	}
	return neighbours > 0
}

// confirmMultiline reads a file without attributes on trial, as a plain adjacency list can begin in the same way.
func confirmMultiline(s *source) (bool, error) {
	if hasLine(func(line string) bool { return dictionaryStart(line) > 0 })(s.head) {
		return true, nil
	}
	if _, err := s.readAll(); err != nil {
		return false, err
	}
	err := readMultiline(s)
	s.reset()
	s.text = bytes.NewReader(s.buffered)
	return err == nil, nil
}

func readMultiline(s *source) error {
	s.BothWays = true
	router, expected := "", 0
	err := s.eachLine(func(line string) error {
		words, attributes := multilineRow(line)
		degree, isRouter := degreeOf(words)
		switch {
		case expected == 0 && isRouter:
			router, expected = words[0], degree
			_, err := s.Node(router)
			return err
		case expected == 0 || len(words) != 1:
			return fmt.Errorf("%s does not fit the degree of %s above it; fix the degree or the rows under it",
				input.Quote(line), input.Quote(router))
		}
		expected--
		link := newLink()
		if err := s.dictionary(&link, attributes); err != nil {
			return err
		}
		return s.Connect(router, words[0], link)
	})
	if err == nil && expected > 0 {
		return truncatedError("before the last neighbour of " + input.Quote(router))
	}
	return err
}
