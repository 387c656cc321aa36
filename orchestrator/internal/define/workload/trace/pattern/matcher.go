package pattern

import "bytes"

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
	at := skipLiteral(line, skipBlanks(line, 0), m.pattern.start)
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
	for i := first; i < len(steps); i++ {
		s := &steps[i]
		if s.Kind == Text {
			return m.matchText(i, line, at)
		}
		value, end := s.cut(line, at)
		if len(value) > 0 {
			at = skipLiteral(line, end, s.after)
		}
		if len(value) == 0 || at < 0 {
			m.reached = max(m.reached, i)
			return -1
		}
		m.Fields[i] = value
	}
	if at > 0 && at < len(line) && !isBlank(line[at]) && !isBlank(line[at-1]) {
		m.reached = len(steps) - 1
		return -1
	}
	return at
}

func (m *Matcher) matchText(i int, line []byte, start int) int {
	after := m.pattern.steps[i].after
	if after == "" {
		m.Fields[i] = line[start:]
		return len(line)
	}
	for end := start; m.tries < MaxTries; end++ {
		m.tries++
		end = find(line, end, after[0])
		if end == len(line) {
			break
		}
		if next := skipLiteral(line, end, after); next >= 0 {
			m.Fields[i] = line[start:end]
			if next = m.matchFrom(i+1, line, next); next >= 0 {
				return next
			}
		}
	}
	m.reached = max(m.reached, i)
	return -1
}

// cut returns the field that starts at line[at] and its end. The value is empty if there is none of the step's kind.
func (s *step) cut(line []byte, at int) (value []byte, end int) {
	stop := byte(' ')
	if s.after != "" {
		stop = s.after[0]
	}
	if s.Kind == bracketed {
		end = find(line, at, stop)
		if bytes.IndexByte(line[at:end], '[') >= 0 {
			return nil, end
		}
		return line[at:end], end
	}
	end = at
	for end < len(line) && line[end] != stop && !isBlank(line[end]) {
		end++
	}
	value = line[at:end]
	switch {
	case s.Kind == Int && !IsInt(value):
		return nil, end
	case s.Kind == Endpoint:
		return value[:max(0, bytes.LastIndexByte(value, ':'))], end
	}
	return value, end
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
		for at < len(line) && !isBlank(line[at]) {
			at++
		}
		return at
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
