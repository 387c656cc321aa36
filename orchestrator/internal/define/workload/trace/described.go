package trace

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// usualDelimiters are tried in turn where a description names none.
const usualDelimiters = "\t,;| "

// headingsIn returns the names of the fields: for each pattern, or as the description or the sample gives them.
func (d *Description) headingsIn(s sample) (choices [][]string) {
	switch {
	case d.patterns != nil:
		for _, p := range d.patterns {
			choices = append(choices, p.Names())
		}
	case d.columns != nil:
		choices = append(choices, d.columnNames())
	case d.isJSON:
		if names := s.jsonFields().names; names != nil {
			choices = append(choices, names)
		}
	case d.hasHeader:
		choices = append(choices, d.findHeader(s, 0).headings)
	default:
		for _, row := range s {
			if headings := headingsAfter(d.marker, row.text); headings != nil {
				return [][]string{headings}
			}
		}
	}
	return choices
}

// findHeader returns the first row that has the format's headings, or else the first of all.
func (d *Description) findHeader(s sample, delimiter byte) tableStart {
	at := func(row int) tableStart {
		start := tableStart{row: row, delimiter: cmp.Or(delimiter, d.delimiter, input.Delimiter(s[row].text))}
		start.headings = s.cells(row, start.delimiter)
		return start
	}
	var best *tableStart
	for row := range min(len(s), s.pastComments()+maxTitleRows) {
		if start := at(row); d.recognises(start.headings) && (best == nil || row == s.pastComments()) {
			best = &start // a comment may describe the header below it
		}
	}
	if best == nil {
		return at(min(s.pastComments(), len(s)-1))
	}
	return *best
}

// fit returns the share of a sample's rows that are in the format. Where the file names its fields, it is 0 or 1.
func (d *Description) fit(s sample) float64 {
	if !d.namesFieldsInFile() {
		return s.withoutComments().share(d.lineTest(s))
	}
	if d.isJSON && s.withoutComments().share(isJSONObject) <= recognisedShare {
		return 0
	}
	if slices.ContainsFunc(d.headingsIn(s), d.recognises) {
		return 1
	}
	return 0
}

// lineTest returns a test for the lines of a format with patterns or fixed columns.
func (d *Description) lineTest(s sample) func(text []byte) bool {
	diag := &diagnostics{}
	cutter, _, err := d.fixedCutter(s, columns{})
	parser := d.newParser(cutter, columns{}, diag)
	return func(text []byte) bool {
		if err != nil {
			return false
		}
		// Fixed columns say little, so the method must be a known one too.
		err := parser.parse(text, &Record{})
		return err == nil || d.patterns != nil && (errors.Is(err, notRead) || errors.Is(err, isWrite))
	}
}

func (d *Description) newParser(cutter cutter, c columns, diag *diagnostics) *rowParser {
	p := &rowParser{cutter: cutter, operations: d.operations, forgiving: d.patterns != nil, diagnostics: diag}
	p.times = newTimeParser(c, d.unit, diag)
	p.times.format = d.timeLayout
	if d.patterns != nil {
		p.times.unit = cmp.Or(d.unit, c.unit)
	}
	return p
}

// fixedCutter returns the cutter of a format with patterns or fixed columns, and the roles that any line has.
func (d *Description) fixedCutter(s sample, c columns) (_ cutter, all binding, err error) {
	if d.columns != nil {
		all, err = d.bind(d.columnNames(), c)
		splitter := input.Splitter{Delimiter: cmp.Or(d.delimiter, s.delimiterForWidth(len(d.columns)))}
		return &fixedColumns{description: d, splitter: splitter, row: newRow(all)}, all, err
	}
	log := &patternLog{}
	for _, p := range d.patterns {
		b, err := d.bind(p.Names(), c)
		if err != nil {
			return nil, all, err
		}
		log.matchers = append(log.matchers, p.Matcher())
		log.rows = append(log.rows, newRow(b))
		for r := range roles {
			all[r] = append(all[r], b[r]...)
		}
	}
	return log, all, nil
}

