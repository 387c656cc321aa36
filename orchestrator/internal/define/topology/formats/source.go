package formats

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// source is a file being read into a draft.
type source struct {
	graph.Draft
	name    string
	text    io.Reader
	head    []string // the first lines that are not blank or comments
	comment string   // the last comment before them
	options spec.Values
	chosen  choices
	kept    []byte // all of the text, if whole has read it
	line    int    // where the reader is

	undeclared map[int]int // nodes that only links have named, and the line of the first
	doubts     doubts
}

func (s *source) fault(line int, cause, cure string) error {
	return &input.Error{File: s.name, Line: line, Cause: cause, Cure: cure}
}

// ask refuses a file that can be read in two ways, and shows how it begins.
func (s *source) ask(line int, doubt, cure string) error {
	const rows, width = 3, 40
	var shown []string
	for _, row := range s.head[:min(rows, len(s.head))] {
		if row = graph.OneLine(row); len(row) > width {
			row = fmt.Sprintf("%.*s…", width, row)
		}
		shown = append(shown, input.Quote(row))
	}
	return s.fault(line, fmt.Sprintf("%s (the file begins %s)", doubt, strings.Join(shown, ", ")), cure)
}

// whole returns all of the text, and puts the reader back at its start. It comes before any other reading.
func (s *source) whole() (text []byte, err error) {
	if s.kept == nil {
		if s.kept, err = io.ReadAll(s.text); err != nil {
			return nil, s.locate(bytes.Count(s.kept, []byte("\n"))+1, err)
		}
	}
	s.text = bytes.NewReader(s.kept)
	return s.kept, nil
}

// startAfresh forgets what has been read.
func (s *source) startAfresh() {
	s.Draft, s.undeclared, s.doubts = graph.Draft{}, map[int]int{}, doubts{lengths: map[int]float64{}}
}

// locate gives err a place in the file, unless it has one. A plain error reads "cause; cure".
func (s *source) locate(line int, err error) error {
	if known, ok := errors.AsType[*input.Error](err); ok {
		return s.fault(cmp.Or(known.Line, line, 1), known.Cause, known.Cure)
	}
	cause, cure := err.Error(), ""
	if at := strings.LastIndex(cause, "; "); at >= 0 {
		cause, cure = cause[:at], cause[at+2:]
	}
	return s.fault(max(line, 1), cause, cure)
}

// eachLine visits every line that is not blank or a comment, without the spaces around it.
func (s *source) eachLine(visit func(line string) error) error {
	lines := input.NewLines(s.name, s.text)
	for lines.Scan() {
		s.line = lines.Number()
		if line := lines.Text(); !ignorable(strings.TrimSpace(line)) {
			if err := visit(strings.Trim(line, " ")); err != nil {
				return err
			}
		}
	}
	return lines.Err()
}

// eachRow is eachLine for lines of words, which may end in a comment.
func (s *source) eachRow(visit func(words []string) error) error {
	return s.eachLine(func(line string) error { return visit(uncommented(strings.Fields(line))) })
}

func uncommented(words []string) []string {
	if at := slices.IndexFunc(words, func(word string) bool { return strings.HasPrefix(word, "#") }); at > 0 {
		return words[:at]
	}
	return words
}

// declare adds a node in a format that lists its nodes.
func (s *source) declare(id string) (int, error) {
	node, known := s.Index(id)
	if !known {
		return s.Node(id)
	}
	if _, pending := s.undeclared[node]; !pending {
		return 0, fmt.Errorf("the router %s is declared twice; give each router its own id", input.Quote(id))
	}
	delete(s.undeclared, node)
	return node, nil
}

// link joins two nodes that the file declares, before this line or after it.
func (s *source) link(a, b string, link graph.Link) error {
	defer s.awaitDeclaration(len(s.Nodes))
	return s.Connect(a, b, link)
}

// awaitDeclaration marks the nodes from first on as named by a link alone.
func (s *source) awaitDeclaration(first int) {
	for node := first; node < len(s.Nodes); node++ {
		s.undeclared[node] = s.line
	}
}

func (s *source) checkDeclared() error {
	if len(s.undeclared) == 0 {
		return nil
	}
	first := slices.Min(slices.Collect(maps.Keys(s.undeclared)))
	var declared []string
	for i, node := range s.Nodes {
		if _, pending := s.undeclared[i]; !pending {
			declared = append(declared, node.ID)
		}
	}
	id, cure := s.Nodes[first].ID, "declare it, or check whether the file was cut short"
	if likely, ok := spec.Closest(id, declared); ok && strings.Trim(id, "-0123456789") != "" {
		cure = fmt.Sprintf("did you mean %q?", likely)
	}
	return s.fault(s.undeclared[first], fmt.Sprintf("a link names the router %s, which is not declared", input.Quote(id)), cure)
}

// limited fails where io.LimitReader would end quietly.
type limited struct {
	io.Reader
	what        string
	limit, used int
}

func (l *limited) Read(p []byte) (int, error) {
	if l.used > l.limit {
		return 0, &input.Error{Cause: fmt.Sprintf("%s is over the limit of %d MiB", l.what, l.limit>>20), Cure: "check that it is the right file"}
	}
	n, err := l.Reader.Read(p)
	l.used += n
	return n, err
}

func newLink() graph.Link { return graph.Link{Delay: graph.NoDelay} }

func cutShort(where string) error {
	return fmt.Errorf("the file ends %s; it was cut short, so fetch or save it again", where)
}
