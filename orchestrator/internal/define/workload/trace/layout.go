package trace

import (
	"bufio"
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// These formats are recognised or read by code. All others are described in the folder formats.
const (
	formatTable       = "csv"
	formatNames       = "names"
	formatWebcachesim = "webcachesim"
	formatOracle      = "oracleGeneral"
	formatMovieLens   = "movielens"
	formatARC         = "arc"
	formatJSON        = "jsonl"
	formatList        = "list"
)

var formatAliases = map[string]string{
	"auto": "", "tsv": formatTable, "native": formatTable,
	"json": formatJSON, "ndjson": formatJSON, "caddy": formatJSON,
}

// Formats lists the formats by name.
func Formats() []string {
	names := []string{
		formatTable, formatNames, formatList, formatJSON, formatWebcachesim, formatOracle, formatMovieLens, formatARC,
	}
	for _, d := range builtIn() {
		names = append(names, d.name)
	}
	return names
}

// layout is how one file is read.
type layout struct {
	format       string
	timed, sized bool
	source       source
}

// setup is what is known of a trace while its layout is worked out.
type setup struct {
	path        string
	format      string       // empty until it is known
	description *Description // if the format has one
	columns     columns
	keepsWrites bool
	diagnostics *diagnostics
}

// chooseFormat takes the value of --trace-format, unless there is a description already.
func (set *setup) chooseFormat(name string) error {
	lower := strings.ToLower(name)
	if format, isAlias := formatAliases[lower]; isAlias || name == "" || set.description != nil {
		set.format = format
		return nil
	}
	for _, d := range builtIn() {
		if d.name == lower || slices.Contains(d.aliases, lower) {
			set.description = d
			return nil
		}
	}
	for _, format := range Formats() {
		if strings.EqualFold(format, name) {
			set.format = format
			return nil
		}
	}
	return spec.Unknown("format", name, append(Formats(), "FILE.yaml"))
}

// detectLayout detects the file's format, unless one is given, and sets up its source.
func (set *setup) detectLayout(file *input.File) (layout, error) {
	if set.format == "" && set.description == nil && isOracleGeneral(file.Raw()) {
		set.format = formatOracle
	}
	if set.format != formatOracle {
		return set.textLayout(file.Text())
	}
	records := &oracleGeneral{path: set.path, data: file.Raw(), unit: cmp.Or(set.columns.unit, time.Second)}
	return layout{format: formatOracle, timed: true, sized: true, source: records}, set.checkColumns()
}

// checkColumns refuses --trace-columns where the format has no use for it.
func (set *setup) checkColumns() error {
	d, c := set.description, set.columns
	fault := &input.Error{File: set.path, Cure: "drop it from --trace-columns"}
	switch {
	case set.format == formatTable || set.format == formatJSON || d != nil && d.namesFieldsInFile():
		return nil
	case c.describesTable():
		fault.Cause = "the " + set.format + " format has no columns to choose"
		fault.Cure = "drop --trace-columns"
	case c.ignored[methodRole] && (d == nil || d.patterns != nil):
		fault.Cause = "method=none is for tables and JSON logs, and this is " + set.format
	default:
		return nil
	}
	return fault
}

func (set *setup) textLayout(text *bufio.Reader) (layout, error) {
	s, err := takeSample(set.path, text)
	if err != nil {
		return layout{}, err
	}
	lines := &lineSource{path: set.path, lines: input.NewLines(set.path, text), keepsWrites: set.keepsWrites}
	s, lines.prefixes = set.unwrap(s)
	if set.format == "" && set.description == nil {
		set.description = s.guessDescription(set.columns, recognisedShare)
	}
	if set.description != nil {
		set.format = set.description.name
	}
	if set.format == "" {
		set.format, err = s.guessFormat(set.columns)
		if err != nil {
			return layout{}, locate(err, set.path, s[0].line)
		}
	}
	if err := set.checkColumns(); err != nil {
		return layout{}, err
	}
	result, err := set.prepare(s, lines, text)
	return result, locate(err, set.path, s[0].line)
}

// unwrap takes the prefixes off a sample, if what remains is a trace. It may settle the format on the way.
func (set *setup) unwrap(s sample) (sample, []*prefix) {
	if set.columns.numbers != [roles]int{} { // the user has counted the prefix among the columns
		return s, nil
	}
	for _, inner := range s.unwrappings() {
		if !set.accepts(inner, s) {
			continue
		}
		for _, p := range inner.prefixes {
			set.diagnostics.note("dropped the prefix that %s writes before each line", p.name)
		}
		set.diagnostics.correct(correctedPrefix)
		return inner.sample, inner.prefixes
	}
	return s, nil
}

func (set *setup) accepts(inner unwrapped, whole sample) bool {
	if d := set.description; d != nil {
		fit, wholeFit := d.fit(inner.sample), d.fit(whole)
		// The built-in patterns are lax enough to match with the prefix. A user's may describe it.
		return fit > wholeFit || fit > 0 && fit == wholeFit && slices.Contains(builtIn(), d)
	}
	if header, found := whole.findHeader(set.columns); found && header.delimiter == '|' {
		return false // a table with bars, and not the output of Compose
	}
	if set.format == "" {
		// A collector mixes the lines of many programs, so one line of a log is enough.
		set.description = inner.guessDescription(set.columns, 0)
	}
	mayBe := func(format string) bool { return set.format == "" || set.format == format }
	if set.description != nil || mayBe(formatJSON) && inner.share(isJSONObject) > recognisedShare {
		return true
	}
	header, found := inner.findHeader(set.columns)
	hasPrefixedHeader := found && inner.sample[header.row].line >= inner.firstLine
	return mayBe(formatTable) && hasPrefixedHeader && len(header.headings) > 1 && header.delimiter != '|'
}

// locate sets the file of an *input.Error, and its line if it has none.
func locate(err error, path string, line int) error {
	if known, ok := errors.AsType[*input.Error](err); ok {
		known.File, known.Line = path, cmp.Or(known.Line, line)
	}
	return err
}

func (set *setup) prepare(s sample, lines *lineSource, text *bufio.Reader) (layout, error) {
	if set.description != nil {
		return set.describedLayout(s, lines)
	}
	result := layout{format: set.format, source: lines}
	switch set.format {
	case formatTable:
		return set.tableLayout(s, lines)
	case formatMovieLens:
		set.diagnostics.note("each rating is read as a request by its user for its movie")
		set.columns = s.movieLensColumns(set.columns)
		return set.tableLayout(s, lines)
	case formatJSON:
		return set.jsonLayout(s, lines)
	case formatList:
		result.source = newList(set.path, text)
	case formatNames:
		lines.parser = &names{splitter: input.Splitter{Delimiter: oneColumn}}
	case formatARC:
		delimiter, _ := s.delimiter()
		g := s.grid(cmp.Or(delimiter, input.Spaces))
		ranges := &arc{lines: lines, splitter: input.Splitter{Delimiter: g.delimiter}, width: min(max(2, g.width), 4)}
		lines.parser = ranges
		lines.first = s.pastTitles()
		result.source = ranges
	case formatWebcachesim:
		lines.parser = &webcachesim{timeParser: newTimeParser(set.columns, 0, set.diagnostics)}
		lines.first = s.pastTitles()
		result.timed, result.sized = true, true
		used := binding{timeRole: {0}, contentRole: {1}, sizeRole: {2}}
		used.noteIgnored("column", nil, s.medianWidth(input.Spaces), set.diagnostics)
	}
	return result, nil
}

// plainParser returns the parser of a table or JSON log that has no description.
func (set *setup) plainParser(cutter cutter, f fieldSample, b *binding) *rowParser {
	p := &rowParser{cutter: cutter, operations: usualOperations, onlyGets: true, diagnostics: set.diagnostics}
	var unit time.Duration
	if b.has(timeRole) && b[timeRole][0] < len(f.names) {
		unit = headingUnit(f.names[b[timeRole][0]])
	}
	p.times = newTimeParser(set.columns, unit, set.diagnostics)
	return p
}

func (p *rowParser) layout(format string, lines *lineSource, b *binding) layout {
	p.lines = lines
	lines.parser = p
	return layout{format: format, timed: b.has(timeRole), sized: b.has(sizeRole), source: p}
}
