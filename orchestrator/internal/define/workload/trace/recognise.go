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
	source source
}

func recognise(path string, file *input.File, format string, c columns, j *journal) (layout, error) {
	if format == "" && isOracleGeneral(file.Raw()) {
		format = formatOracle
	}
	if c.describeTable() && format != "" && format != formatTable && format != formatJSON {
		return layout{}, &input.Error{File: path, Cause: "the " + format + " format has no columns to choose", Cure: "drop --trace-columns"}
	}
	if format == formatOracle {
		return layout{format: format, timed: true, source: &oracleGeneral{path: path, data: file.Raw(), unit: cmp.Or(c.unit, time.Second)}}, nil
	}
	s, err := takeSample(path, file.Text())
	if err != nil {
		return layout{}, err
	}
	if format == "" {
		if format, err = s.guessFormat(c); err != nil {
			return layout{}, locate(err, path, s[0].line)
		}
	}
	if c.ignored[methodRole] && format != formatTable && format != formatJSON {
		return layout{}, &input.Error{File: path, Cause: "method=none is for tables and JSON logs, and this is " + format, Cure: "drop it from --trace-columns"}
	}
	result, err := s.prepare(format, path, file.Text(), c, j)
	return result, locate(err, path, s[0].line)
}

// locate gives a fault its file, and a line if it has none.
func locate(err error, path string, line int) error {
	if known, ok := errors.AsType[*input.Error](err); ok {
		known.File, known.Line = path, cmp.Or(known.Line, line)
	}
	return err
}

func (s sample) prepare(format, path string, text *bufio.Reader, c columns, j *journal) (result layout, err error) {
	lines := &lineSource{path: path, lines: input.NewLines(path, text)}
	result = layout{format: format, source: lines}
	switch format {
	case formatTable:
		result.timed, err = s.prepareTable(lines, c, j)
	case formatMovieLens:
		j.remark("each rating is read as a request by its user for its movie")
		result.timed, err = s.prepareTable(lines, s.movieLensColumns(c), j)
	case formatList:
		result.source = newList(path, text)
	case formatJSON:
		var log *jsonLines
		if log, err = newJSONLines(s, c, j); err == nil {
			lines.parser, result.timed = log, log.paths[timeRole] != ""
		}
	case formatARC:
		delimiter, _ := s.delimiter()
		g := s.grid(cmp.Or(delimiter, input.Spaces))
		ranges := &arc{lines: lines, splitter: input.Splitter{Delimiter: g.delimiter}, width: min(max(2, g.width), 4)}
		lines.parser, lines.first, result.source = ranges, s.pastTitles(), ranges
	case formatTwitter, formatWebcachesim:
		lines.first = s.pastTitles()
		fallthrough
	default:
		lines.parser, result.timed = newParser(format, c.unit, j), format != formatNames
	}
	return result, err
}

// pastTitles returns the line of the first row of numbers. A log skips odd lines anywhere, but formats of numbers
// allow only titles, which must not be damaged records.
func (s sample) pastTitles() int {
	if row := slices.IndexFunc(s, func(r sampledRow) bool { return r.text[0] != '#' && mostlyNumbers(r.text) }); row >= 0 {
		return s[row].line
	}
	return 0
}

func mostlyNumbers(text []byte) bool {
	cells := strings.FieldsFunc(strings.ReplaceAll(string(text), "::", " "), func(r rune) bool { return strings.ContainsRune(" \t,;|\"", r) })
	all := len(cells)
	words := len(slices.DeleteFunc(cells, isNumber))
	return words*2 <= all && all-words >= 2
}

func newParser(format string, unit time.Duration, j *journal) parser {
	switch format {
	case formatCommonLog:
		return &commonLog{}
	case formatSquid:
		return squid{}
	case formatTwitter:
		return twitter{unit: cmp.Or(unit, time.Second)}
	case formatWebcachesim:
		return &webcachesim{clock: clock{unit: unit, journal: j}}
	}
	return &names{splitter: input.Splitter{Delimiter: oneColumn}}
}

// conforms returns a test for the lines of a format.
func conforms(format string) func(text []byte) bool {
	p := newParser(format, time.Second, &journal{})
	return func(text []byte) bool {
		err := p.parse(text, &Record{})
		return err == nil || errors.Is(err, notGet)
	}
}

func (s sample) firstOf(format string) int {
	test := conforms(format)
	return slices.IndexFunc(s, func(row sampledRow) bool { return test(row.text) })
}

func (s sample) prepareTable(lines *lineSource, c columns, j *journal) (timed bool, err error) {
	first, found := s.findHeader(c)
	if !found || c.header == "no" {
		first = s.guessStart(c)
	}
	row := s[first.row]
	if first.headings == nil && !c.given(contentRole) {
		return false, s[first.row:].ask("this is a table without a header, or no trace at all", first.delimiter, formatNames)
	}
	t, err := newTable(first, c, j)
	if err == nil && !c.given(contentRole) {
		err = t.doubtContent(s[first.row+1:])
	}
	if known, ok := errors.AsType[*input.Error](err); ok {
		if below := s[first.row+1:].withoutComments(); first.headings != nil && len(below) > 0 {
			known.Cause += " (" + below.opening() + ")"
		}
		return false, locate(known, lines.path, row.line)
	}
	lines.parser, lines.first, t.lines = t, row.line, lines.lines
	if first.headings != nil {
		lines.header, t.header = row.line, row.text
	}
	return t.position[timeRole] > 0, nil
}
