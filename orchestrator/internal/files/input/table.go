package input

import (
	"bytes"
	"errors"
	"strconv"
	"strings"
	"unicode"
)

// Spaces is the delimiter of a table whose fields are set apart by runs of blanks.
const Spaces = ' '

// DoubleColon is the delimiter of a table whose fields are set apart by "::". UTF-8 has no such byte.
const DoubleColon = 0xff

// Delimiter guesses what separates the fields of a line, best given a header: tab, semicolon, comma, bar or Spaces.
// They rank in that order, because beside a tab or a semicolon a comma is likely to be a decimal one.
func Delimiter(line []byte) byte {
	var seen [256]bool
	quoted := false
	for _, b := range bytes.TrimSpace(line) {
		quoted = quoted != (b == '"')
		seen[b] = seen[b] || !quoted
	}
	for _, delimiter := range []byte("\t;,|") {
		if seen[delimiter] {
			return delimiter
		}
	}
	return Spaces
}

// Splitter cuts lines into trimmed fields, with CSV's quoting. Unlike encoding/csv it works on one line at a time,
// so that a stray quote cannot swallow the file, and it does not allocate.
type Splitter struct {
	Delimiter byte
	fields    [][]byte
	unquoted  []byte
}

var errOpenQuote = errors.New("a quoted field is not closed on its line")

// Split returns the fields of line, which are valid until the next call or until line changes.
func (s *Splitter) Split(line []byte) ([][]byte, error) {
	s.fields, s.unquoted = s.fields[:0], s.unquoted[:0]
	for {
		for len(line) > 0 && (line[0] == ' ' || line[0] == '\t' && s.Delimiter != '\t') {
			line = line[1:]
		}
		if len(line) == 0 && s.Delimiter == Spaces {
			return s.fields, nil
		}
		start, quoted := len(s.unquoted), len(line) > 0 && line[0] == '"'
		if quoted {
			var closed bool
			line, closed = s.unquote(line[1:])
			if !closed {
				return nil, errOpenQuote
			}
		}
		end := s.fieldEnd(line)
		field := line[:end]
		if quoted {
			s.unquoted = append(s.unquoted, field...)
			field = s.unquoted[start:]
		}
		s.fields = append(s.fields, bytes.TrimSpace(field))
		if end == len(line) {
			return s.fields, nil
		}
		line = line[end+1:]
		if s.Delimiter == DoubleColon {
			line = line[1:]
		}
	}
}

func (s *Splitter) fieldEnd(line []byte) int {
	if s.Delimiter == DoubleColon {
		field, _, _ := bytes.Cut(line, []byte("::"))
		return len(field)
	}
	for i, b := range line {
		if b == s.Delimiter || b == '\t' && s.Delimiter == Spaces {
			return i
		}
	}
	return len(line)
}

// unquote keeps the text up to the closing quote and returns what follows it.
func (s *Splitter) unquote(line []byte) (rest []byte, closed bool) {
	for {
		text, after, found := bytes.Cut(line, []byte{'"'})
		s.unquoted = append(s.unquoted, text...)
		if !found || len(after) == 0 || after[0] != '"' {
			return after, found
		}
		s.unquoted = append(s.unquoted, '"')
		line = after[1:]
	}
}

// BlankRow reports whether a line holds only blanks, delimiters and empty quotes, as a spreadsheet's empty row does.
func BlankRow(line []byte) bool {
	if len(line) > 0 && line[0] >= '0' && line[0] <= '9' {
		return false
	}
	return len(bytes.TrimLeft(line, " \t,;|\"\u00a0\x1a")) == 0
}

// HeaderKey reduces a column's heading to its letters and digits in lower case, so that "Delay (ms)" is delayms.
func HeaderKey(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

// EscapeFormula keeps a spreadsheet from running a name such as =1+1.
func EscapeFormula(text string) string {
	if _, err := strconv.ParseFloat(text, 64); err != nil && strings.IndexAny(text, "=+-@\t\r") == 0 {
		return "'" + text
	}
	return text
}

// UnescapeFormula undoes EscapeFormula.
func UnescapeFormula(text string) string {
	if bare := strings.TrimPrefix(text, "'"); EscapeFormula(bare) == text {
		return bare
	}
	return text
}
