package console

import (
	"fmt"
	"io"
	"strings"
	"unicode"
)

// Printable spells out the characters that a terminal would obey, so that users' text stays text.
func Printable(text string) string {
	var plain strings.Builder
	for _, r := range text { // a stray byte becomes U+FFFD
		if r == '\n' || r == '\t' || !unicode.IsControl(r) && !unicode.Is(unicode.Bidi_Control, r) {
			plain.WriteRune(r)
		} else {
			fmt.Fprintf(&plain, `\u%04x`, r) // which also keeps JSON as it was meant
		}
	}
	return plain.String()
}

// Plain passes on what is written as Printable. No write may end within a character.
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
	if _, err := io.WriteString(p.out, Printable(string(text))); err != nil {
		return 0, err
	}
	return len(text), nil
}
