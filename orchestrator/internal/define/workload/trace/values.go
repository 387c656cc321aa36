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

var groupedOnce = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)

// parseSize reads a number of bytes. It is 0 where none is given.
func parseSize(text []byte) (int, error) {
	if size, ok := parseDigits(text); ok || !isGiven(text) {
		return int(min(size, math.MaxInt32)), nil
	}
	return parseSpelledSize(text)
}

// parseSpelledSize reads the spellings of spreadsheets, such as 1024,0 and 1.2E+03.
func parseSpelledSize(text []byte) (int, error) {
	size, err := input.ParseNumber(string(text))
	if err != nil || size < 0 || size != math.Trunc(size) || groupedOnce.Match(text) {
		return 0, refuse("the size "+input.Quote(text)+" is not a plain number of bytes",
			"write it in digits alone", ignoreSizes)
	}
	return int(min(size, math.MaxInt32)), nil
}

// parseTTL reads seconds, or a duration such as 5m. Anything else is no TTL.
func parseTTL(text []byte) time.Duration {
	if seconds, ok := parseDecimal(text); ok {
		return seconds.in(time.Second).Sub(time.Unix(0, 0))
	}
	ttl, _ := time.ParseDuration(string(text))
	return ttl
}

// decimal is a number split so that an epoch time keeps its nanoseconds, which float64 would round.
type decimal struct{ whole, billionths int64 }

func parseDecimal(text []byte) (d decimal, ok bool) {
	integer, fraction := text, []byte("0")
	for i, b := range text {
		if b == '.' || b == ',' {
			integer, fraction = text[:i], text[i+1:]
			break
		}
	}
	d.whole, ok = parseDigits(integer)
	if ok && isDigits(fraction) {
		fraction = fraction[:min(len(fraction), 9)]
		d.billionths, _ = parseDigits(fraction)
		for range 9 - len(fraction) {
			d.billionths *= 10
		}
		return d, true
	}
	value, err := input.ParseNumber(string(text))
	floor := math.Floor(value)
	d = decimal{int64(floor), int64(math.Round((value - floor) * 1e9))}
	return d, err == nil && math.Abs(value) < math.MaxInt64
}

// in returns the moment d units after the epoch. The unit divides a second, or is a whole number of seconds.
func (d decimal) in(unit time.Duration) time.Time {
	if unit >= time.Second {
		const maxUnits = 1 << 40 // beyond any span that a trace may have, and safe to multiply
		seconds := int64(unit / time.Second)
		return time.Unix(max(-maxUnits, min(d.whole, maxUnits))*seconds, d.billionths*seconds)
	}
	perSecond := int64(time.Second / unit)
	return time.Unix(d.whole/perSecond, d.whole%perSecond*int64(unit)+d.billionths/perSecond)
}
