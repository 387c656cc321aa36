package formats

import (
	"regexp"
	"strings"
)

var (
	// unitHeading matches what may be a quantity with its unit: capacity(kbps), "delay [us]", bw_mbps, "delay in ms".
	unitHeading = regexp.MustCompile(`\pL+(?:\s*[(\[][\pL/ ]+[)\]]|[_/][\pL/]+|\s+in\s+[\pL/]+)`)
	loneUnit    = regexp.MustCompile(`^[(\[][\pL/%]+[)\]]$`)
)

// unitsIn returns the delays and bandwidths to which a heading gives a unit.
func unitsIn(heading string) (fields []field) {
	for _, words := range unitHeading.FindAllString(heading, -1) {
		f, known := fieldNamed(words)
		if known && f.unit != "" && (f.quantity == delay || f.quantity == bandwidth) {
			fields = append(fields, f)
		}
	}
	return fields
}

// joinHeadingUnits makes one heading of "delay (ms)" where spaces have split it.
func joinHeadingUnits(headings []string) (joined []string) {
	for i, heading := range headings {
		if i > 0 && loneUnit.MatchString(heading) {
			joined[len(joined)-1] += " " + heading
		} else {
			joined = append(joined, heading)
		}
	}
	return joined
}

// commentHeader returns the header of an edge list that has it in a comment, as NumPy and SNAP write it, or nil.
func (s *source) commentHeader() *header {
	if len(s.head) == 0 {
		return nil
	}
	for i := len(s.comments) - 1; i >= 0; i-- {
		h := parseHeader(s.comments[i])
		last := i == len(s.comments)-1
		// Prose may pass for a header, so one that is not next to the rows must give a unit.
		if h == nil || len(h.headings) <= 2 || !last && unitsIn(strings.Join(h.headings, " ")) == nil {
			continue
		}
		if cells, _ := split(&h.Splitter, s.head[0]); len(cells) == len(h.headings) {
			h.corrected = h.corrected || !last
			return h
		}
	}
	return nil
}
