package trace

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// tableLayout sets up the reading of a table whose columns have usual headings, or are named by the user.
func (set *setup) tableLayout(s sample, lines *lineSource) (layout, error) {
	c, diag := set.columns, set.diagnostics
	first, found := s.findHeader(c)
	if !found || c.header == "no" {
		first = s.guessStart(c)
		if candidates := s.delimiters(); c.delimiter == 0 && len(candidates) > 1 && first.delimiter != candidates[0] {
			diag.note("the rows are split at %q, which gives more even columns than %q; "+
				"--trace-columns delimiter=… sets another", first.delimiter, candidates[0])
			diag.correct(correctedDelimiter)
		}
	}
	if first.headings == nil && !c.given(contentRole) {
		const reason = "this is a table without a header, or no trace at all"
		return layout{}, s[first.row:].askForFormat(reason, first.delimiter, formatNames)
	}
	f := s.tableFields(first)
	b, err := bindTable(f, c, diag)
	if err == nil && !c.given(contentRole) {
		err = f.checkContentColumn(&b)
	}
	if known, ok := errors.AsType[*input.Error](err); ok {
		if below := s[first.row+1:].withoutComments(); first.headings != nil && len(below) > 0 {
			known.Cause += " (" + below.quoteFirstRows() + ")"
		}
		return layout{}, locate(err, set.path, s[first.row].line)
	}
	b.noteIgnored("column", f.names, s[first.row:].medianFilledWidth(first.delimiter), diag)
	if at := f.likelyMethod(); at >= 0 && !b.uses(at) && !c.ignored[methodRole] {
		diag.note("every row is a request; --trace-columns method=%d keeps only the reads", at+1)
	}
	parser := set.plainParser(newTable(s, first, b, lines), f, &b)
	parser.times.decimalComma = first.delimiter == ';'
	return parser.layout(set.format, lines, &b), nil
}

// bindTable gives each role its column.
func bindTable(f fieldSample, c columns, diag *diagnostics) (b binding, err error) {
	for r := range hostRole {
		if c.numbers[r] > 0 {
			b[r] = []int{c.numbers[r] - 1}
		}
		// A method column counts only if the user names it: by default, every row of a table is a request.
		if c.ignored[r] || b.has(r) || r >= methodRole && !c.given(r) {
			continue
		}
		positions := c.headingsFor(r, f.names)
		switch {
		case len(positions) > 1:
			return b, ambiguousField(r, f.names[positions[0]-1], f.names[positions[1]-1], strconv.Itoa(positions[0]))
		case len(positions) == 1:
			b[r] = []int{positions[0] - 1}
			if heading := f.names[b[r][0]]; !c.given(r) && input.HeaderKey(heading) != roleNames[r] {
				diag.note("the column %s is read as the %s", input.Quote(heading), roleNames[r])
			}
		case c.given(r) || r == contentRole:
			return b, missingField(r, cmp.Or(c.names[r], roleNames[r]), f)
		}
	}
	f.bindExtras(&b, c, diag)
	for _, r := range []role{timeRole, consumerRole, producerRole} {
		if !b.has(r) && !c.ignored[r] {
			f.noteCandidate(r, &b, diag)
		}
	}
	return b, nil
}

// noteCandidate points out an unused column whose heading is close to the name of a role, or that holds dates.
func (f fieldSample) noteCandidate(r role, b *binding, diag *diagnostics) {
	heading, found := spec.Closest(roleNames[r], f.names)
	at := slices.Index(f.names, heading)
	if r == timeRole && (!found || !isTimeline(f.column(at))) {
		at = slices.IndexFunc(f.values, holdsDates)
		found = at >= 0 && at < len(f.names)
	}
	if found && !b.uses(at) {
		diag.note("the column %s is ignored; if it is the %s, add --trace-columns %s=%d",
			input.Quote(f.names[at]), roleNames[r], roleNames[r], at+1)
	}
}

// headingUnit returns the unit in a heading such as "time (ms)", or 0.
func headingUnit(heading string) time.Duration {
	return timeUnits[strings.TrimPrefix(strings.TrimPrefix(input.HeaderKey(heading), "time"), "stamp")]
}

// checkContentColumn rejects a content column that was guessed from its heading, if it is constant while an unused
// column varies. In a disk trace with the header "file,offset", for example, the offset may be the content.
func (f fieldSample) checkContentColumn(b *binding) error {
	const enough = 20
	content := b[contentRole][0]
	heading, values := f.names[content], f.column(content)
	if len(values) < enough || input.HeaderKey(heading) == roleNames[contentRole] || distinct(values) > 1 {
		return nil
	}
	for at := range f.names {
		if distinct(f.column(at)) > 1 && !b.uses(at) {
			cause := fmt.Sprintf("the column %s may be the content, but it holds one value only", input.Quote(heading))
			return refuse(cause, "name another of "+quoteAll(f.names),
				offer{advice: "take another, as in", columns: f.naming(contentRole, at)},
				offer{advice: "keep it with", columns: f.naming(contentRole, content)})
		}
	}
	return nil
}
