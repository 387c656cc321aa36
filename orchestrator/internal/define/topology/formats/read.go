// Package formats reads topology files, which it tells apart by content.
package formats

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// format is one kind of topology file.
type format struct {
	name      string
	key       string       // its name in FILE:format=, if it can be mistaken for another format
	plain     bool         // its lines are bare columns, so with the columns option it is read as an edge list
	params    []spec.Param // what may follow FILE:
	recognise func(head []string) bool
	confirm   func(*source) (bool, error) // a closer look, where the first lines do not suffice
	read      func(*source) error
}

// all lists the formats in the order in which they are tried. A file that matches none is read as an edge list.
var all = []format{
	xmlFormats, nodeLink, gml, mininet, brite, sndlib, repetita, ned, ndnSIM, miniNDN, kathara,
	rocketfuelMap, rocketfuelLinks, ns3DataCentre, inet, multilineList, adjacencyList, adjacencyMatrix,
	caida, table, native,
}

// The ways in which the first release misread files that it accepted. They are part of a run's id.
const (
	correctedAdjacency = "topo-adjacency-list"
	correctedCaches    = "topo-node-caches"
	correctedNS3       = "topo-ns3"
	correctedQueues    = "topo-queues"
	correctedUnits     = "topo-units"
)

// Limits that all formats share, beside those of package graph.
const (
	maxText    = 256 << 20 // bytes, after decompression
	maxNesting = 64
)

// headLines is how many lines are used to detect the format.
const headLines = 40

var errNesting = fmt.Errorf(
	"nested more deeply than the limit of %d levels; check that it is the right file", maxNesting)

// Read reads the UTF-8 text of the file called name, with its key=value options.
// The reader must be able to peek at input.PeekSize bytes.
func Read(name, options string, text *bufio.Reader) (*graph.Graph, error) {
	s := newSource(name, options)
	g, err := s.load(text)
	if err != nil {
		return nil, s.withCures(err)
	}
	return g, nil
}

func (s *source) load(text *bufio.Reader) (*graph.Graph, error) {
	start, err := text.Peek(input.PeekSize)
	s.text = &limitedReader{Reader: text, what: "the text", limit: maxText}
	s.readHead(start)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, s.withLine(bytes.Count(start, []byte("\n"))+1, err)
	case input.Binary(start):
		return nil, s.errorAt(1, "this is not a text file",
			"give a topology; if it is an archive or a spreadsheet, unpack it or save it as CSV")
	case err != nil && len(s.head) == 0:
		return nil, s.errorAt(1, "the file is empty, or holds only comments", `list one link a line, as in "a b"`)
	}
	s.options, err = parseOptions(s.given)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.name, err)
	}
	f, err := s.detectFormat()
	if err != nil {
		return nil, err
	}
	return s.readAs(f)
}

func (s *source) detectFormat() (format, error) {
	for _, f := range all {
		if s.options.format != "" {
			if f.key == s.options.format {
				return f, nil
			}
			continue
		}
		if f.plain && s.options.columns != "" || !f.recognise(s.head) {
			continue
		}
		if f.confirm == nil {
			return f, nil
		}
		if confirmed, err := f.confirm(s); confirmed || err != nil {
			return f, err
		}
	}
	return edgeList, nil
}

func (s *source) readAs(f format) (g *graph.Graph, err error) {
	owner := s.name + " (" + f.name + ")"
	if s.options.columns != "" && f.name != edgeList.name {
		return nil, fmt.Errorf("%s has no columns to name; remove that option", owner)
	}
	s.params, err = spec.Parse(owner, strings.Join(s.options.others, ","), f.params)
	if err != nil {
		return nil, err
	}
	if f.plain {
		s.keepText()
	}
	if err := f.read(s); err != nil {
		return nil, s.withLine(s.line, err)
	}
	if err := s.checkDeclared(); err != nil {
		return nil, err
	}
	if err := s.resolveAmbiguities(); err != nil {
		return nil, err
	}
	s.Description = cmp.Or(s.Description, f.name)
	listed := len(s.Nodes)
	g, err = s.Finish()
	if err != nil {
		return nil, s.withLine(s.line, err)
	}
	// Any file of columns can be read as an edge list, but a trace or log then gives a graph that is hardly connected.
	guessed := f.name == edgeList.name && s.options.format == "" && s.options.columns == ""
	if guessed && listed > headLines && len(g.Nodes) < listed/4 {
		cause := fmt.Sprintf("read as links, the lines connect only %d of %d names, so this is hardly a topology",
			len(g.Nodes), listed)
		return nil, s.refuse(1, cause, offer{[]string{"format=edges"}, "check that it is the right file"})
	}
	g.Name = s.name
	g.Notes = append(g.Notes, s.ignoredNotes()...)
	return g, nil
}

func (s *source) readHead(start []byte) {
	s.start = bytes.Clone(start)
	for line := range bytes.FieldsFuncSeq(start, func(r rune) bool { return r == '\n' || r == '\r' }) {
		switch text := strings.TrimSpace(string(line)); {
		case len(s.head) == headLines:
			return
		case !ignorable(text):
			s.head = append(s.head, text)
		case len(s.head) == 0 && !input.BlankRow([]byte(text)):
			s.comments = append(s.comments, commentText(text))
		}
	}
}

func commentText(line string) string { return strings.TrimLeft(line, "#%/ \t") }

// ignorable reports whether a line is blank, a comment, or a row of empty cells.
func ignorable(line string) bool {
	return line == "" || line[0] == '#' || strings.HasPrefix(line, "//") ||
		line == "%" || strings.HasPrefix(line, "% ") || strings.HasPrefix(line, "%%") ||
		strings.ContainsAny(line[:1], `,;|"`) && input.BlankRow([]byte(line))
}

// startsWith recognises a format by its first line.
func startsWith(matches func(string) bool) func([]string) bool {
	return func(head []string) bool { return len(head) > 0 && matches(head[0]) }
}

// hasLine recognises a format by any of its first lines.
func hasLine(matches func(string) bool) func([]string) bool {
	return func(head []string) bool { return slices.ContainsFunc(head, matches) }
}
