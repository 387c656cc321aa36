package trace

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// synonyms are the headings, as input.HeaderKey gives them, that stand in for a role's own name.
var synonyms = [roles][]string{
	contentRole: {
		"contentid", "contentname", "name", "url", "uri", "path", "key",
		"object", "objectid", "objid", "item", "itemid", "file", "filename",
	},
	timeRole: {
		"times", "timesec", "timeseconds", "timems", "timeus", "timens",
		"timestamp", "timestampms", "timestampus", "timestampns", "ts", "datetime",
	},
	clientRole: {"clientid", "clientip", "user", "userid", "ip"},
	sizeRole:   {"sizebytes", "sizeb", "bytes", "objsize", "objectsize"},
	statusRole: {"statuscode", "httpstatus", "responsecode", "responsestatus"},
	countRole:  {"opcount", "requestcount", "reqcount", "requests", "numrequests", "nrequests"},
	ttlRole:    {"ttls", "ttlsec", "ttlseconds", "maxage"},
}

// knownHeading reports whether a cell is the name of a role, or a synonym.
func knownHeading(cell string) bool {
	key := input.HeaderKey(cell)
	hasKey := func(keys []string) bool { return slices.Contains(keys, key) }
	return hasKey(roleNames[:methodRole]) || slices.ContainsFunc(synonyms[:methodRole], hasKey)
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

// tableStart is where a table begins and how it is split.
type tableStart struct {
	row       int // index into the sample
	delimiter byte
	headings  []string // nil where the row is data
}

// findHeader looks, among the first rows, for the one that names the content column and the most others.
func (s sample) findHeader(c columns) (best tableStart, found bool) {
	bestScore := 0
	for row := range min(len(s), s.pastComments()+maxTitleRows) {
		for _, candidate := range s.headerCandidates(row, c) {
			score := s.scoreHeader(candidate, c)
			// A comment may describe the header right below it. The header itself is then preferred.
			repeatsComment := row == s.pastComments() && best.row < row && len(candidate.headings) == len(best.headings)
			if score > bestScore || score > 0 && repeatsComment {
				best, bestScore = candidate, score
			}
		}
	}
	return best, bestScore > 0
}

// headerCandidates returns the ways in which a row could be split as a header.
func (s sample) headerCandidates(row int, c columns) []tableStart {
	text := s[row].text
	guess := input.Delimiter(text)
	if guess == input.Spaces && bytes.Contains(text, []byte("::")) {
		guess = input.DoubleColon
	}
	var all []tableStart
	if text[0] == '#' {
		if below, tabular := s[row+1:].delimiter(); tabular {
			headings := describedColumns(text)
			all = append(all, tableStart{row: row, delimiter: cmp.Or(c.delimiter, below), headings: headings})
		}
	}
	for _, delimiter := range []byte{cmp.Or(c.delimiter, guess), oneColumn} {
		all = append(all, tableStart{row: row, delimiter: delimiter, headings: s.cells(row, delimiter)})
	}
	return all
}

// scoreHeader rates a candidate by the roles that it names, and by whether the rows below have as many fields.
// 0 means that it is not a header: titles and names may well hold a word such as "content".
func (s sample) scoreHeader(h tableStart, c columns) int {
	named, explicit := 0, false
	for r := range roles {
		if c.numbers[r] == 0 && (r < methodRole || c.given(r)) && c.headingsFor(r, h.headings) != nil {
			named++
			explicit = explicit || c.names[r] != ""
		}
	}
	namesContent := !c.given(contentRole) && c.headingsFor(contentRole, h.headings) != nil
	if !explicit && (!namesContent || slices.ContainsFunc(h.headings, isNumber)) {
		return 0
	}
	const fitBonus = int(statusRole)
	fits := s[h.row+1:].mostHaveWidth(len(h.headings), h.delimiter)
	switch {
	case h.delimiter == oneColumn:
		_, tabular := s[h.row+1:].delimiter()
		if !explicit && (isComment(s[h.row].text) || !s[:h.row].allTitles() || tabular && h.row > 0) {
			return 0
		}
		return 1
	case s[h.row].text[0] == '#' && !fits && !s[h.row+1:].maxWidthIs(len(h.headings), h.delimiter):
		return 0 // an ordinary comment, whose commas say nothing about the columns
	case h.delimiter == input.Spaces && (!fits || len(h.headings) == 1 || !explicit && named < 2):
		return 0
	case fits:
		return 1 + named + fitBonus
	}
	return 1 + named
}

// guessStart finds the first row of a table whose header, if any, names no column that we know.
func (s sample) guessStart(c columns) tableStart {
	delimiter, tabular := s.delimiter()
	if !tabular {
		delimiter = oneColumn
		if slices.Max(c.numbers[:]) > 1 && s.medianFilledWidth(input.DoubleColon) > 1 {
			delimiter = input.DoubleColon
		}
	}
	first := tableStart{row: min(s.pastComments(), len(s)-1), delimiter: cmp.Or(c.delimiter, delimiter)}
	width := s.medianWidth(first.delimiter)
	for row := first.row; row < min(len(s), first.row+maxTitleRows); row++ {
		cells := s.nonEmptyCells(row, first.delimiter)
		comment := s[row].text[0] == '#' && len(cells) != width
		if !comment && len(cells) >= min(width, 2) && (first.delimiter != input.Spaces || len(cells) == width) {
			first.row = row
			break
		}
	}
	cells := s.cells(first.row, first.delimiter)
	namesColumns := c.names != [roles]string{}
	if c.header == "yes" || c.header == "" && (namesColumns || s.looksLikeHeader(first.row, first.delimiter)) {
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
	aboveNumber := row+1 < len(s) && slices.ContainsFunc(s.cells(row+1, delimiter), isNumber)
	return aboveNumber || slices.ContainsFunc(cells, knownHeading)
}

func isNumber(cell string) bool {
	_, err := input.ParseNumber(cell)
	return err == nil
}
