package input

import "fmt"

// Error is a fault in a file that the user gave.
type Error struct {
	File  string
	Line  int // 0 where the fault is not on one line
	Cause string
	Cure  string
}

func (e *Error) Error() string {
	place := e.File
	if e.Line > 0 {
		place = fmt.Sprintf("%s:%d", e.File, e.Line)
	}
	if e.Cure == "" {
		return place + ": " + e.Cause
	}
	return place + ": " + e.Cause + "; " + e.Cure
}
