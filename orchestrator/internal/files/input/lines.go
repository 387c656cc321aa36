package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
)

// MaxLine is the length of the longest line that Lines reads, in bytes.
const MaxLine = 1 << 20

// Lines reads numbered lines that end in LF, CRLF or CR.
type Lines struct {
	name    string
	scanner *bufio.Scanner
	number  int
	ended   bool
}

// NewLines reads the lines of r. Errors call the file name.
func NewLines(name string, r io.Reader) *Lines {
	l := &Lines{name: name, scanner: bufio.NewScanner(r)}
	l.scanner.Buffer(make([]byte, 64<<10), MaxLine+len("\r\n"))
	l.scanner.Split(l.split)
	return l
}

func (l *Lines) split(data []byte, atEOF bool) (int, []byte, error) {
	end := lineEnd(data)
	switch {
	case end > MaxLine, end < 0 && len(data) > MaxLine:
		return 0, nil, bufio.ErrTooLong
	case end < 0 && atEOF && len(data) > 0 && l.scanner.Err() == nil: // what a read error cut short is no line
		l.ended = false
		return len(data), data, nil
	case end < 0, data[end] == '\r' && end+1 == len(data) && !atEOF:
		return 0, nil, nil
	}
	l.ended = true
	if data[end] == '\r' && end+1 < len(data) && data[end+1] == '\n' {
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

// lineEnd searches in short steps, so that a file without LF does not cost a whole buffer a line.
func lineEnd(data []byte) int {
	const step = 512
	for start := 0; start < len(data); start += step {
		part := data[start:min(len(data), start+step)]
		lf := bytes.IndexByte(part, '\n')
		if lf >= 0 {
			part = part[:lf]
		}
		if cr := bytes.IndexByte(part, '\r'); cr >= 0 {
			return start + cr
		}
		if lf >= 0 {
			return start + lf
		}
	}
	return -1
}

// Scan moves to the next line. After false, see Err.
func (l *Lines) Scan() bool {
	if !l.scanner.Scan() {
		return false
	}
	l.number++
	return true
}

// Bytes returns the line without its ending. It is valid until the next Scan.
func (l *Lines) Bytes() []byte { return l.scanner.Bytes() }

// Text returns a copy of the line without its ending.
func (l *Lines) Text() string { return l.scanner.Text() }

// Number returns the line's number, from 1.
func (l *Lines) Number() int { return l.number }

// Ended reports whether the line had an ending. The last line of a truncated file has none.
func (l *Lines) Ended() bool { return l.ended }

// Err returns the *Error that stopped Scan, or nil at the end of the file.
func (l *Lines) Err() error {
	err := l.scanner.Err()
	if err == nil {
		return nil
	}
	located := &Error{File: l.name, Line: l.number + 1, Cause: err.Error()}
	if known, ok := errors.AsType[*Error](err); ok {
		located.Cause, located.Cure = known.Cause, known.Cure
	} else if errors.Is(err, bufio.ErrTooLong) {
		located.Cause = fmt.Sprintf("the line is over the limit of %d bytes", MaxLine)
		located.Cure = "check that it is the right kind of file"
	}
	return located
}

// Errorf returns an *Error on the current line, with the formatted cause. The cure may be empty.
func (l *Lines) Errorf(cure, format string, args ...any) error {
	return &Error{File: l.name, Line: l.number, Cause: fmt.Sprintf(format, args...), Cure: cure}
}

// Quote shows a piece of a user's file in a message: quoted, escaped and short.
func Quote[T string | []byte](text T) string {
	const longest = 100
	if len(text) > longest {
		return strconv.Quote(string(bytes.ToValidUTF8([]byte(text[:longest]), nil)) + "…")
	}
	return strconv.Quote(string(text))
}
