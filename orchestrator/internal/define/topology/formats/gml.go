package formats

import (
	"bufio"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

var (
	gmlStart = regexp.MustCompile(`(?i)^((creator|version|comment)\s+("[^"]*"|\S+)\s+)*graph\s*\[`)
	gmlKey   = regexp.MustCompile(`^[A-Za-z_][\w.-]*$`)
)

var gml = format{
	name:      "GML",
	recognise: func(head []string) bool { return gmlStart.MatchString(strings.Join(head, " ")) },
	read: func(s *source) error {
		s.line = 1
		return (&gmlReader{source: s, bytes: bufio.NewReader(s.text)}).list(nil)
	},
}

type gmlReader struct {
	*source
	bytes      *bufio.Reader
	previous   byte
	attributes []attribute // of the node or edge being read
	graphs     int
}

// list reads pairs of key and value up to the closing bracket. path holds the keys of the open lists.
func (r *gmlReader) list(path []string) error {
	if len(path) > maxNesting {
		return errNesting
	}
	for {
		key, err := r.token()
		switch {
		case errors.Is(err, io.EOF) && len(path) == 0, err == nil && key == "]" && len(path) > 0:
			return nil
		case err == nil && !gmlKey.MatchString(key):
			return fmt.Errorf("%s stands where a key should; check the quotes and brackets before it", input.Quote(key))
		case err == nil:
			err = r.value(path, strings.ToLower(key))
		}
		if errors.Is(err, io.EOF) {
			return truncatedError("inside a list or string")
		} else if err != nil {
			return err
		}
	}
}

func (r *gmlReader) value(path []string, key string) error {
	value, err := r.token()
	switch {
	case err != nil:
		return err
	case value == "[":
		return r.child(append(path, key))
	case value == "]":
		return fmt.Errorf("the key %s has no value; give it one", input.Quote(key))
	case value[0] == '"':
		value = html.UnescapeString(value[1 : len(value)-1])
	}
	switch {
	case len(path) == 1 && key == "directed":
		r.BothWays = value == "1"
	case len(path) == 1:
		r.setGraphAttribute(key, value)
	case len(r.attributes) == maxAttributes:
		return errAttributes
	case len(path) == 2, len(path) == 3 && path[2] == "graphics" && (key == "x" || key == "y"):
		r.attributes = append(r.attributes, attribute{key, value, r.line})
	case len(path) > 2 && path[1] == "node":
		r.ignore(ofRouters, path[2])
	case len(path) > 2 && path[1] == "edge":
		r.ignore(ofLinks, path[2])
	}
	return nil
}

func (r *gmlReader) child(path []string) error {
	if len(path) == 1 && path[0] == "graph" {
		r.graphs++
		if r.graphs > 1 {
			return errSecondGraph
		}
	}
	if len(path) != 2 {
		return r.list(path)
	}
	r.attributes = r.attributes[:0]
	if err := r.list(path); err != nil || path[0] != "graph" {
		return err
	}
	switch path[1] {
	case "node":
		return r.addNode(valueOf(r.attributes, "id"), r.attributes)
	case "edge":
		return r.addEdge(valueOf(r.attributes, "source"), valueOf(r.attributes, "target"), r.attributes)
	}
	return nil
}

// token returns a bracket, a word, or a string with its quotes.
func (r *gmlReader) token() (string, error) {
	first, err := r.skipBlanks()
	if err != nil || first == '[' || first == ']' {
		return string(first), err
	}
	for text := []byte{first}; len(text) <= input.MaxLine; {
		if first != '"' {
			ahead, _ := r.bytes.Peek(1)
			if len(ahead) == 0 || ahead[0] <= ' ' || strings.IndexByte(`[]"`, ahead[0]) >= 0 {
				return string(text), nil
			}
		}
		b, err := r.next()
		text = append(text, b)
		if err != nil || b == '"' {
			return string(text), err
		}
	}
	return "", fmt.Errorf("a word or string is over the limit of %d bytes; check for a missing quote", input.MaxLine)
}

func (r *gmlReader) skipBlanks() (byte, error) {
	for comment := false; ; {
		b, err := r.next()
		comment = b == '#' || comment && b != '\n' && b != '\r'
		if err != nil || b > ' ' && !comment {
			return b, err
		}
	}
}

func (r *gmlReader) next() (byte, error) {
	b, err := r.bytes.ReadByte()
	if b == '\r' || b == '\n' && r.previous != '\r' {
		r.line++
	}
	r.previous = b
	return b, err
}
