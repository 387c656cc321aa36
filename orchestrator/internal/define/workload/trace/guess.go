package trace

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// recognisedShare is the share of the rows that must be in a format whose lines are unmistakable.
const recognisedShare = 0.2

// guessDescription returns the built-in description that fits the most rows, if they are more than a share of all.
func (s sample) guessDescription(c columns, share float64) (best *Description) {
	for _, d := range builtIn() {
		// To number the columns, or to deny a header, is to ask for a plain table.
		if c.describesTable() && !d.namesFieldsInFile() || c.header == "no" {
			continue
		}
		if fit := d.fit(s); fit > share {
			best, share = d, fit
		}
	}
	return best
}

// guessFormat returns the format, other than a described one, that fits the whole sample, or an error that asks for it.
func (s sample) guessFormat(c columns) (string, error) {
	rows := s.withoutComments()
	if rows.share(isJSONObject) > recognisedShare {
		return formatJSON, nil
	}
	if err := s.rejectOtherKinds(); err != nil {
		return "", err
	}
	if _, found := s.findHeader(c); found || c.describesTable() {
		return formatTable, nil
	}
	if s.movieHeading() != "" {
		return formatMovieLens, nil
	}
	if s.isList() {
		return formatList, nil
	}
	return s.guessFromValues()
}

// guessFromValues detects the format of a file with no known header from its values.
func (s sample) guessFromValues() (string, error) {
	delimiter, tabular := s.delimiter()
	g := s.grid(cmp.Or(delimiter, input.Spaces))
	switch rows := s.withoutComments(); {
	case g.isARC() && !s.isOtherHeader(g.first-1):
		return formatARC, nil
	case g.isMovieLens():
		if s.hasHeader(g) {
			return formatTable, nil
		}
		return formatMovieLens, nil
	case rows.share(isWebcachesim) >= 0.5 && !s.isOtherHeader(s.firstWhere(isWebcachesim)-1):
		records := s.filter(isWebcachesim)
		if reason := records.grid(input.Spaces).unlikeWebcachesim(); reason != "" {
			return "", records.askForFormat(reason, input.Spaces, formatWebcachesim)
		}
		return formatWebcachesim, nil
	case tabular:
		return formatTable, nil
	case rows.holdsNumberRows():
		return "", rows.askForFormat("some lines hold several numbers", input.Spaces, formatNames)
	}
	return formatNames, nil
}

// hasHeader reports whether the row above a grid has a word for each of its columns.
func (s sample) hasHeader(g grid) bool {
	if g.first == 0 || s[g.first-1].text[0] == '#' {
		return false
	}
	return len(s.nonEmptyCells(g.first-1, g.delimiter)) == g.width
}

// isOtherHeader reports whether a row is a header, and not that of webcachesim's columns.
func (s sample) isOtherHeader(row int) bool {
	if row < 0 {
		return false
	}
	cells := s.cells(row, input.Spaces)
	return len(cells) == s.medianWidth(input.Spaces) && slices.ContainsFunc(cells, knownHeading) &&
		!strings.Contains(input.HeaderKey(string(s[row].text)), "idsize")
}

// holdsNumberRows reports whether most of the text is in rows of several numbers, which cannot be names.
func (s sample) holdsNumberRows() bool {
	balance := 0
	for _, row := range s {
		severalFields := bytes.ContainsAny(bytes.TrimSpace(row.text), " \t,;|")
		if severalFields && mostlyNumbers(row.text) && !bytes.ContainsFunc(row.text, unicode.IsLetter) {
			balance += len(row.text)
		} else {
			balance -= len(row.text)
		}
	}
	return balance > 0
}
