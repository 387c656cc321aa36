package trace

import (
	"bytes"
	"math"
	"strings"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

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

const logTime = "02/Jan/2006:15:04:05 -0700"

// Day and month in figures with slashes are missing on purpose: 01/02/2024 has two readings.
var dateLayouts = []string{
	time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05", "2006-01-02T15:04",
	"2006-01-02 15:04:05", "2006-01-02 15:04:05Z07:00", "2006-01-02 15:04:05Z07", "2006-01-02 15:04:05 -0700",
	"2006-01-02 15:04:05 UTC", "2006-01-02 15:04", "2006-01-02", "2006/1/2 15:04:05", "2.1.2006 15:04:05",
	"2 Jan 2006 15:04:05", logTime, "02/Jan/2006:15:04:05", time.RFC1123Z, "Mon, 02 Jan 2006 15:04:05 GMT", "15:04:05",
}

// timeParser parses a column of times: all numbers of one unit, or all dates.
type timeParser struct {
	unit         time.Duration // 0 until given or inferred
	decimalComma bool          // the file is known to write 1,5 for 1.5
	numeric      bool
	layout       string // of the last date
	diagnostics  *diagnostics
}

// Spreadsheets store a date as days since 1900.
const serialDay2000, serialDay2040 = 36_526, 51_136

const timeCure = "write times as seconds or as 2024-12-31T23:59:59Z, or ignore them with --trace-columns time=none"

func (c *timeParser) parse(text []byte) (time.Time, error) {
	if c.layout == "" {
		if number, ok := parseDecimal(text); ok {
			return c.fromNumber(number, text)
		}
	}
	if !c.numeric {
		date := strings.Trim(string(text), "[]")
		if stamp, err := time.Parse(c.layout, date); err == nil && c.layout != "" {
			return stamp, nil
		}
		for _, layout := range dateLayouts {
			if stamp, err := time.Parse(layout, date); err == nil {
				c.layout = layout
				return stamp, nil
			}
		}
	}
	return time.Time{}, inputError("cannot read the time "+input.Quote(text), timeCure)
}

func (c *timeParser) fromNumber(number decimal, text []byte) (time.Time, error) {
	c.numeric = true
	if !c.decimalComma && bytes.IndexByte(text, ',') >= 0 {
		if input.AmbiguousComma(string(text)) {
			return time.Time{}, inputError(
				"the comma in the time "+input.Quote(text)+" may mark decimals or thousands",
				"write times with a decimal point and no grouping",
			)
		}
		c.decimalComma = true
	}
	if c.unit == 0 {
		if number.whole >= serialDay2000 && number.whole < serialDay2040 {
			c.diagnostics.note(
				"times such as %s are read as seconds; if they are a spreadsheet's dates, add --trace-columns unit=d",
				text)
		}
		c.unit = inferUnit(number.whole)
		if c.unit == 0 {
			return time.Time{}, inputError(
				"the time "+input.Quote(text)+" is too large to be seconds",
				"name its unit, as in --trace-columns unit=us",
			)
		}
		if c.unit != time.Second {
			c.diagnostics.note(
				"times such as %s are read as steps of %v since 1970; --trace-columns unit=… sets another unit",
				text, c.unit)
		}
	}
	return number.in(c.unit), nil
}

const year1990, year2100 = 631_152_000, 4_102_444_800 // in seconds since 1970

// inferUnit takes a time for seconds if it can be, or else for the unit that makes it a date from 1990 to 2100.
func inferUnit(first int64) time.Duration {
	const maxSeconds = 10_000_000_000
	if first < maxSeconds {
		return time.Second
	}
	for _, unit := range []time.Duration{time.Millisecond, time.Microsecond, time.Nanosecond} {
		if seconds := first / int64(time.Second/unit); seconds >= year1990 && seconds < year2100 {
			return unit
		}
	}
	return 0
}
