package trace

import (
	"slices"
	"strconv"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// binding gives each role its fields, by their positions from 0. The values of several are joined with slashes.
type binding [roles][]int

func (b *binding) has(r role) bool { return b[r] != nil }

func (b *binding) uses(at int) bool {
	return slices.ContainsFunc(b[:], func(positions []int) bool { return slices.Contains(positions, at) })
}

// noteIgnored names the columns or fields that have no role. Those beyond the headings go by their numbers.
func (b *binding) noteIgnored(noun string, headings []string, width int, diag *diagnostics) {
	var unused []string
	for at := range max(len(headings), width) {
		switch {
		case b.uses(at):
		case at >= len(headings):
			unused = append(unused, strconv.Itoa(at+1))
		case headings[at] != "" && headings[at] != "_":
			unused = append(unused, input.Quote(headings[at]))
		}
	}
	if unused != nil {
		diag.note("ignored the %s %s", output.Noun(len(unused), noun), listSome(unused))
	}
}

// row is the values of one line, by their roles.
type row struct {
	values   [roles][]byte
	has      [roles]bool
	contents [][]byte // all of them, where the content's field is a list

	binding binding
	single  []slot // the roles that have one field
	several []role
	joined  [roles][]byte
}

type slot struct {
	role  role
	field int
}

func newRow(b binding) *row {
	r := &row{binding: b}
	for each := range roles {
		r.has[each] = b.has(each)
		if len(b[each]) == 1 {
			r.single = append(r.single, slot{each, b[each][0]})
		} else if r.has[each] {
			r.several = append(r.several, each)
		}
	}
	return r
}

// fill takes the values from the fields of a line. Fields that it lacks at its end are empty.
func (r *row) fill(fields [][]byte) *row {
	for _, s := range r.single {
		if s.field < len(fields) {
			r.values[s.role] = fields[s.field]
		} else {
			r.values[s.role] = nil
		}
	}
	for _, each := range r.several {
		r.values[each] = r.join(each, fields)
	}
	return r
}

func (r *row) join(each role, fields [][]byte) []byte {
	text := r.joined[each][:0]
	for i, at := range r.binding[each] {
		if i > 0 {
			text = append(text, '/')
		}
		if at < len(fields) {
			text = append(text, fields[at]...)
		}
	}
	r.joined[each] = text
	return text
}
