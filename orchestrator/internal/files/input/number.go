package input

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// ParseNumber reads a finite decimal number with a point or a decimal comma.
// It takes 1,500 for one and a half: see AmbiguousComma.
func ParseNumber(text string) (float64, error) {
	plain := strings.Replace(strings.TrimSpace(text), ",", ".", 1)
	value, err := strconv.ParseFloat(plain, 64)
	if err != nil || math.IsInf(value, 0) || math.IsNaN(value) || strings.ContainsAny(plain, "xX_") {
		return 0, fmt.Errorf("%s is not a number", Quote(text))
	}
	return value, nil
}

// AmbiguousComma reports whether the comma of a number, as in 1,500, may separate thousands as well as decimals.
func AmbiguousComma(text string) bool {
	whole, rest, found := strings.Cut(strings.TrimLeft(strings.TrimSpace(text), "+-"), ",")
	return found && len(rest) == 3 && len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0' &&
		strings.Trim(whole+rest, "0123456789") == ""
}

// RefuseAmbiguousComma is for a typed number, with any unit, which has no neighbours to settle what its comma means.
func RefuseAmbiguousComma(text string) error {
	if !AmbiguousComma(strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsDigit(r) })) {
		return nil
	}
	return fmt.Errorf("the comma in %s may mark decimals or thousands; write it with a point, or without", Quote(text))
}

// quantity splits text into a number that is not negative and the unit after it.
func quantity(text string) (value float64, unit string, ok bool) {
	text = strings.TrimSpace(text)
	number := strings.TrimRightFunc(text, func(r rune) bool { return unicode.IsLetter(r) || r == '/' || r == '%' })
	value, err := ParseNumber(number)
	return value, text[len(number):], err == nil && value >= 0
}

var timeUnits = map[string]time.Duration{
	"ns": time.Nanosecond,
	"us": time.Microsecond, "µs": time.Microsecond, "μs": time.Microsecond, "usec": time.Microsecond,
	"ms": time.Millisecond, "msec": time.Millisecond,
	"s": time.Second, "sec": time.Second,
	"m": time.Minute, "min": time.Minute,
	"h": time.Hour,
}

// NeedsUnit has ParseDuration refuse every bare number but 0.
const NeedsUnit time.Duration = 0

// ParseDuration reads a time that is not negative, such as 10ms, 1.5 s, 1,5s or 1h30m.
// A bare number counts in the unit bare.
func ParseDuration(text string, bare time.Duration) (time.Duration, error) {
	if err := RefuseAmbiguousComma(text); err != nil {
		return 0, err
	}
	if span, ok := readDuration(text, bare); ok {
		return span, nil
	}
	return 0, fmt.Errorf("%s is not a time such as 10ms, 1.5s or 5m", Quote(text))
}

// spaceAtUnit matches the spaces of "1 h 30 m", but not that of "1 5s".
var spaceAtUnit = regexp.MustCompile(` *(\pL+) *`)

func readDuration(text string, bare time.Duration) (_ time.Duration, ok bool) {
	value, unit, ok := quantity(text)
	if !ok { // it may have several units
		span, err := time.ParseDuration(spaceAtUnit.ReplaceAllString(strings.TrimSpace(text), "$1"))
		return span, err == nil && span >= 0
	}
	scale, known := timeUnits[strings.ToLower(unit)]
	if unit == "" {
		scale, known = bare, bare != NeedsUnit || value == 0
	}
	nanoseconds := math.Round(value * float64(scale))
	return time.Duration(nanoseconds), known && nanoseconds < math.MaxInt64
}

// ParseDelay reads a link's delay in a topology file. A bare number is milliseconds. The unit m is refused,
// since there it more likely means metres or megabits than minutes.
func ParseDelay(text string) (time.Duration, error) {
	delay, ok := readDuration(text, time.Millisecond)
	if _, unit, _ := quantity(text); !ok || strings.EqualFold(unit, "m") {
		return 0, fmt.Errorf("%s is not a delay such as 10ms, 1.5s or 200us", Quote(text))
	}
	return delay, nil
}

var ratePrefixes = map[string]float64{
	"": 1, "k": 1e3, "m": 1e6, "g": 1e9, "t": 1e12, "ki": 1 << 10, "mi": 1 << 20, "gi": 1 << 30,
}

