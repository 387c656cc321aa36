package trace

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

var dateLayouts = []string{
	time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05", "2006-01-02T15:04",
	"2006-01-02 15:04:05", "2006-01-02 15:04:05Z07:00", "2006-01-02 15:04:05Z07", "2006-01-02 15:04:05 -0700",
	"2006-01-02 15:04:05 UTC", "2006-01-02 15:04", "2006-01-02", "2006/1/2 15:04:05", "2.1.2006 15:04:05",
	"2 Jan 2006 15:04:05", "2/Jan/2006:15:04:05 -0700", "2/Jan/2006:15:04:05", "2/Jan/2006 15:04:05",
	"2-Jan-2006 15:04:05", time.RFC1123Z, "Mon, 02 Jan 2006 15:04:05 GMT", time.ANSIC, "15:04:05",
	"2006/1/2 15:04", "2006/1/2", "2.1.2006 15:04", "2.1.2006", "2006-01-02 3:04:05 PM", "2006-01-02 150405",
	"20060102T150405Z0700", "20060102T150405", "20060102 150405", "20060102-150405", "20060102 15:04:05",
}

// slashLayouts are the dates that may have the day or the month first, by the value of the key "dates".
var slashLayouts = map[string][]string{
	"dmy": {"2/1/2006 15:04:05", "2/1/2006 15:04", "2/1/2006 3:04:05 PM", "2/1/2006 3:04 PM", "2/1/2006"},
	"mdy": {"1/2/2006 15:04:05", "1/2/2006 15:04", "1/2/2006 3:04:05 PM", "1/2/2006 3:04 PM", "1/2/2006"},
}

// parseDate returns a date and the first of the layouts that reads it, or "".
func parseDate(text string, layouts []string) (time.Time, string) {
	for _, layout := range layouts {
		if stamp, err := time.Parse(layout, text); err == nil {
			return stamp, layout
		}
	}
	return time.Time{}, ""
}

// readsAsDate reports whether a text is a date of our time in some layout, be it one with two readings.
func readsAsDate(text string) bool {
	layouts := slices.Concat(dateLayouts, slashLayouts["dmy"], slashLayouts["mdy"])
	stamp, _ := parseDate(strings.Trim(text, "[]"), layouts)
	_, compact := parseCompact([]byte(text))
	return isModern(stamp) || compact
}

const year1990, year2100 = 631_152_000, 4_102_444_800 // in seconds since 1970

func isModern(stamp time.Time) bool { return stamp.Unix() >= year1990 && stamp.Unix() < year2100 }

// parseCompact reads a date in digits alone, from 20241231 to 20241231235959 and its thousandths.
func parseCompact(text []byte) (stamp time.Time, ok bool) {
	const layout, dateDigits, withThousandths = "20060102150405", len("20060102"), len("20060102150405000")
	digits, _, _ := bytes.Cut(text, []byte{'.'})
	date := string(text)
	switch {
	case !isDigits(digits) || len(digits) < dateDigits:
		return stamp, false
	case len(text) == withThousandths && len(digits) == len(text):
		date = date[:len(layout)] + "." + date[len(layout):]
	case len(digits)%2 == 1 || len(digits) > len(layout):
		return stamp, false
	}
	stamp, err := time.Parse(layout[:min(len(digits), len(layout))], date)
	// Later years would take ever more of the counts of seconds that have as many digits.
	const lastYear = 2037
	return stamp, err == nil && isModern(stamp) && (stamp.Year() <= lastYear || len(digits) > len("2006010215"))
}

// minuteCache spares the parsing of dates, which is slow: in a log, most differ from the last only in their seconds.
type minuteCache struct {
	text          []byte
	stamp         time.Time
	before, after []byte // the text around the seconds
	minute        int64  // in seconds since 1970
}

