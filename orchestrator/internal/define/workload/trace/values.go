package trace

import (
	"math"
	"regexp"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

func isDigits(text []byte) bool {
	for _, b := range text {
		if b < '0' || b > '9' {
			return false
		}
	}
	return len(text) > 0
}

// parseDigits parses a whole number that is written in digits alone.
func parseDigits(text []byte) (n int64, ok bool) {
	for _, b := range text {
		if b < '0' || b > '9' || n > (math.MaxInt64-9)/10 {
			return 0, false
		}
		n = n*10 + int64(b-'0')
	}
	return n, len(text) > 0
}

// parseByteCount reads a log's size field, where a dash means none.
func parseByteCount(text []byte) (size int, ok bool) {
	n, ok := parseDigits(text)
	return int(min(n, math.MaxInt32)), ok || string(text) == "-"
}

var groupedOnce = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)

// parseSize also reads the spellings of spreadsheets, such as 1024,0 and 1.2E+03.
func parseSize(text []byte) (int, error) {
	if size, ok := parseByteCount(text); ok || len(text) == 0 {
		return size, nil
	}
	size, err := input.ParseNumber(string(text))
	if err != nil || size < 0 || size != math.Trunc(size) || groupedOnce.Match(text) {
		return 0, inputError("the size "+input.Quote(text)+" is not a plain number of bytes",
			"write it in digits alone, or ignore sizes with --trace-columns size=none")
	}
	return int(min(size, math.MaxInt32)), nil
}

// readTTL reads seconds, or a duration such as 5m, and counts the rows that have one. Anything else is no TTL.
func (diag *diagnostics) readTTL(text []byte, line int) time.Duration {
	if len(text) == 0 || string(text) == "0" || text[0] == '-' {
		return 0
	}
	diag.ttls.count(line, nil)
	if seconds, ok := parseDecimal(text); ok {
		return seconds.in(time.Second).Sub(time.Unix(0, 0))
	}
	ttl, _ := time.ParseDuration(string(text))
	return ttl
}
