package trace

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// role is the meaning of a column: the field of a request that it holds.
type role int

const (
	contentRole role = iota
	timeRole
	consumerRole
	producerRole
	clientRole
	sizeRole
	methodRole // if there is one, only the reads are requests
	statusRole // of HTTP
	countRole  // how many requests the row stands for
	dateRole   // where the time is only that of the day
	ttlRole
	// Only descriptions name the following.
	hostRole    // goes before the content
	queryRole   // goes after it
	requestRole // the method and the content together, as in "GET /a HTTP/1.1"
	roles
)

var roleNames = [roles]string{
	"content", "time", "consumer", "producer", "client", "size", "method", "status", "count", "date", "ttl",
	"host", "query", "request",
}

// columns is the parsed value of --trace-columns.
type columns struct {
	names     [roles]string // a heading, or
	numbers   [roles]int    // a position from 1
	ignored   [roles]bool
	unit      time.Duration
	dateOrder string
	delimiter byte
	header    string // yes, no, or empty to guess
}

var (
	timeUnits = map[string]time.Duration{
		"ns": time.Nanosecond, "100ns": 100 * time.Nanosecond, "us": time.Microsecond, "ms": time.Millisecond,
		"s": time.Second, "min": time.Minute, "h": time.Hour, "d": 24 * time.Hour,
	}
	delimiters = map[string]byte{
		"comma": ',', "semicolon": ';', "tab": '\t', "bar": '|',
		"space": input.Spaces, "colon": ':', "::": input.DoubleColon,
	}
	answers = map[string]string{"yes": "yes", "true": "yes", "no": "no", "false": "no"}
)

func parseColumns(text string) (c columns, err error) {
	seen := map[string]bool{}
	for item := range strings.SplitSeq(text, ",") {
		if strings.TrimSpace(item) == "" {
			continue
		}
		key, value, _ := strings.Cut(item, "=")
		key, value = strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)
		if value == "" {
			return c, fmt.Errorf("%q names no column; write pairs such as content=url,time=1", item)
		}
		if seen[key] {
			return c, fmt.Errorf("%s is given twice", key)
		}
		seen[key] = true
		if err = c.set(key, value); err != nil {
			return c, err
		}
	}
	return c, nil
}

func (c *columns) set(key, value string) (err error) {
	switch key {
	case "unit":
		c.unit, err = choose(key, value, timeUnits)
		return err
	case "delimiter":
		c.delimiter, err = choose(key, value, delimiters)
		return err
	case "dates":
		c.dateOrder = strings.ToLower(value)
		_, err = choose("order of dates", value, slashLayouts)
		return err
	case "header":
		c.header, err = choose("answer for header", value, answers)
		return err
	}
	r := role(slices.Index(roleNames[:hostRole], key))
	number, notNumber := strconv.Atoi(value)
	switch {
	case r < 0:
		keys := slices.Concat(roleNames[:hostRole], []string{"unit", "dates", "delimiter", "header"})
		return spec.Unknown("key", key, keys)
	case value == "none" && r != contentRole:
		c.ignored[r] = true
	case notNumber != nil:
		c.names[r] = value
	case number < 1:
		return fmt.Errorf("%s=%s: columns are numbered from 1", key, value)
	default:
		c.numbers[r] = number
	}
	return nil
}

func choose[T any](what, word string, choices map[string]T) (T, error) {
	choice, ok := choices[strings.ToLower(word)]
	if ok {
		return choice, nil
	}
	return choice, spec.Unknown(what, word, slices.Sorted(maps.Keys(choices)))
}

func (c columns) given(r role) bool { return c.names[r] != "" || c.numbers[r] > 0 }

// describesTable reports whether the user has named columns or said how they are laid out.
func (c columns) describesTable() bool {
	return c.names != [roles]string{} || c.numbers != [roles]int{} || c.delimiter != 0 || c.header != ""
}
