package trace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// fieldSample is the sampled values of each column of a table, or field of a JSON log.
type fieldSample struct {
	names  []string // nil for a table without a header
	values [][]string
}

func (s sample) tableFields(first tableStart) fieldSample {
	f := fieldSample{names: first.headings}
	rows := s[first.row:]
	if first.headings != nil {
		rows = rows[1:]
	}
	rows = rows.withoutComments()
	f.values = make([][]string, max(len(f.names), rows.medianFilledWidth(first.delimiter)))
	for row := range rows {
		for at, cell := range rows.cells(row, first.delimiter) {
			if at < len(f.values) {
				f.values[at] = append(f.values[at], cell)
			}
		}
	}
	return f
}

func (f fieldSample) column(at int) []string {
	if at < 0 || at >= len(f.values) {
		return nil
	}
	return f.values[at]
}

func distinct(values []string) int { return len(slices.Compact(slices.Sorted(slices.Values(values)))) }

// nearlyAll tolerates the odd row of totals, or repeated header.
func nearlyAll(values []string, test func(value string) bool) bool {
	allowed := (len(values) + 6) / 10
	for _, value := range values {
		if test(value) {
			continue
		}
		allowed--
		if allowed < 0 {
			return false
		}
	}
	return len(values) > 0
}

// bindExtras finds the status, count, TTL and date. None is needed, so a field is taken only if its values fit.
func (f fieldSample) bindExtras(b *binding, c columns, diag *diagnostics) {
	isFree := func(r role) bool { return !b.has(r) && !c.ignored[r] }
	for _, r := range []role{statusRole, countRole, ttlRole} {
		positions := c.headingsFor(r, f.names)
		if positions == nil || !isFree(r) || b.uses(positions[0]-1) {
			continue
		}
		at := positions[0] - 1
		if r == countRole && !f.holdsCounts(at) || r == statusRole && !b.has(sizeRole) {
			continue
		}
		b[r] = []int{at}
		if r == countRole {
			diag.note("each row is as many requests as its %s says; --trace-columns count=none makes it one",
				input.Quote(f.names[at]))
		}
	}
	if b.has(timeRole) && isFree(dateRole) {
		f.bindDate(b, diag)
	}
}

func (f fieldSample) holdsCounts(at int) bool {
	isSerial := f.names[at] == "RequestCount" && f.has("RequestMethod") // Traefik numbers its requests
	return !isSerial && !strings.Contains(f.names[at], ".") && nearlyAll(f.column(at), func(value string) bool {
		_, err := parseSize([]byte(value))
		return err == nil
	})
}

// bindDate completes a time of day by a column called date, or the one before it; and a date by the column after it.
func (f fieldSample) bindDate(b *binding, diag *diagnostics) {
	at := b[timeRole][0]
	for _, pair := range [][2]int{{findField("date", f.names), at}, {at - 1, at}, {at, at + 1}} {
		dates, clocks := f.column(pair[0]), f.column(pair[1])
		other := pair[0] + pair[1] - at
		if len(dates) == 0 || len(clocks) == 0 || b.uses(other) || strings.Contains(dates[0], ":") {
			continue
		}
		var joined []string
		for i := range min(len(dates), len(clocks)) {
			joined = append(joined, dates[i]+" "+clocks[i])
		}
		// A column that is called date counts even if it is unreadable, so that a change of day is not missed.
		isNamed := other == findField("date", f.names) && nearlyAll(clocks, timeOfDay.MatchString)
		if !isNamed && !nearlyAll(joined, readsAsDate) {
			continue
		}
		b[dateRole], b[timeRole] = []int{pair[0]}, []int{pair[1]}
		diag.note("the date in %s is joined to the time in %s", f.label(pair[0]), f.label(pair[1]))
		if pair[1] != at || !strings.Contains(clocks[0], ":") {
			diag.correct(correctedTimes)
		}
		return
	}
}

func (f fieldSample) label(at int) string {
	if at < len(f.names) {
		return input.Quote(f.names[at])
	}
	return fmt.Sprint("column ", at+1)
}

// naming returns the item of --trace-columns that gives a role to a field.
func (f fieldSample) naming(r role, at int) string {
	if at < len(f.names) && f.names[at] != "" && !isNumber(f.names[at]) && !strings.Contains(f.names[at], ",") {
		return roleNames[r] + "=" + f.names[at]
	}
	return fmt.Sprintf("%s=%d", roleNames[r], at+1)
}
