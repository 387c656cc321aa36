package input

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/bits"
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
	if s.Delimiter != DoubleColon {
		line = s.splitPlain(line)
	}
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
		if len(field) == 0 || !isVisibleASCII(field[0]) || !isVisibleASCII(field[len(field)-1]) {
			field = bytes.TrimSpace(field)
		}
		s.fields = append(s.fields, field)
		if end == len(line) {
			return s.fields, nil
		}
		line = line[end+1:]
		if s.Delimiter == DoubleColon {
			line = line[1:]
		}
	}
}

// splitPlain quickly takes the first fields, while they have no quotes or blanks around them, and returns the rest.
func (s *Splitter) splitPlain(line []byte) (rest []byte) {
	fields, delimiter, at := s.fields, s.Delimiter, 0
	for at < len(line) && line[at] != '"' && isVisibleASCII(line[at]) {
		end := WordEnd(line, at, delimiter)
		if end == len(line) || line[end] != delimiter || end > at && !isVisibleASCII(line[end-1]) {
			break
		}
		fields = append(fields, line[at:end])
		at = end + 1
	}
	s.fields = fields
	return line[at:]
}

func isVisibleASCII(b byte) bool { return b > ' ' && b <= '~' }

func (s *Splitter) fieldEnd(line []byte) int {
	if s.Delimiter == DoubleColon {
		field, _, _ := bytes.Cut(line, []byte("::"))
		return len(field)
	}
	if s.Delimiter == Spaces {
		return WordEnd(line, 0, ' ')
	}
	if end := bytes.IndexByte(line, s.Delimiter); end >= 0 {
		return end
	}
	return len(line)
}

// WordEnd returns the position of the first space, tab or stop byte from line[at] on, or else the line's length.
// Most of the time that reading a log takes is spent here, so it tests eight bytes at once.
func WordEnd(line []byte, at int, stop byte) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	for ; at+8 <= len(line); at += 8 {
		word := binary.LittleEndian.Uint64(line[at:])
		// A byte that matches becomes 0, and only that borrows when 1 is subtracted.
		spaces, tabs, stops := word^(' '*ones), word^('\t'*ones), word^(uint64(stop)*ones)
		if found := ((spaces-ones)&^spaces | (tabs-ones)&^tabs | (stops-ones)&^stops) & highs; found != 0 {
			return at + bits.TrailingZeros64(found)/8
		}
	}
	for at < len(line) && line[at] != ' ' && line[at] != '\t' && line[at] != stop {
		at++
	}
	return at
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
