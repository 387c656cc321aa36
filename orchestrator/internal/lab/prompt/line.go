package prompt

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/cachenet/cachenet/orchestrator/internal/lab"
)

// Line is what was typed at a prompt.
type Line struct {
	Words      []string // none for a blank line or a comment
	Background bool     // it ended in &
}

var errShellSyntax = errors.New(
	"this prompt takes one command a line; for |, > and &&, type it in your own shell after `cachenet lab`")

// Parse splits a line as a Unix shell would. It drops a leading "$ " and "cachenet lab", so that
// lines can be pasted from a handout.
func Parse(text string) (line Line, err error) {
	if os.PathSeparator == '\\' {
		text = strings.ReplaceAll(text, `\`, "/") // on Windows it separates folders, and is no escape
	}
	text = strings.TrimPrefix(strings.TrimSpace(text), "$ ")
	if at := findUnquoted(text, "#"); at >= 0 {
		text = strings.TrimSpace(text[:at])
	}
	if at := findUnquoted(text, "&|>"); at >= 0 {
		if text[at:] != "&" {
			return Line{}, &lab.InputError{Cause: errShellSyntax}
		}
		line.Background = true
		text = text[:at]
	}
	line.Words, err = shellquote.Split(text)
	if err != nil {
		return Line{}, &lab.InputError{Cause: fmt.Errorf("%w; close the quotes", err)}
	}
	if w := line.Words; len(w) > 2 && w[0] == "cachenet" && w[1] == "lab" {
		line.Words = w[2:]
	}
	return line, nil
}

// findUnquoted returns the index of the first unquoted word that begins with one of marks, or -1.
func findUnquoted(text, marks string) int {
	for at := range len(text) {
		if strings.IndexByte(marks, text[at]) < 0 || at > 0 && text[at-1] != ' ' && text[at-1] != '\t' {
			continue
		}
		if _, err := shellquote.Split(text[:max(0, at-1)]); err == nil {
			return at
		}
	}
	return -1
}
