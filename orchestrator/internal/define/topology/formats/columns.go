package formats

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

var columnNames = []string{"source", "target", "delay", "bandwidth", "loss", "weight", "queue", "skip"}

// parseColumns turns the columns option, such as source+target+delay_us+skip, into a header.
// If the option names neither end of a link, the first two columns are the source and the target.
func parseColumns(text string) (*header, error) {
	h := &header{from: -1, to: -1, headings: strings.Split(text, "+")}
	if !slices.ContainsFunc(h.headings, func(name string) bool {
		return slices.Contains(slices.Concat(fromHeadings, toHeadings), input.HeaderKey(name))
	}) {
		h.headings = append([]string{"source", "target"}, h.headings...)
	}
	for i, name := range h.headings {
		f, known := fieldNamed(name)
		switch key := input.HeaderKey(name); {
		case known && slices.ContainsFunc(h.fields, func(other field) bool { return other.quantity == f.quantity }),
			slices.Contains(fromHeadings, key) && h.from >= 0, slices.Contains(toHeadings, key) && h.to >= 0:
			return nil, fmt.Errorf("two columns mean %s; call one of them skip", name)
		case slices.Contains(fromHeadings, key):
			h.from = i
		case slices.Contains(toHeadings, key):
			h.to = i
		case !known && key != "skip" && key != "":
			return nil, spec.Unknown("column", name, columnNames)
		}
		if !known {
			f = field{}
		}
		h.fields = append(h.fields, f)
	}
	if h.from < 0 || h.to < 0 {
		return nil, errors.New("the columns name one end of a link; name both source and target")
	}
	return h, nil
}

// namedRow reads a row by the columns that the user gave, which take the place of any header.
func (r *edgeListReader) namedRow(cells []string) error {
	h := r.columns
	if len(cells) > len(h.headings) {
		cells = joinUnits(cells)
	}
	cells = trimEmptyCells(cells)
	switch {
	case r.rows == 0 && r.isHeading(cells):
		r.Remarks = append(r.Remarks, fmt.Sprintf("took line %d for a heading", r.line))
		return nil
	case len(cells) > len(h.headings):
		return fmt.Errorf(
			"the row has %d fields, but the columns are %s; name each one, with skip for those to leave out",
			len(cells), strings.Join(h.headings, "+"))
	}
	r.rows++
	return h.link(r.source, cells)
}

// isHeading reports whether a row has words where the quantities belong, or the usual names for a link's ends.
func (r *edgeListReader) isHeading(cells []string) bool {
	h := r.columns
	words := false
	for i, cell := range cells[:min(len(cells), len(h.fields))] {
		if h.fields[i].quantity != 0 && !isMissing(cell) {
			if strings.ContainsAny(cell, "0123456789") {
				return false
			}
			words = true
		}
	}
	if words {
		return true
	}
	return len(cells) > max(h.from, h.to) &&
		slices.Contains(fromHeadings, input.HeaderKey(cells[h.from])) &&
		slices.Contains(toHeadings, input.HeaderKey(cells[h.to]))
}
