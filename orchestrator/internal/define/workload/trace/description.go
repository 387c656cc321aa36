package trace

import (
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/define/workload/trace/pattern"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// Description is a format of traces, as a YAML file gives it. It never changes, so readers may share it.
type Description struct {
	SHA256 string // of a user's file

	name    string
	aliases []string

	// One of these says how a line is cut into fields.
	patterns  []*pattern.Pattern
	columns   []pattern.Field
	hasHeader bool   // a row above the table names the columns
	marker    string // or the lines that start with this do
	isJSON    bool

	delimiter  byte
	requires   []string        // the fields by which the format is recognised
	fields     [roles][]string // for each role, the fields to try in turn; "a + b" joins two
	unit       time.Duration
	timeLayout string
	operations
}

//go:embed formats/*.yaml
var formatFiles embed.FS

// builtIn returns the embedded descriptions. A test runs their samples, so that no command has to.
var builtIn = sync.OnceValue(func() (all []*Description) {
	paths, _ := fs.Glob(formatFiles, "formats/*.yaml")
	for _, path := range paths {
		text, _ := formatFiles.ReadFile(path)
		file, err := parseDescription(path, text)
		if err != nil {
			panic(err)
		}
		all = append(all, &file.Description)
	}
	return all
})

// namesFieldsInFile reports whether the trace itself names its fields, so that --trace-columns can choose among them.
func (d *Description) namesFieldsInFile() bool { return d.patterns == nil && d.columns == nil }

func (d *Description) columnNames() []string {
	names := make([]string, len(d.columns))
	for i, column := range d.columns {
		names[i] = column.Name
	}
	return names
}

// fieldsFor returns the fields that may hold a role. Unless others are named, it is the one with the role's name.
func (d *Description) fieldsFor(r role) []string {
	if d.fields[r] == nil {
		return roleNames[r : r+1]
	}
	return d.fields[r]
}

// findField returns the position of a name among headings, or -1. Letter case and punctuation need not match.
func findField(name string, headings []string) int {
	key := input.HeaderKey(name)
	if at := slices.Index(headings, name); at >= 0 || key == "" {
		return at
	}
	return slices.IndexFunc(headings, func(heading string) bool { return input.HeaderKey(heading) == key })
}

// locate returns the positions of the first choice of fields for a role that the headings have, or nil.
func (d *Description) locate(r role, headings []string) []int {
	if r == requestRole && d.fields[r] == nil && d.fields[contentRole] != nil {
		return nil // the content is named, whatever a field called request may hold
	}
	for _, choice := range d.fieldsFor(r) {
		var positions []int
		for name := range strings.SplitSeq(choice, " + ") {
			positions = append(positions, findField(strings.TrimSpace(name), headings))
		}
		if choice != "none" && !slices.Contains(positions, -1) {
			return positions
		}
	}
	return nil
}

// recognises reports whether headings have the fields that the format requires, or else its content.
func (d *Description) recognises(headings []string) bool {
	if d.requires == nil {
		return d.locate(contentRole, headings) != nil || d.locate(requestRole, headings) != nil
	}
	return !slices.ContainsFunc(d.requires, func(name string) bool { return findField(name, headings) < 0 })
}

// bind gives each role its fields. The user's choices come before the description's.
func (d *Description) bind(headings []string, c columns) (b binding, err error) {
	for r := range roles {
		switch {
		case c.ignored[r]:
		case c.numbers[r] > len(headings):
			cause := fmt.Sprintf("there is no column %d among %s", c.numbers[r], quoteAll(headings))
			return b, inputError(cause, "name one of them in --trace-columns")
		case c.numbers[r] > 0:
			b[r] = []int{c.numbers[r] - 1}
		case c.names[r] != "":
			b[r] = []int{findField(c.names[r], headings)}
			if b[r][0] < 0 {
				return b, missingField(r, c.names[r], fieldSample{names: headings})
			}
		default:
			b[r] = d.locate(r, headings)
		}
	}
	// A content that the user names is taken alone.
	if c.given(contentRole) && !slices.Equal(b[contentRole], d.locate(contentRole, headings)) {
		b[hostRole], b[queryRole], b[requestRole] = nil, nil, nil
	}
	if !b.has(contentRole) && !b.has(requestRole) {
		return b, missingField(contentRole, d.fieldsFor(contentRole)[0], fieldSample{names: headings})
	}
	if !b.has(timeRole) && !c.ignored[timeRole] {
		b[timeRole], b[dateRole] = b[dateRole], nil
	}
	return b, nil
}

// noteUnbound says what a trace lacks that its format usually has.
func (d *Description) noteUnbound(b *binding, c columns, diag *diagnostics) {
	for _, r := range []role{timeRole, sizeRole, methodRole} {
		if d.fields[r] != nil && d.fields[r][0] != "none" && !b.has(r) && !c.ignored[r] {
			diag.note("the trace gives no %s, as it lacks the field %s", roleNames[r], input.Quote(d.fields[r][0]))
		}
	}
}
