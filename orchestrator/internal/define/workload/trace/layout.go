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

const (
	formatTable       = "csv"
	formatNames       = "names"
	formatCommonLog   = "clf"
	formatSquid       = "squid"
	formatWebcachesim = "webcachesim"
	formatOracle      = "oracleGeneral"
	formatTwitter     = "twitter"
	formatMovieLens   = "movielens"
	formatARC         = "arc"
	formatJSON        = "jsonl"
	formatList        = "list"
)

// Formats lists the formats by name.
func Formats() []string {
	return []string{
		formatTable, formatNames, formatList, formatCommonLog, formatSquid, formatJSON,
		formatWebcachesim, formatOracle, formatTwitter, formatMovieLens, formatARC,
	}
}

func canonicalFormat(name string) (string, error) {
	switch strings.ToLower(name) {
	case "", "auto":
		return "", nil
	case "tsv", "native":
		return formatTable, nil
	case "common", "combined", "apache", "nginx":
		return formatCommonLog, nil
	case "json", "ndjson", "caddy":
		return formatJSON, nil
	}
	for _, format := range Formats() {
		if strings.EqualFold(format, name) {
			return format, nil
		}
	}
	return "", spec.Unknown("format", name, Formats())
}

// layout is how one file is read.
type layout struct {
	format string
	timed  bool
	sized  bool
	source source
}

// detectLayout detects the file's format, unless one is given, and sets up its source.
func detectLayout(path string, file *input.File, format string, c columns, diag *diagnostics) (layout, error) {
	if format == "" && isOracleGeneral(file.Raw()) {
		format = formatOracle
	}
	if c.describesTable() && format != "" && format != formatTable && format != formatJSON {
		return layout{}, &input.Error{
			File:  path,
			Cause: "the " + format + " format has no columns to choose",
			Cure:  "drop --trace-columns",
		}
	}
	if format == formatOracle {
		records := &oracleGeneral{path: path, data: file.Raw(), unit: cmp.Or(c.unit, time.Second)}
		return layout{format: format, timed: true, sized: true, source: records}, nil
	}
	s, err := takeSample(path, file.Text())
	if err != nil {
		return layout{}, err
	}
	if format == "" {
		format, err = s.guessFormat(c)
		if err != nil {
			return layout{}, locate(err, path, s[0].line)
		}
	}
	if c.ignored[methodRole] && format != formatTable && format != formatJSON {
		return layout{}, &input.Error{
			File:  path,
			Cause: "method=none is for tables and JSON logs, and this is " + format,
			Cure:  "drop it from --trace-columns",
		}
	}
	result, err := s.prepare(format, path, file.Text(), c, diag)
	return result, locate(err, path, s[0].line)
}

// locate sets the file of an *input.Error, and its line if it has none.
func locate(err error, path string, line int) error {
	if known, ok := errors.AsType[*input.Error](err); ok {
		known.File, known.Line = path, cmp.Or(known.Line, line)
	}
	return err
}

func (s sample) prepare(format, path string, text *bufio.Reader, c columns, diag *diagnostics) (layout, error) {
	lines := &lineSource{path: path, lines: input.NewLines(path, text)}
	result := layout{format: format, source: lines}
	var err error
	switch format {
	case formatTable:
		result.timed, err = s.prepareTable(lines, c, diag)
	case formatMovieLens:
		diag.note("each rating is read as a request by its user for its movie")
		result.timed, err = s.prepareTable(lines, s.movieLensColumns(c), diag)
	case formatList:
		result.source = newList(path, text)
	case formatJSON:
		var log *jsonLines
		log, err = newJSONLines(s, c, diag)
		if err == nil {
			lines.parser = log
			result.timed = log.paths[timeRole] != ""
		}
	case formatARC:
		delimiter, _ := s.delimiter()
		g := s.grid(cmp.Or(delimiter, input.Spaces))
		ranges := &arc{lines: lines, splitter: input.Splitter{Delimiter: g.delimiter}, width: min(max(2, g.width), 4)}
		lines.parser = ranges
		lines.first = s.pastTitles()
		result.source = ranges
	case formatTwitter, formatWebcachesim:
		lines.first = s.pastTitles()
		fallthrough
	default:
		lines.parser = newParser(format, c.unit, diag)
		result.timed = format != formatNames
	}
	result.sized = format != formatNames && format != formatList && format != formatARC
	if t, ok := lines.parser.(*table); ok {
		result.sized = t.position[sizeRole] > 0
	}
	return result, err
}

// pastTitles returns the line number of the first row of numbers. A log may have odd lines anywhere, but a numeric
// format may have them only above that row, so that a damaged record is not mistaken for a title.
func (s sample) pastTitles() int {
	isRecord := func(r sampledRow) bool { return r.text[0] != '#' && mostlyNumbers(r.text) }
	if row := slices.IndexFunc(s, isRecord); row >= 0 {
		return s[row].line
	}
	return 0
}

func mostlyNumbers(text []byte) bool {
	isSeparator := func(r rune) bool { return strings.ContainsRune(" \t,;|\"", r) }
	cells := strings.FieldsFunc(strings.ReplaceAll(string(text), "::", " "), isSeparator)
	all := len(cells)
	words := len(slices.DeleteFunc(cells, isNumber))
	return words*2 <= all && all-words >= 2
}

func newParser(format string, unit time.Duration, diag *diagnostics) parser {
	switch format {
	case formatCommonLog:
		return &commonLog{}
	case formatSquid:
		return squid{}
	case formatTwitter:
		return twitter{unit: cmp.Or(unit, time.Second), diagnostics: diag}
	case formatWebcachesim:
		return &webcachesim{timeParser: timeParser{unit: unit, diagnostics: diag}}
	}
	return &names{splitter: input.Splitter{Delimiter: oneColumn}}
}

// matchesFormat returns a test for the lines of a format.
func matchesFormat(format string) func(text []byte) bool {
	p := newParser(format, time.Second, &diagnostics{})
	return func(text []byte) bool {
		err := p.parse(text, &Record{})
		return err == nil || errors.Is(err, notGet) || errors.Is(err, isWrite)
	}
}

func (s sample) firstOf(format string) int {
	test := matchesFormat(format)
	return slices.IndexFunc(s, func(row sampledRow) bool { return test(row.text) })
}

func (s sample) prepareTable(lines *lineSource, c columns, diag *diagnostics) (timed bool, err error) {
	first, found := s.findHeader(c)
	if !found || c.header == "no" {
		first = s.guessStart(c)
	}
	row := s[first.row]
	if first.headings == nil && !c.given(contentRole) {
		const reason = "this is a table without a header, or no trace at all"
		return false, s[first.row:].askForFormat(reason, first.delimiter, formatNames)
	}
	t, err := newTable(first, c, diag)
	if err == nil && !c.given(contentRole) {
		err = t.checkContentColumn(s[first.row+1:])
	}
	if known, ok := errors.AsType[*input.Error](err); ok {
		if below := s[first.row+1:].withoutComments(); first.headings != nil && len(below) > 0 {
			known.Cause += " (" + below.quoteFirstRows() + ")"
		}
		return false, locate(known, lines.path, row.line)
	}
	t.noteIgnored(s[first.row:], diag)
	t.lines = lines.lines
	lines.parser = t
	lines.first = row.line
	if first.headings != nil {
		lines.header = row.line
		t.header = row.text
	}
	return t.position[timeRole] > 0, nil
}
