package control

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/cachenet/cachenet/internal/limit"
)

// MaxPrinted is how many lines the strategies of a run may print.
const MaxPrinted = 100

// Fault is an error in a strategy or a policy. It fails the run that met it, but no other.
type Fault struct {
	File  string
	Line  int
	Cause string
	// These say what was happening, as far as that is known.
	Hook, Router, Request string
	// Runaway says that a limit on time or memory stopped it.
	Runaway bool
}

// FaultOf is the fault of a script that a limit has stopped.
func FaultOf(s limit.Status) *Fault {
	return &Fault{
		File: s.File, Line: s.Line, Cause: s.Cause, Hook: s.Hook, Router: s.Router, Request: s.Request, Runaway: true,
	}
}

func (f *Fault) Error() string {
	text := f.Cause
	if f.Line > 0 {
		text = fmt.Sprintf("%s:%d: %s", f.File, f.Line, text)
	} else if f.File != "" {
		text = f.File + ": " + text
	}
	var during []string
	for _, part := range [][2]string{{"in ", f.Hook}, {"at router ", f.Router}, {"for the request ", f.Request}} {
		if part[1] != "" {
			during = append(during, part[0]+part[1])
		}
	}
	if during != nil {
		text += " (" + strings.Join(during, ", ") + ")"
	}
	return OneLine(text, 1000)
}

// OneLine makes what a strategy wrote safe for a terminal, and truncates it to maxLength characters.
func OneLine(text string, maxLength int) string {
	var line strings.Builder
	length := 0
	for _, r := range text {
		length++
		if length > maxLength {
			return line.String() + "…"
		}
		if unicode.IsControl(r) {
			r = ' '
		}
		line.WriteRune(r)
	}
	return line.String()
}
