package formats

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

var table = format{
	name:      "table of links",
	plain:     true,
	recognise: func(head []string) bool { return findHeader(head) != nil && !hasLine(yamlList.MatchString)(head) },
	read:      func(s *source) error { return findHeader(s.head).read(s) },
}

var (
	fromHeadings = []string{"source", "src", "from", "fromnodeid", "fromnode", "sourcenode", "sourceid", "srcnode"}
	toHeadings   = []string{
		"target", "dst", "to", "tonodeid", "tonode", "targetnode", "targetid", "dstnode", "dest", "destination",
	}
)

// header is the layout of a table with a link in each row.
type header struct {
	input.Splitter
	above     int // lines to skip before the first row
	from, to  int
	headings  []string
	fields    []field // zero for a column that is not a quantity
	corrected bool    // the first release did not see the units of its headings
}

func split(splitter *input.Splitter, line string) ([]string, error) {
	raw, err := splitter.Split([]byte(line))
	cells := make([]string, len(raw))
	for i, cell := range raw {
		cells[i] = string(cell)
	}
	return cells, err
}

func trimEmptyCells(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func parseHeader(line string) *header {
	h := &header{Splitter: input.Splitter{Delimiter: input.Delimiter([]byte(line))}}
	h.headings, _ = split(&h.Splitter, line)
	if joined := joinHeadingUnits(h.headings); h.Delimiter == input.Spaces && len(joined) < len(h.headings) {
		h.headings = joined
		h.corrected = true
	}
	var plain []int
	for i, heading := range h.headings {
		f, known := fieldNamed(heading)
		if !known || strings.Contains(heading, "=") {
			f = field{}
			plain = append(plain, i)
		}
		h.fields = append(h.fields, f)
	}
	findColumn := func(names []string) int {
		return slices.IndexFunc(h.headings, func(heading string) bool {
			return slices.Contains(names, input.HeaderKey(heading))
		})
	}
	h.from, h.to = findColumn(fromHeadings), findColumn(toHeadings)
	if h.from >= 0 && h.to >= 0 {
		return h
	}
	// Two columns of any name before the quantities, as in "Router A, Router B, Delay".
	if len(h.headings) > 2 && slices.Equal(plain, []int{0, 1}) {
		h.from, h.to = 0, 1
		return h
	}
	return nil
}

// findHeader returns the first header in head, skipping any titles above it, or nil.
// A line "src dst" below a link is not a header, but another link.
func findHeader(head []string) *header {
	for i, line := range head {
		h := parseHeader(line)
		if h == nil || len(h.headings) > 2 && slices.ContainsFunc(h.headings, isNumber) {
			continue
		}
		h.above = i + 1
		isRow := func(earlier string) bool {
			cells, _ := split(&h.Splitter, earlier)
			hasTwoEnds := len(cells) >= 2 && cells[1] != ""
			return len(h.headings) == 2 && hasTwoEnds && (len(cells) == 2 || startsWithDigit(cells[2]))
		}
		if !slices.ContainsFunc(head[:i], isRow) {
			return h
		}
	}
	return nil
}

func (h *header) read(s *source) error {
	s.BothWays = true
	if h.corrected {
		s.Correct(correctedUnits)
	}
	var ignored []string
	for i, heading := range h.headings {
		if h.fields[i].quantity == 0 && i != h.from && i != h.to && heading != "" {
			ignored = append(ignored, input.Quote(heading))
		}
	}
	shown := strings.Join(ignored[:min(len(ignored), 5)], ", ")
	s.Remark("ignored %s ("+strings.ReplaceAll(shown, "%", "%%")+")", len(ignored), "column")
	defer s.remarkLookalikes()
	return s.eachLine(func(line string) error {
		if h.above > 0 {
			h.above--
			return nil
		}
		return h.row(s, line)
	})
}

func (h *header) row(s *source, line string) error {
	cells, err := split(&h.Splitter, line)
	if h.Delimiter == input.Spaces {
		cells = withoutComment(cells)
	}
	cells = trimEmptyCells(cells)
	switch {
	case err != nil:
		return err
	case len(cells) > len(h.headings):
		return fmt.Errorf(
			"the row has %d fields, but the header has %d; put quotes round a name or number that holds the separator",
			len(cells), len(h.headings))
	case slices.Equal(cells, h.headings):
		return nil // the header again, where two files were joined
	}
	return h.link(s, cells)
}

// link adds the link of a row that has no more cells than the header.
func (h *header) link(s *source, cells []string) error {
	if len(cells) <= max(h.from, h.to) {
		return errors.New("the row does not name two routers; complete or remove it")
	}
	link := newLink()
	for i, cell := range cells {
		if f := h.fields[i]; f.quantity != 0 {
			if err := s.set(&link, f, cell); err != nil {
				return fmt.Errorf("column %s: %w", input.Quote(h.headings[i]), err)
			}
		}
	}
	return s.Connect(cells[h.from], cells[h.to], link)
}