// describedLayout sets up the reading of a described format.
func (set *setup) describedLayout(s sample, lines *lineSource) (layout, error) {
	d, c, diag := set.description, set.columns, set.diagnostics
	parser := d.newParser(nil, c, diag)
	var b binding
	var err error
	switch {
	case d.marker != "":
		parser.cutter, b, err = set.prepareDirectives(s, lines)
	case d.isJSON:
		parser.cutter, b, err = set.prepareDescribedJSON(s)
	case d.hasHeader:
		first := d.findHeader(s, c.delimiter)
		parser.times.decimalComma = first.delimiter == ';'
		parser.cutter, b, err = set.prepareDescribedTable(s, first, lines)
	default:
		parser.cutter, b, err = d.fixedCutter(s, c)
		set.correctFormat(!slices.Contains(releasedDescriptions, d.name))
	}
	if fixed, ok := parser.cutter.(*fixedColumns); ok && err == nil {
		parser.times.decimalComma = fixed.splitter.Delimiter == ';'
		lines.first = d.firstRecord(s)
		b.noteIgnored("column", d.columnNames(), 0, diag)
	}
	result := parser.layout(d.name, lines, &b)
	result.sized = result.sized || d.marker != "" // a later header may add sizes
	return result, err
}

// releasedDescriptions are the described formats that the first release read too.
var releasedDescriptions = []string{"clf", "squid", "twitter"}

func (set *setup) correctFormat(differs bool) {
	if differs && set.description.SHA256 == "" {
		set.diagnostics.correct(correctedFormat)
	}
}

// firstRecord returns the line below the titles: the first that is in the format, or is a row of numbers.
func (d *Description) firstRecord(s sample) int {
	numbers := s.pastTitles()
	fits := d.lineTest(s)
	for _, row := range s {
		if row.line == numbers || fits(row.text) {
			return row.line
		}
	}
	return 0
}

func (set *setup) prepareDirectives(s sample, lines *lineSource) (cutter, binding, error) {
	d := set.description
	set.correctFormat(true)
	log := &directiveLog{description: d, columns: set.columns, diagnostics: set.diagnostics}
	for _, delimiter := range []byte(usualDelimiters) {
		log.splitters = append(log.splitters, input.Splitter{Delimiter: delimiter})
	}
	if delimiter := cmp.Or(set.columns.delimiter, d.delimiter); delimiter != 0 {
		log.splitters = []input.Splitter{{Delimiter: delimiter}}
	}
	lines.passesComments = true
	for _, row := range s {
		if headings := headingsAfter(d.marker, row.text); headings != nil {
			if err := log.setHeadings(headings); err != nil {
				return nil, binding{}, locate(err, set.path, row.line)
			}
			lines.header, lines.first = row.line, row.line
			return log, log.row.binding, nil
		}
	}
	cause := "none of the first lines starts with " + input.Quote(d.marker) + " and names the columns"
	return nil, binding{}, inputError(cause, "copy that line from the start of the log")
}

func (set *setup) prepareDescribedTable(s sample, first tableStart, lines *lineSource) (cutter, binding, error) {
	b, err := set.description.bind(first.headings, set.columns)
	if err != nil {
		return nil, b, locate(err, set.path, s[first.row].line)
	}
	plain, err := bindTable(s.tableFields(first), set.columns, &diagnostics{})
	set.noteBinding("column", first.headings, &b, &plain, err)
	return newTable(s, first, b, lines), b, nil
}

func (set *setup) prepareDescribedJSON(s sample) (cutter, binding, error) {
	fields := s.jsonFields()
	if fields.names == nil {
		return nil, binding{}, errNoJSON()
	}
	b, err := set.description.bind(fields.names, set.columns)
	if err != nil {
		return nil, b, err
	}
	plain, err := bindJSON(fields, set.columns, &diagnostics{})
	set.noteBinding("field", fields.names, &b, &plain, err)
	return newJSONLines(fields.names, b), b, nil
}

// noteBinding reports on the roles of a described table or JSON log. The first release read it as a plain one.
func (set *setup) noteBinding(noun string, headings []string, b, plain *binding, plainErr error) {
	d := set.description
	d.noteUnbound(b, set.columns, set.diagnostics)
	b.noteIgnored(noun, headings, 0, set.diagnostics)
	otherUnit := b.has(timeRole) && set.columns.unit == 0 && cmp.Or(d.unit, time.Second) != time.Second
	set.correctFormat(plainErr != nil || otherUnit || !slices.EqualFunc(b[:], plain[:], slices.Equal))
}
