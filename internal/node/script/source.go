// Package script runs strategies and replacement policies that are written in Starlark.
//
// It reads no file and is portable: a script is loaded from its text, and every fault is an [*Error].
package script

import (
	"fmt"
	"strings"

	_ "github.com/cachenet/cachenet/internal/node/script/quiet" // for every program that links Starlark
)

// MaxBytes is the size of the longest script.
const MaxBytes = 256 << 10

// Source is a script's text, and the name that errors give it.
type Source struct{ File, Text string }

// Split reads FILE.star[:key=value,…]. It reports false for any other name.
func Split(choice string) (file, args string, ok bool) {
	const suffix = ".star"
	choice = strings.TrimSpace(choice)
	for end := len(suffix); end <= len(choice); end++ {
		if (end == len(choice) || choice[end] == ':') && strings.EqualFold(choice[end-len(suffix):end], suffix) {
			return choice[:end], strings.TrimSpace(strings.TrimPrefix(choice[end:], ":")), true
		}
	}
	return "", "", false
}

// Error is a mistake in a script.
type Error struct {
	File string
	// Line and Column count from 1. They are 0 for a mistake that is not in one place.
	Line, Column int
	Cause, Cure  string
	// Hook is the one that was running. It is empty for a mistake that loading found.
	Hook string
}

func (e *Error) Error() string {
	position := e.File
	if e.Line > 0 {
		position = fmt.Sprintf("%s:%d", e.File, e.Line)
	}
	return position + ": " + e.Message()
}

// Message is the cause and the cure, without the place.
func (e *Error) Message() string {
	if e.Cure == "" {
		return e.Cause
	}
	return e.Cause + "; " + e.Cure
}

// mistake is an error whose position is not yet known.
func mistake(cure, format string, args ...any) *Error {
	return &Error{Cause: fmt.Sprintf(format, args...), Cure: cure}
}

// Console receives the output and the errors of a running script.
type Console interface {
	Print(line string)
	// Fail is called for a hook that failed. The router goes on as if the hook had returned nothing.
	Fail(*Error)
	// Measure tells the package limit how much the routers hold. It returns after how many calls to do so again.
	Measure() (calls int)
	// HasAppFaces reports whether routers may have faces beyond those to their neighbours.
	HasAppFaces() bool
}
