package output

import "fmt"

// Noun gives the plural unless n is 1.
func Noun[N int | int64](n N, singular string) string { return singular + When(n != 1, "s") }

// Counted writes a number with its noun.
func Counted[N int | int64](n N, singular string) string {
	return fmt.Sprint(n, " ", Noun(n, singular))
}

// When formats a text only if so.
func When(so bool, format string, args ...any) string {
	if !so {
		return ""
	}
	return fmt.Sprintf(format, args...)
}
