package trace

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// newTable gives each role its column.
func newTable(first tableStart, c columns, diag *diagnostics) (*table, error) {
	t := &table{splitter: input.Splitter{Delimiter: first.delimiter}, headings: first.headings, position: c.numbers}
	for r := range roles {
		// A method column counts only if the user names it: by default, every row of a table is a request.
		if c.ignored[r] || c.numbers[r] > 0 || r == methodRole && !c.given(r) {
			continue
		}
		positions := c.headingsFor(r, t.headings)
		switch {
		case len(positions) > 1:
			one, other := input.Quote(t.headings[positions[0]-1]), input.Quote(t.headings[positions[1]-1])
			return nil, inputError(fmt.Sprintf("both %s and %s may be the %s column", one, other, roleNames[r]),
				fmt.Sprintf("choose one, as in --trace-columns %s=%d", roleNames[r], positions[0]))
		case len(positions) == 1:
			t.position[r] = positions[0]
			if heading := t.headings[positions[0]-1]; !c.given(r) && input.HeaderKey(heading) != roleNames[r] {
				diag.note("the column %s is read as the %s", input.Quote(heading), roleNames[r])
			}
		case c.given(r) || r == contentRole:
			return nil, missingColumn(r, c, t.headings)
		}
	}
	for _, r := range []role{timeRole, consumerRole, producerRole} {
		if t.position[r] == 0 && !c.ignored[r] {
			t.noteMisspelling(r, diag)
		}
	}
	t.timeParser = timeParser{unit: c.unit, decimalComma: first.delimiter == ';', diagnostics: diag}
	if at := t.position[timeRole]; at > 0 && at <= len(t.headings) {
		t.timeParser.unit = cmp.Or(c.unit, headingUnit(t.headings[at-1]))
	}
	return t, nil
}

// noteMisspelling points out an unused column whose heading is close to the name of a role.
func (t *table) noteMisspelling(r role, diag *diagnostics) {
	heading, ok := spec.Closest(roleNames[r], t.headings)
	position := slices.Index(t.headings, heading) + 1
	if ok && !slices.Contains(t.position[:], position) {
		diag.note("the column %s is ignored; if it is the %s, add --trace-columns %s=%d",
			input.Quote(heading), roleNames[r], roleNames[r], position)
	}
}

// headingUnit returns the unit in a heading such as "time (ms)", or 0.
func headingUnit(heading string) time.Duration {
	return timeUnits[strings.TrimPrefix(strings.TrimPrefix(input.HeaderKey(heading), "time"), "stamp")]
}

// checkContentColumn rejects a content column that was guessed from its heading, if it is constant while an unused
// column varies. In a disk trace with the header "file,offset", for example, the offset may be the content.
func (t *table) checkContentColumn(below sample) error {
	const enough = 20
	rows, heading := below.withoutComments(), t.headings[t.position[contentRole]-1]
	if len(rows) < enough || input.HeaderKey(heading) == roleNames[contentRole] {
		return nil
	}
	first, varies := rows.cells(0, t.splitter.Delimiter), map[int]bool{}
	for row := range rows {
		for at, cell := range rows.cells(row, t.splitter.Delimiter) {
			varies[at+1] = varies[at+1] || at < len(first) && cell != first[at]
		}
	}
	for at := 1; at <= len(t.headings) && !varies[t.position[contentRole]]; at++ {
		if varies[at] && !slices.Contains(t.position[:], at) {
			cause := fmt.Sprintf("the column %s may be the content, but it holds one value only", input.Quote(heading))
			return inputError(cause, "say which is with --trace-columns content=NAME, one of "+quoteAll(t.headings))
		}
	}
	return nil
}

func missingColumn(r role, c columns, headings []string) error {
	if headings == nil {
		return inputError(
			"this is a table without a header",
			fmt.Sprintf("give the %s column by its number", roleNames[r]),
		)
	}
	name := cmp.Or(c.names[r], roleNames[r])
	cure := fmt.Sprintf("say which it is with --trace-columns %s=NAME or %s=NUMBER", roleNames[r], roleNames[r])
	if heading, ok := spec.Closest(name, headings); ok {
		cure = fmt.Sprintf("did you mean %s? Then %s", input.Quote(heading), cure)
	}
	return inputError(fmt.Sprintf("no column is called %q among %s", name, quoteAll(headings)), cure)
}

// noteIgnored names the columns that have no role.
func (t *table) noteIgnored(rows sample, diag *diagnostics) {
	var unused []string
	for at := 1; at <= max(len(t.headings), rows.medianFilledWidth(t.splitter.Delimiter)); at++ {
		switch {
		case slices.Contains(t.position[:], at):
		case at > len(t.headings):
			unused = append(unused, strconv.Itoa(at))
		case t.headings[at-1] != "":
			unused = append(unused, input.Quote(t.headings[at-1]))
		}
	}
	if unused != nil {
		diag.note("ignored the %s %s", output.Noun(len(unused), "column"), strings.Join(unused, ", "))
	}
}
