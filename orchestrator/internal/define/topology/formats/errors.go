package formats

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

func (s *source) errorAt(line int, cause, cure string) error {
	return &input.Error{File: s.name, Line: line, Cause: cause, Cure: cure}
}

// ambiguityError rejects a file that can be read in two ways, and quotes its first rows.
func (s *source) ambiguityError(line int, cause, cure string) error {
	const maxRows, maxWidth = 3, 40
	var shown []string
	for _, row := range s.head[:min(maxRows, len(s.head))] {
		row = graph.OneLine(row)
		if len(row) > maxWidth {
			row = fmt.Sprintf("%.*s…", maxWidth, row)
		}
		shown = append(shown, input.Quote(row))
	}
	return s.errorAt(line, fmt.Sprintf("%s (the file begins %s)", cause, strings.Join(shown, ", ")), cure)
}

// withLine adds the file's name to err, and the line unless err has one. A plain error reads "cause; cure".
func (s *source) withLine(line int, err error) error {
	if known, ok := errors.AsType[*input.Error](err); ok {
		return s.errorAt(cmp.Or(known.Line, line, 1), known.Cause, known.Cure)
	}
	cause, cure := err.Error(), ""
	if at := strings.LastIndex(cause, "; "); at >= 0 {
		cause, cure = cause[:at], cause[at+2:]
	}
	return s.errorAt(max(line, 1), cause, cure)
}

func truncatedError(where string) error {
	return fmt.Errorf("the file ends %s; it was cut short, so fetch or save it again", where)
}
