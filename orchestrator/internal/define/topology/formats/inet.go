package formats

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// Inet's output would pass for an edge list, and give a wrong graph.
var inet = format{
	name: "Inet", key: "inet", plain: true,
	recognise: recogniseInet, confirm: confirmInet, read: readInet,
}

// recogniseInet looks for the counts of nodes and links, and then "id x y" with consecutive ids.
func recogniseInet(head []string) bool {
	if len(head) < 3 {
		return false
	}
	counts := wholeNumbers(withoutComment(strings.Fields(head[0])))
	if len(counts) != 2 || counts[0] < 2 {
		return false
	}
	var ids []string
	for _, line := range head[1 : 1+min(counts[0], len(head)-1)] {
		words := withoutComment(strings.Fields(line))
		if len(words) != 3 {
			return false
		}
		ids = append(ids, words[0])
	}
	return consecutive(ids)
}

// confirmInet counts the rows, because a weighted edge list under a line of counts can begin in the same way.
func confirmInet(s *source) (bool, error) {
	if _, err := s.readAll(); err != nil {
		return false, err
	}
	counts := wholeNumbers(withoutComment(strings.Fields(s.head[0])))
	nodes, links := counts[0], counts[1]
	rows := -1  // the line of counts is not a row
	notIDs := 0 // second fields that are too large for a router's id, and so are coordinates
	err := s.eachRow(func(words []string) error {
		rows++
		if rows > 0 && rows <= nodes && len(words) > 1 {
			if x, _ := input.ParseNumber(words[1]); x > float64(nodes) {
				notIDs++
			}
		}
		return nil
	})
	s.text = bytes.NewReader(s.buffered)
	const minNodes = 10 // so many consecutive ids are no coincidence
	truncated := notIDs > 1 || rows != links && rows > nodes && nodes >= minNodes
	return rows == nodes+links || truncated, err
}

func readInet(s *source) error {
	var counts []string
	err := s.eachRow(func(words []string) error {
		switch {
		case counts == nil && len(wholeNumbers(words)) != 2:
			return errors.New("this line does not count the nodes and links; it should read as in: 10 9")
		case counts == nil:
			counts = words
			return nil
		case len(words) != 3:
			return errors.New("this line is not whole; it should read: id x y, or: from to weight")
		case strconv.Itoa(len(s.Nodes)) == counts[0] || len(s.Links) > 0:
			link := newLink()
			if err := s.set(&link, field{quantity: weight}, words[2]); err != nil {
				return err
			}
			return s.link(words[0], words[1], link)
		}
		node, err := s.declare(words[0])
		if err != nil {
			return err
		}
		return s.setPosition(node, words[1], words[2], false)
	})
	if err == nil && counts != nil && counts[1] != strconv.Itoa(len(s.Links)) {
		return fmt.Errorf("the first line promises %.20s links, but there are %d; check whether the file was cut short",
			counts[1], len(s.Links))
	}
	return err
}
