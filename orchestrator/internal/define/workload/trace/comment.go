package trace

import (
	"regexp"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

var (
	commentLabel = regexp.MustCompile(`(?i)^[# ]*((fields|columns|cols|format|header|schema)\s*[:=])?`)
	bracketed    = regexp.MustCompile(`\s*(\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\})`)
)

// describedColumns parses the headings in a comment such as "# Columns: time (ms), kind [read, write], object".
// It was written for people, so it may hold remarks in brackets, and need not have the delimiter of the rows.
func describedColumns(comment []byte) (headings []string) {
	text := bracketed.ReplaceAllFunc(commentLabel.ReplaceAll(comment, nil), func(text []byte) []byte {
		if timeUnits[input.HeaderKey(string(text))] != 0 {
			return text
		}
		return nil
	})
	splitter := input.Splitter{Delimiter: input.Delimiter(text)}
	fields, _ := splitter.Split(text)
	for _, field := range fields {
		headings = append(headings, string(field))
	}
	return headings
}
