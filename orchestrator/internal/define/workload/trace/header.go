package trace

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// synonyms are the headings, as input.HeaderKey gives them, that stand in for a role's own name.
var synonyms = [roles][]string{
	contentRole: {"contentid", "contentname", "name", "url", "uri", "path", "key", "object", "objectid", "objid", "item", "itemid", "file", "filename"},
	timeRole:    {"times", "timesec", "timeseconds", "timems", "timeus", "timens", "timestamp", "timestampms", "timestampus", "timestampns", "ts", "datetime"},
	clientRole:  {"clientid", "clientip", "user", "userid", "ip"},
	sizeRole:    {"sizebytes", "sizeb", "bytes", "objsize", "objectsize"},
}

// knownHeading reports whether a cell is one that headers hold.
func knownHeading(cell string) bool {
	key := input.HeaderKey(cell)
	return slices.Contains(roleNames[:methodRole], key) || slices.ContainsFunc(synonyms[:], func(keys []string) bool { return slices.Contains(keys, key) })
}

// headingsFor returns the positions, from 1, of the headings that match a role best.
func (c columns) headingsFor(r role, headings []string) (positions []int) {
	name := cmp.Or(c.names[r], roleNames[r])
	key := input.HeaderKey(name)
	for _, matches := range []func(heading string) bool{
		func(heading string) bool { return heading == name },
		func(heading string) bool { return key != "" && input.HeaderKey(heading) == key },
		func(heading string) bool {
			return !c.given(r) && slices.Contains(synonyms[r], input.HeaderKey(heading))
		},
	} {
		for i, heading := range headings {
			if matches(heading) {
				positions = append(positions, i+1)
			}
		}
		if positions != nil {
			break
		}
	}
	return positions
}

// start is where a table begins and how it is split.
type start struct {
	row       int // index into the sample
	delimiter byte
	headings  []string // nil where the row is data
}

// findHeader looks, among the first rows, for the one that names the content column and the most others.
func (s sample) findHeader(c columns) (best start, found bool) {
	bestScore := 0
	for row := range min(len(s), s.pastComments()+mostTitles) {
		for _, candidate := range s.readings(row, c) {
			score := s.scoreHeader(candidate, c)
			// A comment may describe the header that stands right below it.
			if score > bestScore || score > 0 && row == s.pastComments() && best.row < row && len(candidate.headings) == len(best.headings) {
				best, bestScore = candidate, score
			}
		}
	}
	return best, bestScore > 0
}

// readings returns the ways in which a row may be a header.
func (s sample) readings(row int, c columns) []start {
	text := s[row].text
	guess := input.Delimiter(text)
	if guess == input.Spaces && bytes.Contains(text, []byte("::")) {
		guess = input.DoubleColon
	}
	var all []start
	if text[0] == '#' {
		if below, tabular := s[row+1:].delimiter(); tabular {
			all = append(all, start{row: row, delimiter: cmp.Or(c.delimiter, below), headings: describedColumns(text)})
		}
	}
	for _, delimiter := range []byte{cmp.Or(c.delimiter, guess), oneColumn} {
		all = append(all, start{row: row, delimiter: delimiter, headings: s.cells(row, delimiter)})
	}
	return all
}

// scoreHeader gives 0 to a row that is no header. Titles and names may well hold a word such as "content".
func (s sample) scoreHeader(h start, c columns) int {
	named, explicit := 0, false
	for r := range roles {
		if c.numbers[r] == 0 && (r != methodRole || c.given(r)) && c.headingsFor(r, h.headings) != nil {
			named, explicit = named+1, explicit || c.names[r] != ""
		}
	}
	if !explicit && (c.given(contentRole) || c.headingsFor(contentRole, h.headings) == nil || slices.ContainsFunc(h.headings, isNumber)) {
		return 0
	}
	const fitBonus = int(roles)
	fits := s[h.row+1:].mostHave(len(h.headings), h.delimiter)
	switch {
	case h.delimiter == oneColumn:
		if _, tabular := s[h.row+1:].delimiter(); !explicit && (isComment(s[h.row].text) || !s[:h.row].allTitles() || tabular && h.row > 0) {
			return 0
		}
		return 1
	case s[h.row].text[0] == '#' && !fits && !s[h.row+1:].reach(len(h.headings), h.delimiter):
		return 0 // a remark, whose commas say nothing about the columns
	case h.delimiter == input.Spaces && (!fits || len(h.headings) == 1 || !explicit && named < 2):
		return 0
	case fits:
		return 1 + named + fitBonus
	}
	return 1 + named
}

