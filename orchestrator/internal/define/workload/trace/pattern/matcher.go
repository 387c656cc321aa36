package pattern

import (
	"bytes"
	"encoding/binary"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// MaxTries bounds the ends that are tried for the Text fields of one line, which could else take exponential time.
const MaxTries = 1000

// Matcher matches lines against a pattern, one at a time.
type Matcher struct {
	Fields [][]byte // of the last line that matched, as parts of it

	pattern *Pattern
	tries   int
	reached int // the furthest step that has failed on this line
}

// Matcher returns a new matcher.
func (p *Pattern) Matcher() *Matcher {
	return &Matcher{pattern: p, Fields: make([][]byte, len(p.steps))}
}

// Match reports whether a line begins as the pattern says, and returns what follows.
// The pattern must not end in the middle of a word.
func (m *Matcher) Match(line []byte) (rest []byte, ok bool) {
	m.tries, m.reached = 0, 0
	at := skipBlanks(line, 0)
	if m.pattern.start != "" {
		at = skipLiteral(line, at, m.pattern.start)
	}
	if at >= 0 {
		at = m.matchFrom(0, line, at)
	}
	if at < 0 {
		return nil, false
	}
	return line[at:], true
}

// FailedAt returns the number, from 0, and the name of the furthest field at which the last line did not match.
func (m *Matcher) FailedAt() (number int, name string) {
	return m.reached, m.pattern.steps[m.reached].Name
}

// matchFrom matches the steps from first on to line[at:]. It returns where they end, or -1.
func (m *Matcher) matchFrom(first int, line []byte, at int) int {
	steps := m.pattern.steps
	fields := m.Fields[:len(steps)]
	for i := first; i < len(steps); i++ {
		s, start, end := &steps[i], at, at
		switch s.Kind {
		case Text:
			return m.matchText(i, line, at)
		case Int:
			if end < len(line) && (line[end] == '-' || line[end] == '+') {
				end++
			}
			for end < len(line) && line[end]-'0' <= 9 {
				end++
			}
		case bracketed:
			end = find(line, at, s.stop)
		default:
			end = input.WordEnd(line, at, s.stop)
		}
		at = end + len(s.after)
		if !s.followsPlainly(line, end) {
			at = skipLiteral(line, end, s.after)
		}
		if s.Kind == Endpoint {
			end = start + bytes.LastIndexByte(line[start:end], ':')
		}
		if end <= start || at < 0 {
			m.reached = max(m.reached, i)
			return -1
		}
		fields[i] = line[start:end]
	}
	if at > 0 && at < len(line) && !isBlank(line[at]) && !isBlank(line[at-1]) {
		m.reached = len(steps) - 1
		return -1
	}
	return at
}

// followsPlainly is a quick test for the usual case: the step's literal stands at line[at] just as it is written.
func (s *step) followsPlainly(line []byte, at int) bool {
	return at+8 < len(line) && binary.LittleEndian.Uint64(line[at:])&s.mask == s.word && line[at+len(s.after)] > ' '
}

func (m *Matcher) matchText(i int, line []byte, start int) int {
	s := &m.pattern.steps[i]
	if s.after == "" {
		m.Fields[i] = line[start:]
		return len(line)
	}
	for end := start; m.tries < MaxTries; end++ {
		m.tries++
		end = find(line, end, s.stop)
		if end == len(line) {
			break
		}
		next := end + len(s.after)
		if !s.followsPlainly(line, end) {
			next = skipLiteral(line, end, s.after)
		}
		if next >= 0 {
			m.Fields[i] = line[start:end]
			next = m.matchFrom(i+1, line, next)
		}
		if next >= 0 {
			return next
		}
	}
	m.reached = max(m.reached, i)
	return -1
}

// IsInt reports whether a value is of the kind Int.
func IsInt(value []byte) bool {
	for i, b := range value {
		if (b < '0' || b > '9') && (i > 0 || b != '-' && b != '+') {
			return false
		}
	}
	return len(value) > 0
}

// find returns the position of the next b from line[at] on, or else the line's length. A space finds a tab too.
func find(line []byte, at int, b byte) int {
	if b == ' ' {
		return input.WordEnd(line, at, ' ')
	}
	if offset := bytes.IndexByte(line[at:], b); offset >= 0 {
		return at + offset
	}
	return len(line)
}

// skipLiteral returns the position after a literal that stands at line[at], or -1. The line's end counts as a blank.
func skipLiteral(line []byte, at int, literal string) int {
	for i := range len(literal) {
		switch {
		case literal[i] == ' ' && (at == len(line) || isBlank(line[at])):
			at = skipBlanks(line, at)
		case at < len(line) && line[at] == literal[i]:
			at++
		default:
			return -1
		}
	}
	return at
}

func skipBlanks(line []byte, at int) int {
	for at < len(line) && isBlank(line[at]) {
		at++
	}
	return at
}

func isBlank(b byte) bool { return b == ' ' || b == '\t' }
