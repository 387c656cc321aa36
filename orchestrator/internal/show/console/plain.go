package console

import (
	"io"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// Plain passes on what is written as output.Printable. No write may end within a character.
func Plain(w io.Writer) io.Writer { return plain{w} }

// Raw undoes Plain, for what is not prose: a file's content, or a progress bar.
func Raw(w io.Writer) io.Writer {
	if p, ok := w.(plain); ok {
		return p.out
	}
	return w
}

type plain struct{ out io.Writer }

func (p plain) Write(text []byte) (int, error) {
	if _, err := io.WriteString(p.out, output.Printable(string(text))); err != nil {
		return 0, err
	}
	return len(text), nil
}
