package trace

import (
	"bytes"
	"errors"
	"io"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// parser parses one line of a text format. Its error is a skipReason, or an *input.Error without file and line.
type parser interface {
	parse(line []byte, into *Record) error
}

// lineSource applies a parser to every line of a text file that is not blank.
type lineSource struct {
	path   string
	lines  *input.Lines
	parser parser
	header int // the line of a table's header, or 0
	first  int // the first line that may hold data

	prefixes       []*prefix
	passesComments bool // the parser tells them from its directives
	keepsWrites    bool
}

func (s *lineSource) next(into *Record, diag *diagnostics) error {
	for s.lines.Scan() {
		line, number := s.unwrap(s.lines.Bytes()), s.lines.Number()
		if number == s.header || input.BlankRow(line) {
			continue
		}
		var err error = notData
		if number >= s.first && (!isComment(line) || s.passesComments) {
			*into = Record{Line: number}
			err = s.parser.parse(line, into)
		}
		if err == nil && into.Write && !s.keepsWrites {
			err = isWrite
		}
		if err == nil {
			return nil
		}
		reason, skippable := errors.AsType[skipReason](err)
		if !skippable {
			return s.locate(err)
		}
		if reason == malformed && !s.lines.Ended() {
			diag.note("the log ends in the middle of line %d, so it may be truncated", number)
		}
		diag.skip(reason, number, line)
	}
	if err := s.lines.Err(); err != nil {
		return err
	}
	return io.EOF
}

func (s *lineSource) unwrap(line []byte) []byte {
	for _, p := range s.prefixes {
		line, _ = p.cut(line)
	}
	return line
}

func (s *lineSource) locate(err error) error {
	if fault, ok := errors.AsType[*input.Error](err); ok && !s.lines.Ended() {
		fault.Cause += " (the file ends within this line, so it may be truncated)"
	}
	return locate(err, s.path, s.lines.Number())
}

// isComment requires a blank or another # after the #, because names such as #42 and hashtags are contents.
func isComment(line []byte) bool {
	return line[0] == '#' && (len(line) == 1 || line[1] == ' ' || line[1] == '\t' || line[1] == '#')
}

// cutWord cuts the first blank-separated word off text.
func cutWord(text []byte) (first, rest []byte) {
	start := 0
	for start < len(text) && (text[start] == ' ' || text[start] == '\t') {
		start++
	}
	end := input.WordEnd(text, start, ' ')
	return text[start:end], text[end:]
}

func isGet(method []byte) bool { return bytes.EqualFold(method, []byte("GET")) }
