package output

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Printable spells out the characters that a terminal would obey, so that users' text stays text. Lines and tabs stay.
func Printable(text string) string { return spellOut(text, "\n\t") }

// OneLine is Printable for a name, which must not break a row of a table.
func OneLine(text string) string { return spellOut(text, "") }

func spellOut(text, kept string) string {
	isObeyed := func(r rune) bool {
		return (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)) && !strings.ContainsRune(kept, r)
	}
	if utf8.ValidString(text) && !strings.ContainsFunc(text, isObeyed) {
		return text
	}
	var plain strings.Builder
	for _, r := range text { // a stray byte becomes U+FFFD
		if isObeyed(r) {
			fmt.Fprintf(&plain, `\u%04x`, r) // which also keeps JSON as it was meant
		} else {
			plain.WriteRune(r)
		}
	}
	return plain.String()
}
