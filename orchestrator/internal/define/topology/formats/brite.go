package formats

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var briteStart = regexp.MustCompile(`(?i)^Topology:\s*\(\s*(\d+)\s*Nodes,\s*(\d+)\s*Edges`)

var brite = format{name: "BRITE", recognise: startsWith(briteStart.MatchString), read: readBRITE}

func readBRITE(s *source) error {
	var section string
	err := s.eachRow(func(words []string) error {
		switch first, _, heading := strings.Cut(strings.ToLower(words[0]), ":"); {
		case heading:
			section = first
		case section == "nodes":
			return s.briteNode(words)
		case section == "edges":
			return s.briteEdge(words)
		}
		return nil
	})
	if err != nil {
		return err
	}
	counts := briteStart.FindStringSubmatch(s.head[0])
	if counts[1] != strconv.Itoa(len(s.Nodes)) || counts[2] != strconv.Itoa(len(s.Links)) {
		return fmt.Errorf(
			"the first line promises %s nodes and %s edges, but there are %d and %d; check whether the file was cut short",
			counts[1], counts[2], len(s.Nodes), len(s.Links))
	}
	return nil
}

func (s *source) briteNode(words []string) error {
	if len(words) < 7 {
		return errors.New("this node is not whole; it should read: id x y indegree outdegree AS type")
	}
	s.ignore(ofRouters, "AS and type")
	node, err := s.declare(words[0])
	if err != nil {
		return err
	}
	return s.setPosition(node, words[1], words[2], false)
}

func (s *source) briteEdge(words []string) error {
	if len(words) < 9 {
		return errors.New("this edge is not whole; it should read: id from to length delay bandwidth AS AS type")
	}
	given := func(text string) string { // BRITE writes -1 for what it did not assign
		if strings.HasPrefix(text, "-") {
			return ""
		}
		return text
	}
	s.BothWays = s.BothWays || words[len(words)-1] == "D"
	s.ignore(ofLinks, "length and type")
	link := newLink()
	if err := s.set(&link, field{quantity: delay, unit: "ms", customary: true}, given(words[4])); err != nil {
		return err
	}
	if err := s.set(&link, field{quantity: bandwidth, unit: "Mbps", customary: true}, given(words[5])); err != nil {
		return err
	}
	return s.link(words[1], words[2], link)
}
