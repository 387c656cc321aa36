package trace

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// listSeparators include brackets and quotes, so that a list printed by a program reads too.
const listSeparators = " \t\r\n,;|[]\"\x1a"

func separatesNames(r rune) bool { return strings.ContainsRune(listSeparators, r) }

// list reads a textbook's reference string: any number of names on a line, which may be of any length.
type list struct {
	path     string
	text     *bufio.Reader
	line     int
	previous byte
	name     []byte
}

func newList(path string, text *bufio.Reader) *list {
	return &list{path: path, text: text, previous: '\n'}
}

func (l *list) next(into *Record, diag *diagnostics) error {
	l.name = l.name[:0]
	for comment := false; ; {
		b, err := l.text.ReadByte()
		if errors.Is(err, io.EOF) && len(l.name) > 0 {
			break
		}
		if err != nil {
			return err
		}
		if l.previous == '\n' || l.previous == '\r' && b != '\n' {
			l.line++
			comment = b == '#' && l.opensComment()
			if comment {
				diag.skip(notData, l.line, []byte("# …"))
			}
		}
		l.previous = b
		if separator := separatesNames(rune(b)); separator && len(l.name) > 0 {
			break
		} else if separator || comment {
			continue
		}
		l.name = append(l.name, b)
		if b == 0 || len(l.name) > input.MaxLine {
			return &input.Error{
				File:  l.path,
				Line:  l.line,
				Cause: fmt.Sprintf("a name holds binary data, or is over the limit of %d bytes", input.MaxLine),
				Cure:  "check that the file is a trace, and whole",
			}
		}
	}
	into.Line, into.Content = l.line, l.name
	return nil
}

// opensComment looks at what follows a # at the start of a line.
func (l *list) opensComment() bool {
	next, _ := l.text.Peek(1) // reading repeats any error
	return isComment(append([]byte{'#'}, bytes.Trim(next, "\r\n")...))
}

// isList reports whether the sample is a reference string: a single line with more fields than a record would have,
// in which names repeat more often than the words of a sentence do.
func (s sample) isList() bool {
	const minNames = 8
	rows := s.withoutComments()
	if len(rows) != 1 || bytes.ContainsAny(rows[0].text, "{<") {
		return false
	}
	names := strings.FieldsFunc(string(rows[0].text), separatesNames)
	if len(names) < minNames || isFlattenedTable(names) {
		return false
	}
	words := len(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return isDigits([]byte(name)) }))
	distinct := len(slices.Compact(slices.Sorted(slices.Values(names))))
	// A few words among numbers are labels, not requests.
	return distinct > 1 && (words == 0 || 3*words > len(names) && 5*distinct <= 4*len(names))
}

// isFlattenedTable recognises a table that has lost its line ends: every few names, one is a time that climbs.
func isFlattenedTable(names []string) bool {
	const maxWidth, minRows = 8, 8
	for width := 2; width <= maxWidth && width*minRows <= len(names); width++ {
		g := grid{rows: slices.Collect(slices.Chunk(names[:min(len(names), width*sampledRows)], width))}
		climbing := 0
		for at := range width {
			if g.column(at).stepShare(func(a, b float64) bool { return b > a }) >= 0.95 {
				climbing++
			}
		}
		if climbing > 0 && climbing < width { // in a scan they all climb
			return true
		}
	}
	return false
}
