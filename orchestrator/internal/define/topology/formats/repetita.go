package formats

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

var (
	repetitaSection = regexp.MustCompile(`(?i)^(NODES|EDGES|DEMANDS)\s+(\d{1,9})$`)
	repetitaStart   = regexp.MustCompile(
		`(?im)^(NODES|EDGES|DEMANDS)\s+\d+\nlabel\s|\A(?-i:NODES)\s+\d+\n\S+\s+[-\d]\S*\s+[-\d]\S*$`)
)

var repetita = format{
	name:      "Repetita",
	recognise: func(head []string) bool { return repetitaStart.MatchString(strings.Join(head, "\n")) },
	read:      readRepetita,
}

type repetitaReader struct {
	*source
	section    string
	statedRows map[string]int // the count in each section's first line
	edges      *header
	defo       bool // the links are labelled as the DEFO tool does
}

func readRepetita(s *source) error {
	s.BothWays = true
	s.ambiguities.unnamedAxes = true
	r := repetitaReader{source: s, statedRows: map[string]int{}, edges: parseHeader("label src dest weight bw delay")}
	if err := s.eachRow(r.row); err != nil {
		return err
	}
	_, demands := r.statedRows["demands"]
	nodes, listed := r.statedRows["nodes"]
	switch edges, linked := r.statedRows["edges"]; {
	case !linked && demands:
		return s.errorAt(1, "this file holds Repetita's demands, not a topology",
			"give the .graph file that goes with it")
	case !linked:
		return truncatedError("before its EDGES")
	case listed && nodes != len(s.Nodes)-len(s.undeclared) || edges != len(s.Links):
		return fmt.Errorf(
			"the file promises %d nodes and %d edges, but there are %d and %d; check whether it was cut short",
			nodes, edges, len(s.Nodes)-len(s.undeclared), len(s.Links))
	case !listed:
		clear(s.undeclared)
	}
	s.ambiguities.delayUnit = "us"
	s.ambiguities.bandwidthUnit = "kbps"
	// Repetita copied DEFO's maps without converting their delays, which are Rocketfuel's milliseconds.
	tooSlowForMS := func(l graph.Link) bool { return l.Delay >= 100*time.Millisecond }
	if r.defo && s.options.delayUnit == "" && !slices.ContainsFunc(s.Links, tooSlowForMS) {
		s.ambiguities.delayUnit = "ms"
		s.Remarks = append(s.Remarks,
			"read the delays as ms, as in Repetita's Rocketfuel and DEFO sets (for its usual microseconds, add :delay_unit=us)")
	}
	return nil
}

func (r *repetitaReader) row(words []string) error {
	if m := repetitaSection.FindStringSubmatch(strings.Join(words, " ")); m != nil {
		r.section = strings.ToLower(m[1])
		if _, again := r.statedRows[r.section]; again {
			return errSecondGraph
		}
		r.statedRows[r.section], _ = strconv.Atoi(m[2])
		return nil
	}
	heading := strings.EqualFold(words[0], "label") && !slices.ContainsFunc(words, isNumber)
	switch {
	case r.section == "nodes" && !heading:
		return r.node(words)
	case r.section == "demands":
		r.ignore(ofFile, "demands")
		return nil
	case r.section != "edges":
		return nil
	case heading:
		r.edges = parseHeader(strings.Join(words, " "))
		if r.edges == nil {
			return errors.New("the edges have no src and dest; the header should read: label src dest weight bw delay")
		}
		return nil
	case len(words) != len(r.edges.headings):
		return fmt.Errorf("%s is not a whole edge; it should read: %.100s",
			input.Quote(strings.Join(words, " ")), strings.Join(r.edges.headings, " "))
	}
	r.defo = strings.HasPrefix(words[0], "Link_")
	defer r.markUndeclared(len(r.Nodes))
	return r.edges.link(r.source, words)
}

// node reads: label x y. Edges refer to a node by its index in the list.
func (r *repetitaReader) node(words []string) error {
	last := len(words) - 1
	if last < 2 {
		return errors.New("this node is not whole; it should read: label x y")
	}
	node, err := r.declare(strconv.Itoa(len(r.Nodes) - len(r.undeclared)))
	if err != nil {
		return err
	}
	labelErr := r.SetLabel(node, strings.Join(words[:last-1], " "))
	err = cmp.Or(labelErr, r.setPosition(node, words[last-1], words[last], true))
	if n := &r.Nodes[node]; n.X == 0 && n.Y == 0 { // unknown
		n.Located, n.Geographic = false, false
	}
	return err
}
