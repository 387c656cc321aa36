package formats

import (
	"bytes"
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
	name     string
	text     io.Reader
	start    []byte      // as much of the text as can be peeked at
	head     []string    // the first lines that are not blank or comments
	comments []string    // those before them
	given    string      // the options, as the user wrote them
	options  fileOptions // the options that all formats share
	params   spec.Values // the format's own options
	buffered []byte      // all of the text, after readAll
	line     int         // the current line, for errors

	undeclared  map[int]int // nodes that only links have named so far, each with the line of its first link
	ambiguities ambiguities
	ignored     [len(ownerNames)][]string
	onComment   func(text string) // if set, eachLine shows it every comment

	offer             offer // of the refusal, if there is one
	mayListNeighbours bool  // an adjacency list is worth offering too
	kept              bytes.Buffer
}

func newSource(name, options string) *source {
	s := &source{name: name, given: options}
	s.reset()
	return s
}

// readAll returns all of the text, and puts the reader back at its start. Call it before any other reading.
func (s *source) readAll() (text []byte, err error) {
	if s.buffered == nil {
		s.buffered, err = io.ReadAll(s.text)
		if err != nil {
			return nil, s.withLine(bytes.Count(s.buffered, []byte("\n"))+1, err)
		}
	}
	s.text = bytes.NewReader(s.buffered)
	return s.buffered, nil
}

// reset forgets what has been read.
func (s *source) reset() {
	s.Draft = graph.Draft{}
	s.undeclared = map[int]int{}
	clear(s.ignored[:])
	s.ambiguities = ambiguities{lengths: map[int]float64{}}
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
		} else if s.onComment != nil {
			s.onComment(commentText(line))
		}
	}
	return lines.Err()
}

// eachRow is eachLine for lines of words, which may end in a comment.
func (s *source) eachRow(visit func(words []string) error) error {
	return s.eachLine(func(line string) error { return visit(withoutComment(strings.Fields(line))) })
}

func withoutComment(words []string) []string {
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
	defer s.markUndeclared(len(s.Nodes))
	return s.Connect(a, b, link)
}

// markUndeclared records that the nodes from index first on have been named by a link, but not declared.
func (s *source) markUndeclared(first int) {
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
	id := s.Nodes[first].ID
	cure := "declare it, or check whether the file was cut short"
	if likely, ok := spec.Closest(id, declared); ok && strings.Trim(id, "-0123456789") != "" {
		cure = fmt.Sprintf("did you mean %q?", likely)
	}
	cause := fmt.Sprintf("a link names the router %s, which is not declared", input.Quote(id))
	return s.errorAt(s.undeclared[first], cause, cure)
}

// limitedReader is like io.LimitReader, but returns an error at the limit and not EOF.
type limitedReader struct {
	io.Reader
	what        string
	limit, used int
}

func (l *limitedReader) Read(p []byte) (int, error) {
	if l.used > l.limit {
		return 0, &input.Error{
			Cause: fmt.Sprintf("%s is over the limit of %d MiB", l.what, l.limit>>20),
			Cure:  "check that it is the right file",
		}
	}
	n, err := l.Reader.Read(p)
	l.used += n
	return n, err
}

func newLink() graph.Link { return graph.Link{Delay: graph.NoDelay, Bare: true} }
