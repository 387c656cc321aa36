package trace

import (
	"bytes"
	"cmp"
	"strings"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// timeParser parses a column of times. Their spelling may change, as long as they are all dates of our time.
type timeParser struct {
	unit         time.Duration // of numbers; 0 to infer it
	format       string        // the one layout of dates, if it is known
	dateOrder    string        // a key of slashLayouts, once it is known
	decimalComma bool          // the file is known to write 1,5 for 1.5
	diagnostics  *diagnostics

	last                time.Time
	started             bool
	spelling            spelling
	inferred            time.Duration // the unit of the last number, where none is given
	layout              string        // of the last date
	cache               minuteCache
	firstDate           []byte // where dates have a column of their own
	clockAlone          bool   // that date is unreadable
	joined              []byte
	lastDate, lastClock []byte
	lastJoined          time.Time
}

type spelling int

const (
	asNumber spelling = iota
	asDate
	asCompactDate
)

func newTimeParser(c columns, usualUnit time.Duration, diag *diagnostics) timeParser {
	return timeParser{unit: cmp.Or(c.unit, usualUnit), dateOrder: c.dateOrder, diagnostics: diag}
}

// parseWithDate parses a time of day whose date is in another column. A date that never changes need not be readable.
func (c *timeParser) parseWithDate(date, clock []byte) (time.Time, error) {
	isFirst := !c.started
	if isFirst {
		c.firstDate = bytes.Clone(date)
	}
	if !isFirst && string(clock) == string(c.lastClock) && string(date) == string(c.lastDate) {
		return c.lastJoined, nil
	}
	stamp, err := c.joinAndParse(date, clock, isFirst)
	if err == nil {
		c.lastDate = append(c.lastDate[:0], date...)
		c.lastClock = append(c.lastClock[:0], clock...)
		c.lastJoined = stamp
	}
	return stamp, err
}

func (c *timeParser) joinAndParse(date, clock []byte, isFirst bool) (time.Time, error) {
	sameDay := bytes.Equal(date, c.firstDate)
	switch {
	case c.clockAlone && sameDay:
		return c.parse(clock)
	case c.clockAlone:
		date = c.firstDate // to fail as it did
	case !sameDay:
		c.diagnostics.correct(correctedTimes)
	}
	c.joined = append(append(appendDate(c.joined[:0], date), ' '), clock...)
	stamp, err := c.parse(c.joined)
	if err != nil && isFirst {
		c.clockAlone = true
		return c.parse(clock)
	}
	return stamp, err
}

func (c *timeParser) parse(text []byte) (time.Time, error) {
	if c.spelling == asDate {
		if stamp, ok := c.cache.get(text); ok {
			return stamp, nil
		}
	}
	stamp, how, err := c.parseAnySpelling(text)
	if err != nil {
		return stamp, err
	}
	if c.started && how != c.spelling {
		if !isModern(stamp) || !isModern(c.last) {
			return stamp, unreadableTime(text)
		}
		c.diagnostics.note("the spelling of times changes within the trace")
	}
	if how == asDate {
		c.cache.set(text, stamp)
	}
	c.last, c.spelling = stamp, how
	c.started = true
	return stamp, nil
}

func (c *timeParser) parseAnySpelling(text []byte) (time.Time, spelling, error) {
	if c.format != "" {
		stamp, layout := parseDate(string(text), []string{c.format})
		if layout == "" {
			return stamp, asDate, unreadableTime(text)
		}
		return stamp, asDate, nil
	}
	if c.spelling == asDate {
		if stamp, err := time.Parse(c.layout, string(text)); err == nil {
			return stamp, asDate, nil
		}
	}
	if !c.started || c.spelling != asNumber {
		stamp, isCompact := parseCompact(text)
		if isCompact && !c.started {
			c.noteCompact(text)
		}
		if isCompact && c.unit == 0 {
			return stamp, asCompactDate, nil
		}
	}
	if number, ok := parseDecimal(text); ok {
		stamp, err := c.fromNumber(number, text)
		return stamp, asNumber, err
	}
	stamp, err := c.fromDate(strings.Trim(string(text), "[]"))
	return stamp, asDate, err
}

func (c *timeParser) noteCompact(text []byte) {
	mayBeSeconds := len(text) <= len("2006010215")
	if c.unit != 0 && !mayBeSeconds {
		c.diagnostics.note("times such as %s look like dates, but are read as steps of %v", text, c.unit)
	}
	if c.unit == 0 && mayBeSeconds {
		c.diagnostics.note("times such as %s are read as dates; if they are seconds, add --trace-columns unit=s", text)
		c.diagnostics.correct(correctedTimes)
	}
}

func unreadableTime(text []byte) error {
	return refuse("cannot read the time "+input.Quote(text),
		"write all times as seconds, or all as 2024-12-31T23:59:59Z",
		offer{advice: "read times as seconds with", columns: "unit=s"},
		offer{advice: "ignore the dates with", columns: "date=none"}, ignoreTimes)
}

func (c *timeParser) fromDate(date string) (time.Time, error) {
	stamp, layout := parseDate(date, dateLayouts)
	if layout == "" && c.dateOrder == "" {
		_, dayFirst := parseDate(date, slashLayouts["dmy"])
		_, monthFirst := parseDate(date, slashLayouts["mdy"])
		switch {
		case dayFirst != "" && monthFirst != "":
			return stamp, refuse("cannot read the time "+input.Quote(date)+", whose day and month may stand either way",
				"write dates as 2024-12-31",
				offer{advice: "take the day first with", columns: "dates=dmy"},
				offer{advice: "take the month first with", columns: "dates=mdy"})
		case dayFirst != "":
			c.dateOrder = "dmy"
		case monthFirst != "":
			c.dateOrder = "mdy"
		}
	}
	if layout == "" {
		stamp, layout = parseDate(date, slashLayouts[c.dateOrder])
	}
	if layout == "" {
		return stamp, unreadableTime([]byte(date))
	}
	c.layout = layout
	return stamp, nil
}

func (c *timeParser) fromNumber(number decimal, text []byte) (time.Time, error) {
	if !c.decimalComma && bytes.IndexByte(text, ',') >= 0 {
		if input.AmbiguousComma(string(text)) {
			return time.Time{}, refuse("the comma in the time "+input.Quote(text)+" may mark decimals or thousands",
				"write times with a decimal point and no grouping", ignoreTimes)
		}
		c.decimalComma = true
	}
	if c.unit != 0 {
		return number.in(c.unit), nil
	}
	if c.inferred == 0 {
		return c.firstNumber(number, text)
	}
	stamp := number.in(c.inferred)
	if isModern(stamp) || !isModern(c.last) {
		return stamp, nil
	}
	if unit := inferUnit(number.whole); unit != 0 && isModern(number.in(unit)) {
		c.diagnostics.note("the spelling of times changes within the trace")
		c.diagnostics.correct(correctedTimes)
		c.inferred = unit
	}
	return number.in(c.inferred), nil
}

func (c *timeParser) firstNumber(number decimal, text []byte) (time.Time, error) {
	if number.whole >= serialDay2000 && number.whole < serialDay2040 {
		c.diagnostics.note(
			"times such as %s are read as seconds; if they are a spreadsheet's dates, add --trace-columns unit=d", text)
	}
	c.inferred = inferUnit(number.whole)
	if c.inferred == 0 {
		return time.Time{}, refuse("the time "+input.Quote(text)+" is too large to be seconds",
			"write times as seconds",
			offer{advice: "if it counts microseconds, say so with", columns: "unit=us"},
			offer{advice: "if nanoseconds, with", columns: "unit=ns"}, ignoreTimes)
	}
	if c.inferred != time.Second {
		c.diagnostics.note("times such as %s are read as steps of %v; --trace-columns unit=… sets another unit",
			text, c.inferred)
	}
	return number.in(c.inferred), nil
}

// inferUnit takes a time for seconds if it can be, or else for the unit that makes it a date from 1990 to 2100.
func inferUnit(first int64) time.Duration {
	const maxSeconds = 10_000_000_000
	if first < maxSeconds {
		return time.Second
	}
	for _, unit := range []time.Duration{time.Millisecond, time.Microsecond, time.Nanosecond} {
		if isModern(decimal{whole: first}.in(unit)) {
			return unit
		}
	}
	const windowsUnit, secondsFrom1601To1970 = 100 * time.Nanosecond, 11_644_473_600
	if isModern(time.Unix(first/int64(time.Second/windowsUnit)-secondsFrom1601To1970, 0)) {
		return windowsUnit
	}
	return 0
}