// guessStart finds the first row of a table whose header, if any, names no column that we know.
func (s sample) guessStart(c columns) start {
	delimiter, tabular := s.delimiter()
	if !tabular {
		delimiter = oneColumn
		if slices.Max(c.numbers[:]) > 1 && s.usualFill(input.DoubleColon) > 1 {
			delimiter = input.DoubleColon
		}
	}
	first := start{row: min(s.pastComments(), len(s)-1), delimiter: cmp.Or(c.delimiter, delimiter)}
	width := s.usualWidth(first.delimiter)
	for row := first.row; row < min(len(s), first.row+mostTitles); row++ {
		cells := slices.DeleteFunc(s.cells(row, first.delimiter), func(cell string) bool { return cell == "" })
		remark := s[row].text[0] == '#' && len(cells) != width
		if !remark && len(cells) >= min(width, 2) && (first.delimiter != input.Spaces || len(cells) == width) {
			first.row = row
			break
		}
	}
	cells := s.cells(first.row, first.delimiter)
	if c.header == "yes" || c.header == "" && (c.names != [roles]string{} || s.looksLikeHeader(first.row, first.delimiter)) {
		first.headings = cells
	}
	return first
}

// looksLikeHeader reports whether a row has no number, and either a known heading or a word above a number.
func (s sample) looksLikeHeader(row int, delimiter byte) bool {
	cells := s.cells(row, delimiter)
	if slices.ContainsFunc(cells, isNumber) {
		return false
	}
	return slices.ContainsFunc(cells, knownHeading) || row+1 < len(s) && slices.ContainsFunc(s.cells(row+1, delimiter), isNumber)
}

func isNumber(cell string) bool {
	_, err := input.ParseNumber(cell)
	return err == nil
}

// newTable gives each role its column.
func newTable(first start, c columns, j *journal) (*table, error) {
	t := &table{splitter: input.Splitter{Delimiter: first.delimiter}, headings: first.headings, position: c.numbers}
	for r := range roles {
		if c.ignored[r] || c.numbers[r] > 0 || r == methodRole && !c.given(r) { // every row of a table is a request unless the user says otherwise
			continue
		}
		positions := c.headingsFor(r, t.headings)
		switch {
		case len(positions) > 1:
			return nil, fault(fmt.Sprintf("both %s and %s may be the %s column", input.Quote(t.headings[positions[0]-1]), input.Quote(t.headings[positions[1]-1]), roleNames[r]),
				fmt.Sprintf("choose one, as in --trace-columns %s=%d", roleNames[r], positions[0]))
		case len(positions) == 1:
			t.position[r] = positions[0]
			if heading := t.headings[positions[0]-1]; !c.given(r) && input.HeaderKey(heading) != roleNames[r] {
				j.remark("the column %s is read as the %s", input.Quote(heading), roleNames[r])
			}
		case c.given(r) || r == contentRole:
			return nil, missingColumn(r, c, t.headings)
		}
	}
	for _, r := range []role{timeRole, consumerRole, producerRole} {
		if t.position[r] == 0 && !c.ignored[r] {
			t.remarkOnNearMiss(r, j)
		}
	}
	t.clock = clock{unit: c.unit, decimalComma: first.delimiter == ';', journal: j}
	if at := t.position[timeRole]; at > 0 && at <= len(t.headings) {
		t.clock.unit = cmp.Or(c.unit, headingUnit(t.headings[at-1]))
	}
	return t, nil
}

func (t *table) remarkOnNearMiss(r role, j *journal) {
	if heading, ok := spec.Closest(roleNames[r], t.headings); ok && !slices.Contains(t.position[:], slices.Index(t.headings, heading)+1) {
		j.remark("the column %s is ignored; if it is the %s, add --trace-columns %s=%d", input.Quote(heading), roleNames[r], roleNames[r], slices.Index(t.headings, heading)+1)
	}
}

// headingUnit returns the unit in a heading such as "time (ms)", or 0.
func headingUnit(heading string) time.Duration {
	return timeUnits[strings.TrimPrefix(strings.TrimPrefix(input.HeaderKey(heading), "time"), "stamp")]
}

// doubtContent asks about a column that was taken for the content by its heading, if it never changes while an unused one does.
func (t *table) doubtContent(below sample) error {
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
			return fault(fmt.Sprintf("the column %s may be the content, but it holds one value only", input.Quote(heading)),
				"say which is with --trace-columns content=NAME, one of "+quoteAll(t.headings))
		}
	}
	return nil
}

func missingColumn(r role, c columns, headings []string) error {
	if headings == nil {
		return fault("this is a table without a header", fmt.Sprintf("give the %s column by its number", roleNames[r]))
	}
	name := cmp.Or(c.names[r], roleNames[r])
	cure := fmt.Sprintf("say which it is with --trace-columns %s=NAME or %s=NUMBER", roleNames[r], roleNames[r])
	if heading, ok := spec.Closest(name, headings); ok {
		cure = fmt.Sprintf("did you mean %s? Then %s", input.Quote(heading), cure)
	}
	return fault(fmt.Sprintf("no column is called %q among %s", name, quoteAll(headings)), cure)
}
