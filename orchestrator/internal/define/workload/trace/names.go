package trace

import (
	"bytes"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// names reads one content name a line.
type names struct{ splitter input.Splitter }

func (n *names) parse(line []byte, into *Record) error {
	if bytes.IndexByte(line, 0) >= 0 {
		return inputError("the line holds binary data", "check that the file is a trace, and whole")
	}
	into.Content = bytes.TrimSpace(line)
	// A spreadsheet quotes the names that hold a comma.
	if bytes.HasSuffix(into.Content, []byte{'"'}) {
		if fields, err := n.splitter.Split(line); err == nil {
			into.Content = fields[0]
		}
	}
	if len(into.Content) == 0 {
		return noContent
	}
	return nil
}