// ParseBandwidth reads bit/s from 10Mbps, 1 Gbit/s, 100k and the like. A capital B before ps or /s means bytes,
// and a bare number is Mbit/s.
func ParseBandwidth(text string) (float64, error) {
	value, unit, ok := quantity(text)
	if unit == "" {
		unit = "M"
	}
	namesBytes := strings.Contains(strings.ToLower(unit), "byte")
	if strings.HasSuffix(unit, "Bps") || strings.HasSuffix(unit, "B/s") || namesBytes {
		value *= 8
	}
	prefix := strings.ToLower(unit)
	for _, suffix := range []string{"bps", "b/s", "bit/s", "bits/s", "bit", "byte/s", "bytes/s"} {
		if rest, found := strings.CutSuffix(prefix, suffix); found {
			prefix = rest
			break
		}
	}
	scale, known := ratePrefixes[prefix]
	if !ok || !known || math.IsInf(value*scale, 0) {
		return 0, fmt.Errorf("%s is not a bandwidth such as 10Mbps, 1Gbit/s or 100kbps", Quote(text))
	}
	return value * scale, nil
}

// ParseFraction reads a share from 0 to 1, written as 0.02 or 2%.
func ParseFraction(text string) (float64, error) {
	value, unit, ok := quantity(text)
	if unit == "%" {
		value, unit = value/100, ""
	}
	if !ok || unit != "" || value > 1 {
		return 0, fmt.Errorf("%s is not a share from 0 to 1, such as 0.02 or 2%%", Quote(text))
	}
	return value, nil
}

var byteUnits = map[string]float64{
	"b": 1, "byte": 1, "bytes": 1,
	"kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
	"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
}

// HasByteUnit reports whether text is meant as a number of bytes.
func HasByteUnit(text string) bool {
	text = strings.ToLower(strings.TrimSpace(text))
	return strings.HasSuffix(text, "b") || strings.Contains(text, "byte")
}

// ParseBytes reads a size such as 4000B, 4MB or 1.5 GiB. A bare number is bytes.
func ParseBytes(text string) (int64, error) {
	const most = 1e15
	if err := RefuseAmbiguousComma(text); err != nil {
		return 0, err
	}
	value, unit, ok := quantity(text)
	if len(unit) > 1 && unicode.IsUpper(rune(unit[0])) && strings.HasSuffix(unit, "b") {
		return 0, fmt.Errorf("%s may mean bits; for bytes write %sB", Quote(text), strings.TrimSuffix(unit, "b"))
	}
	scale, known := byteUnits[strings.ToLower(cmp.Or(unit, "b"))]
	if !ok || !known || value*scale > most || scale == 1 && value != math.Trunc(value) {
		return 0, fmt.Errorf("%s is not a size such as 4000B, 4MB or 4MiB, of up to 1000TB", Quote(text))
	}
	return int64(math.Round(value * scale)), nil
}

// FormatBytes writes a size to four figures, in the unit that suits it.
func FormatBytes(bytes int64) string {
	value, units := float64(bytes), []string{"B", "kB", "MB", "GB", "TB"}
	for ; value >= 1000 && len(units) > 1; units = units[1:] {
		value /= 1000
	}
	return strconv.FormatFloat(value, 'g', 4, 64) + " " + units[0]
}

// MaxQueue is the longest queue of a link, in packets.
const MaxQueue = math.MaxInt32

// ParseQueue reads the length of a queue in packets, such as 20 or ns-3's 20p. It cuts a longer one to MaxQueue.
func ParseQueue(text string) (int, error) {
	number := strings.TrimSpace(text)
	for _, unit := range []string{"packets", "pkts", "p"} {
		number = strings.TrimSuffix(number, unit)
	}
	packets, err := ParseNumber(number)
	grouped := AmbiguousComma(strings.Replace(number, ".", ",", 1)) // 1,000 or 1.000
	if err != nil || packets < 1 || packets != math.Trunc(packets) || grouped {
		return 0, fmt.Errorf("%s is not a queue; give a whole number of packets, 1 or more, as in 20", Quote(text))
	}
	return int(min(packets, MaxQueue)), nil
}
