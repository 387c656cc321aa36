package output

import "fmt"

// Noun gives the plural unless n is 1.
func Noun[N int | int64](n N, singular string) string { return singular + When(n != 1, "s") }

// Counted writes a number with its noun.
func Counted[N int | int64](n N, singular string) string {
	return fmt.Sprint(n, " ", Noun(n, singular))
}

// When returns the formatted text if the condition holds, and otherwise "".
func When(condition bool, format string, args ...any) string {
	if !condition {
		return ""
	}
	return fmt.Sprintf(format, args...)
}
