package input

import (
	"errors"
	"strings"
	"testing"
)

func TestAYAMLFaultIsOnItsOwnLine(t *testing.T) {
	const tab = "a tab indents"
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"\ttopo: att\n", 1, tab},
		{"topo: att\n\tcache: 5\n", 2, tab},
		{"a: 1\ntopo: att\n\tcache: 5\nb: 2\n", 3, tab},
		{"a: 1\r\ntopo: att\r\n\r\n\r\n\tcache: 5", 5, tab},
		{"links:\n\t- a b\n", 2, tab},
		{"links:\n  - a b\n  - b c\n \t- c d\n  - d e\n", 4, tab},
		{"a: 1\ntitle: |\n  one\n  two\n\tthree\n", 5, tab},
		{"a: 1\nb:\n  c: 1\n  d: 2\n  e: 3\n  - f\ng: 4\n", 6, "expected key"},
		{"a: 1\nb: 2\nc: [x, y\nd: 4\n", 3, "expected ',' or ']'"},
		{"a: 1\nb: \"open\nc: 3\n", 2, "end of stream"},
		{"a: 1\nb: 2\nc: *nowhere\nd: 4\n", 3, "unknown anchor"},
		{"a: b: c\nd: 1\n", 1, "mapping values"},
	} {
		line, cause := YAMLFault([]byte(c.text), errors.New(firstYAMLError([]byte(c.text))))
		if line != c.line || !strings.Contains(cause, c.cause) {
			t.Errorf("%q: line %d: %s; want line %d: %s", c.text, line, cause, c.line, c.cause)
		}
	}
}
