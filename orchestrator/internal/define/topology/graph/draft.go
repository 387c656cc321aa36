package graph

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// Limits on a topology.
const (
	MaxNodes = 500_000
	MaxLinks = 2_000_000
	MaxName  = 1024 // bytes in an id or label
)

// DefaultDelay is the delay of a link that has neither a delay nor coordinates.
const DefaultDelay = time.Millisecond

// NoDelay marks a link of a Draft whose delay is not given.
const NoDelay time.Duration = -1

// Draft is a network as a file or generator gives it, before it is cleaned up. Finish turns it into a Graph.
type Draft struct {
	Description                    string
	Nodes                          []Node
	Links                          []Link // a Weight of 0 means that none was given
	Producers, Gateways, Consumers []int
	Hosts                          []int
	BothWays                       bool     // a link may be listed once in each direction, and the two may differ
	Remarks                        []string // what was guessed, dropped or defaulted; Finish joins them into one note
	Corrections                    []string

	index map[string]int
}

// Index finds the node with this id.
func (d *Draft) Index(id string) (node int, ok bool) {
	node, ok = d.index[id]
	return node, ok
}

// Node finds the node with this id, or adds it.
func (d *Draft) Node(id string) (int, error) {
	if node, ok := d.index[id]; ok {
		return node, nil
	}
	switch {
	case strings.TrimSpace(id) == "":
		return 0, errors.New("a router has an empty name; give it one")
	case len(id) > MaxName:
		return 0, fmt.Errorf("the name %.20q… is longer than the limit of %d bytes; shorten it", id, MaxName)
	case !utf8.ValidString(id) || strings.ContainsFunc(id, unprintable):
		return 0, fmt.Errorf("the name %.40q holds a control character; remove it", id)
	case len(d.Nodes) == MaxNodes:
		return 0, fmt.Errorf("more than the limit of %d routers; cut out the part that you need", MaxNodes)
	}
	return d.Add(Node{ID: strings.Clone(id)}), nil // the id must not keep its whole line alive
}

// Add appends a node whose id is known to be new and valid.
func (d *Draft) Add(node Node) int {
	if d.index == nil {
		d.index = map[string]int{}
	}
	d.index[node.ID] = len(d.Nodes)
	d.Nodes = append(d.Nodes, node)
	return len(d.Nodes) - 1
}

// SetLabel labels a node, on one line.
func (d *Draft) SetLabel(node int, label string) error {
	if len(label) > MaxName {
		return fmt.Errorf("the label %.20q… is longer than the limit of %d bytes; shorten it", label, MaxName)
	}
	d.Nodes[node].Label = strings.Clone(OneLine(label))
	return nil
}

// OneLine replaces each run of spaces and control characters in a file's text with one space.
func OneLine(text string) string {
	isSeparator := func(r rune) bool { return unprintable(r) || r == ' ' }
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, " "), isSeparator), " ")
}

// unprintable reports the characters that a terminal would obey or that XML cannot hold.
func unprintable(r rune) bool { return unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF }

// Link adds a link between two nodes that exist.
func (d *Draft) Link(link Link) error {
	if len(d.Links) == MaxLinks {
		return fmt.Errorf("more than the limit of %d links; cut out the part that you need", MaxLinks)
	}
	d.Links = append(d.Links, link)
	return nil
}

// Connect adds a link between the nodes with these ids, and the nodes too if they are new.
func (d *Draft) Connect(a, b string, link Link) (err error) {
	link.A, err = d.Node(a)
	if err != nil {
		return err
	}
	link.B, err = d.Node(b)
	if err != nil {
		return err
	}
	return d.Link(link)
}

// Remark adds a remark about count things, unless count is 0: ("dropped %s", 2, "loop") gives "dropped 2 loops".
func (d *Draft) Remark(format string, count int, thing string) {
	if count == 0 {
		return
	}
	if count > 1 {
		thing += "s"
	}
	d.Remarks = append(d.Remarks, fmt.Sprintf(format, fmt.Sprint(count, " ", thing)))
}

// Correct records that an earlier release read this file otherwise, so that its runs are not taken for ours.
func (d *Draft) Correct(name string) {
	if !slices.Contains(d.Corrections, name) {
		d.Corrections = append(d.Corrections, name)
	}
}