func (c *minuteCache) set(text []byte, stamp time.Time) {
	c.text = append(c.text[:0], text...)
	c.stamp = stamp
	c.before = c.before[:0]
	// The seconds follow the last of the colons that come three bytes after another. A zone has only one.
	at := len(text) - len(":05")
	for at >= len("5:04") && (text[at] != ':' || text[at-len(":04")] != ':') {
		at--
	}
	if at < len("5:04") {
		return
	}
	seconds, rest := cutSeconds(text[at+1:])
	if seconds != time.Duration(stamp.Second())*time.Second+time.Duration(stamp.Nanosecond()) {
		return
	}
	c.before = append(c.before, text[:at+1]...)
	c.after = append(c.after[:0], rest...)
	c.minute = stamp.Unix() - int64(stamp.Second())
}

func (c *minuteCache) get(text []byte) (stamp time.Time, ok bool) {
	if string(text) == string(c.text) {
		return c.stamp, true
	}
	if len(c.before) == 0 || !bytes.HasPrefix(text, c.before) {
		return stamp, false
	}
	seconds, rest := cutSeconds(text[len(c.before):])
	if seconds < 0 || !bytes.Equal(rest, c.after) {
		return stamp, false
	}
	c.text = append(c.text[:0], text...)
	c.stamp = time.Unix(c.minute+int64(seconds/time.Second), int64(seconds%time.Second))
	return c.stamp, true
}

// cutSeconds cuts two digits and any fraction off a text. The result is negative if they are no seconds.
func cutSeconds(text []byte) (seconds time.Duration, rest []byte) {
	if len(text) < 2 || !isDigits(text[:2]) || text[0] > '5' {
		return -1, text
	}
	seconds = time.Duration(10*(text[0]-'0')+text[1]-'0') * time.Second
	rest = text[2:]
	if len(rest) < 2 || rest[0] != '.' || !isDigits(rest[1:2]) {
		return seconds, rest
	}
	rest = rest[1:]
	for place := time.Second / 10; len(rest) > 0 && isDigits(rest[:1]); place /= 10 {
		seconds += time.Duration(rest[0]-'0') * place
		rest = rest[1:]
	}
	return seconds, rest
}

var strftimeCodes = map[byte]string{
	'Y': "2006", 'y': "06", 'm': "01", 'b': "Jan", 'B': "January", 'd': "02", 'e': "_2", 'j': "002", 'a': "Mon",
	'A': "Monday", 'H': "15", 'I': "3", 'p': "PM", 'M': "04", 'S': "05", 'f': "999999999", 'z': "Z0700", 'Z': "MST",
	'F': "2006-01-02", 'T': "15:04:05", '%': "%",
}

// strftimeLayout converts a format such as %d/%m/%Y %H:%M:%S to Go's notation.
func strftimeLayout(format string) (string, error) {
	if !strings.Contains(format, "%") {
		return "", errors.New("this has no % codes; write it as for strftime, such as '%d/%m/%Y %H:%M:%S'")
	}
	var layout strings.Builder
	for {
		text, rest, found := strings.Cut(format, "%")
		layout.WriteString(text)
		if !found {
			return layout.String(), nil
		}
		code, known := strftimeCodes[(rest + " ")[0]]
		if !known {
			return "", fmt.Errorf("unknown code %q; use %%Y %%m %%b %%d %%H %%M %%S %%f %%z or the like",
				"%"+rest[:min(1, len(rest))])
		}
		layout.WriteString(code)
		format = rest[1:]
	}
}

// Spreadsheets store a date as days since 1900.
const serialDay2000, serialDay2040 = 36_526, 51_136

// appendDate appends a date as it is, unless it is a spreadsheet's number.
func appendDate(to, date []byte) []byte {
	day, ok := parseDigits(date)
	if !ok || day < serialDay2000 || day >= serialDay2040 {
		return append(to, date...)
	}
	return time.Date(2000, time.January, 1+int(day-serialDay2000), 0, 0, 0, 0, time.UTC).AppendFormat(to, time.DateOnly)
}
