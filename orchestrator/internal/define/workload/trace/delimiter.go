package trace

import (
	"bytes"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// delimiters returns those that split most rows. They come in the order of their rank: beside a tab or a semicolon,
// a comma is likely to be a decimal one.
func (s sample) delimiters() (candidates []byte) {
	rows := s.withoutComments()
	if rows.splitByColons(input.DoubleColon) {
		return []byte{input.DoubleColon}
	}
	for _, delimiter := range []byte("\t;,| ") {
		splitter := input.Splitter{Delimiter: delimiter}
		splits := func(text []byte) bool {
			fields, _ := splitter.Split(text)
			return filledWidth(fields) > 1
		}
		if rows.share(splits) > 2.0/3 {
			candidates = append(candidates, delimiter)
		}
	}
	if candidates == nil && rows.splitByColons(':') {
		return []byte{':'}
	}
	return candidates
}

// delimiter returns the delimiter of a table without a known header, if the sample is one. A later candidate must give
// even rows to be preferred. It must also give more columns, unless the earlier one does not give even rows.
func (s sample) delimiter() (best byte, tabular bool) {
	candidates := s.delimiters()
	if candidates == nil {
		return 0, false
	}
	rows := s.withoutComments()
	best = candidates[0]
	for _, rival := range candidates[1:] {
		if !rows.evenlySplitBy(rival) {
			continue
		}
		isWider := rows.medianFilledWidth(rival) > rows.medianFilledWidth(best)
		if rows.evenlySplitBy(best) {
			isWider = isWider && best != '\t' && rival != input.Spaces
		} else if rival != input.Spaces {
			isWider = isWider || rows.share(splitsWhole(best)) < 0.5
		}
		if isWider && (rival != ',' || !rows.hasOnlyDecimalCommas(best)) {
			best = rival
		}
	}
	return best, true
}

// evenlySplitBy reports whether nearly all rows have as many fields, none of which ends within quotes or brackets.
func (s sample) evenlySplitBy(delimiter byte) bool {
	width, isWhole := s.medianWidth(delimiter), splitsWhole(delimiter)
	splitter := input.Splitter{Delimiter: delimiter}
	uneven := len(s.filter(func(text []byte) bool {
		fields, _ := splitter.Split(text)
		return len(fields) != width || !isWhole(text)
	}))
	const titles = 3
	return uneven <= len(s)/10 || uneven <= titles && 3*uneven < len(s)
}

// splitsWhole returns a test for rows in which a delimiter cuts through no quotes or brackets.
func splitsWhole(delimiter byte) func(text []byte) bool {
	splitter := input.Splitter{Delimiter: delimiter}
	isCut := func(field []byte) bool {
		count := func(b byte) int { return bytes.Count(field, []byte{b}) }
		return count('"')%2 == 1 || count('(') != count(')')
	}
	return func(text []byte) bool {
		fields, err := splitter.Split(text)
		return err == nil && !slices.ContainsFunc(fields, isCut)
	}
}

// hasOnlyDecimalCommas reports whether, in most rows, the fields that hold a comma are numbers or times.
func (s sample) hasOnlyDecimalCommas(delimiter byte) bool {
	splitter := input.Splitter{Delimiter: delimiter}
	hasOtherComma := func(field []byte) bool {
		return bytes.IndexByte(field, ',') >= 0 && !isNumber(string(field)) && !readsAsDate(string(field))
	}
	return s.share(func(text []byte) bool {
		fields, _ := splitter.Split(text)
		return !slices.ContainsFunc(fields, hasOtherComma)
	}) > 0.5
}

// delimiterForWidth returns the usual delimiter that gives most rows at least that many fields.
func (s sample) delimiterForWidth(width int) (best byte) {
	most := -1
	for _, delimiter := range []byte(usualDelimiters) {
		widths := s.widths(delimiter, func(fields [][]byte) int { return len(fields) })
		if rows := len(slices.DeleteFunc(widths, func(n int) bool { return n < width })); rows > most {
			best, most = delimiter, rows
		}
	}
	return best
}

// splitByColons reports whether colons separate fields, and are not part of names such as user::42, 7:3 or 2001:db8::1.
func (s sample) splitByColons(delimiter byte) bool {
	width := s.medianFilledWidth(delimiter)
	if width < 3 || !s.mostHaveWidth(s.medianWidth(delimiter), delimiter) {
		return false
	}
	splitter, seen := input.Splitter{Delimiter: delimiter}, map[string]bool{}
	numeric := s.share(func(text []byte) bool {
		seen[string(text)] = true
		fields, _ := splitter.Split(text)
		return !slices.ContainsFunc(fields, func(field []byte) bool { return !isNumber(string(field)) })
	}) > 2.0/3
	recur := 20*len(seen) < 19*len(s) // names repeat, and whole records hardly ever do
	if delimiter == ':' {
		return numeric && !recur
	}
	return (numeric && width > 3 || !recur) && s.share(hasFieldsAroundColons) <= 0.5
}

// hasFieldsAroundColons recognises a row of another table, in which one column holds the double colons.
func hasFieldsAroundColons(text []byte) bool {
	first, _, _ := bytes.Cut(bytes.TrimSpace(text), []byte("::"))
	last := bytes.TrimSpace(text[bytes.LastIndexByte(text, ':')+1:])
	return bytes.ContainsAny(first, "\t;,| ") || bytes.ContainsAny(last, "\t;,") || mostlyNumbers(last)
}
