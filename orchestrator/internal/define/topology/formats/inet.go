package formats

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// Inet's output would pass for an edge list, and give a wrong graph.
var inet = format{name: "Inet", key: "inet", plain: true, recognise: recogniseInet, confirm: confirmInet, read: readInet}

// recogniseInet looks for the counts of nodes and links, and then "id x y" with ids in turn.
func recogniseInet(head []string) bool {
	if len(head) < 3 {
		return false
	}
	counts := wholeNumbers(uncommented(strings.Fields(head[0])))
	if len(counts) != 2 || counts[0] < 2 {
		return false
	}
	var ids []string
	for _, line := range head[1 : 1+min(counts[0], len(head)-1)] {
		words := uncommented(strings.Fields(line))
		if len(words) != 3 {
			return false
		}
		ids = append(ids, words[0])
	}
	return inTurn(ids)
}

// confirmInet counts the rows, because a weighted edge list under a line of counts can begin in the same way.
func confirmInet(s *source) (bool, error) {
	if _, err := s.whole(); err != nil {
		return false, err
	}
	counts, rows, beyond := wholeNumbers(uncommented(strings.Fields(s.head[0]))), -1, 0
	nodes, links := counts[0], counts[1]
	err := s.eachRow(func(words []string) error {
		if rows++; rows > 0 && rows <= nodes && len(words) > 1 {
			if x, _ := input.ParseNumber(words[1]); x > float64(nodes) { // no router has this number
				beyond++
			}
		}
		return nil
	})
	s.text = bytes.NewReader(s.kept)
	const unmistakable = 10 // nodes in turn
	cut := beyond > 1 || rows != links && rows > nodes && nodes >= unmistakable
	return rows == nodes+links || cut, err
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
			return cmp.Or(s.set(&link, field{quantity: weight}, words[2]), s.link(words[0], words[1], link))
		}
		node, err := s.declare(words[0])
		if err != nil {
			return err
		}
		return s.place(node, words[1], words[2], false)
	})
	if err == nil && counts != nil && counts[1] != strconv.Itoa(len(s.Links)) {
		return fmt.Errorf("the first line promises %.20s links, but there are %d; check whether the file was cut short", counts[1], len(s.Links))
	}
	return err
}
