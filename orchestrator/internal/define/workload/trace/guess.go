package trace

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// guessFormat returns the format that the whole sample bears out, or an error that asks for it.
func (s sample) guessFormat(c columns) (string, error) {
	rows := s.withoutComments()
	// The lines of these formats are unmistakable, so a minority of them is enough.
	const enough = 0.2
	for _, format := range []string{formatCommonLog, formatSquid, formatTwitter} {
		if !c.describeTable() && rows.share(conforms(format)) > enough {
			return format, nil
		}
	}
	if rows.share(isJSONObject) > enough {
		return formatJSON, nil
	}
	if err := s.refuseOtherKinds(); err != nil {
		return "", err
	}
	if _, found := s.findHeader(c); found || c.describeTable() {
		return formatTable, nil
	}
	if s.movieHeading() != "" {
		return formatMovieLens, nil
	}
	if s.isList() {
		return formatList, nil
	}
	return s.guessUnnamed()
}

// guessUnnamed judges a file that has no header of ours by its values.
func (s sample) guessUnnamed() (string, error) {
	delimiter, tabular := s.delimiter()
	g := s.grid(cmp.Or(delimiter, input.Spaces))
	switch rows := s.withoutComments(); {
	case g.isARC() && !s.headsOtherColumns(g.first-1):
		return formatARC, nil
	case g.isMovieLens():
		if s.hasHeader(g) {
			return formatTable, nil
		}
		return formatMovieLens, nil
	case rows.share(conforms(formatWebcachesim)) >= 0.5 && !s.headsOtherColumns(s.firstOf(formatWebcachesim)-1):
		records := s.filter(conforms(formatWebcachesim))
		if doubt := records.grid(input.Spaces).unlikeWebcachesim(); doubt != "" {
			return "", records.ask(doubt, input.Spaces, formatWebcachesim)
		}
		return formatWebcachesim, nil
	case tabular:
		return formatTable, nil
	case rows.holdsNumberRows():
		return "", rows.ask("some lines hold several numbers", input.Spaces, formatNames)
	}
	return formatNames, nil
}

// hasHeader reports whether the row above a grid has a word for each of its columns.
func (s sample) hasHeader(g grid) bool {
	if g.first == 0 || s[g.first-1].text[0] == '#' {
		return false
	}
	return len(slices.DeleteFunc(s.cells(g.first-1, g.delimiter), func(cell string) bool { return cell == "" })) == g.width
}

// headsOtherColumns reports whether a row is a header, and not that of webcachesim's columns.
func (s sample) headsOtherColumns(row int) bool {
	if row < 0 {
		return false
	}
	cells := s.cells(row, input.Spaces)
	return len(cells) == s.usualWidth(input.Spaces) && slices.ContainsFunc(cells, knownHeading) &&
		!strings.Contains(input.HeaderKey(string(s[row].text)), "idsize")
}

// holdsNumberRows reports whether most of the text is in rows of several numbers, which are no names.
func (s sample) holdsNumberRows() bool {
	balance := 0
	for _, row := range s {
		if bytes.ContainsAny(bytes.TrimSpace(row.text), " \t,;|") && mostlyNumbers(row.text) && !bytes.ContainsFunc(row.text, unicode.IsLetter) {
			balance += len(row.text)
		} else {
			balance -= len(row.text)
		}
	}
	return balance > 0
}

// ask shows the first rows of a file that fits no format, and the flags that would settle it.
func (s sample) ask(doubt string, delimiter byte, nearest string) error {
	rows := s.withoutComments()
	if len(rows) == 0 {
		rows = s
	}
	readings := []string{"names if each line is one name", "list if each field is a request"}
	if nearest == formatWebcachesim {
		readings[0] = "webcachesim for time, id and size"
	}
	if rows.grid(delimiter).width == 4 {
		readings = append(readings, "arc for ranges of blocks", "movielens for user, item, rating and time")
	}
	cure := fmt.Sprintf("number the columns, as in --trace-columns %s; or give --trace-format %s", rows.likelyColumns(delimiter), strings.Join(readings, ", --trace-format "))
	return &input.Error{Line: rows[0].line, Cause: fmt.Sprintf("cannot tell the format: %s (%s)", doubt, rows.opening()), Cure: cure}
}

func (s sample) opening() string {
	var first []string
	for _, row := range s[:min(len(s), 3)] {
		first = append(first, string(row.text))
	}
	return "the rows begin " + quoteAll(first)
}

// likelyColumns makes an example that fits the file: the time is a date or rises, and the content is the first column
// with many values.
func (s sample) likelyColumns(delimiter byte) string {
	g := grid{width: s.usualFill(delimiter)}
	for row := range s {
		g.rows = append(g.rows, s.cells(row, delimiter))
	}
	const widest = 20
	clock, counts := -1, make([]int, max(1, min(g.width, widest)))
	for at := range counts {
		values := map[string]bool{}
		for _, row := range g.rows {
			if at < len(row) {
				values[row[at]] = true
			}
		}
		counts[at] = len(values)
		if column := g.column(at); len(counts) > 1 && (column.most(isDate) || at == 0 && column.rises()) {
			clock = at
		}
	}
	if clock >= 0 {
		counts[clock] = 0
	}
	most := slices.Max(counts)
	example := fmt.Sprintf("content=%d", 1+slices.IndexFunc(counts, func(n int) bool { return 3*n >= most }))
	if clock >= 0 {
		example += fmt.Sprintf(",time=%d", clock+1)
	}
	return example
}

func quoteAll(texts []string) string {
	const most = 20
	var shown []string
	for _, text := range texts[:min(len(texts), most)] {
		shown = append(shown, input.Quote(text))
	}
	if len(texts) > most {
		shown = append(shown, "…")
	}
	return strings.Join(shown, ", ")
}

const jsonDocument = "a JSON document"

// otherKinds tells, by its first row, a file that would otherwise pass for a list of names or a table.
var otherKinds = []struct {
	start *regexp.Regexp
	kind  string
}{
	{regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|!--|html|graphml|svg)`), "XML or a web page"},
	{regexp.MustCompile(`^\s*(\{\s*("|$)|\[\s*([{\["]|$))`), jsonDocument},
	{regexp.MustCompile(`^\s*(graph\s*\[|Creator ")|^(strict )?(di)?graph\b.*\{|^\[(nodes|links|switches)\]|^Topology: \(|^\d+ @\S+ .*->|^(package|network) \S+ *[;{]`), "a topology"},
	{regexp.MustCompile(`^---\s*$|^[a-z_-]+:( .*)?$`), "YAML"},
}

func (s sample) refuseOtherKinds() error {
	rows := s.withoutComments()
	if len(rows) == 0 {
		return nil
	}
	for _, other := range otherKinds {
		// "source: our proxy" may as well be a title, so YAML must go on as it starts.
		if other.start.Match(rows[0].text) && (other.kind != "YAML" || rows.share(yamlRow.Match) > 0.8) {
			cure := "name a trace (" + strings.Join(Formats(), ", ") + "), or insist with --trace-format"
			if other.kind == jsonDocument {
				cure = "write one request on each line, as jq -c '.[]' does, or read an array of names with --trace-format list"
			}
			return &input.Error{Line: rows[0].line, Cause: "this looks like " + other.kind + ", not a trace", Cure: cure}
		}
	}
	return nil
}

var yamlRow = regexp.MustCompile(`^\s*(---\s*$|- |#|[\w-]+:( |$))`)
