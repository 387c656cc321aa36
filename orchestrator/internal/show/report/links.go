package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/chart"
)

const maxDirections = 100

// direction is a row of the table of links.
type direction struct {
	from, to string
	*results.Direction
}

func (d direction) use() float64 {
	if d.Use == nil {
		return 0
	}
	return *d.Use
}

// linkTable lists the directions of links by their drops and their use. It is nil if no link is limited or lossy.
func linkTable(run *results.Run) *table {
	var all []direction
	for _, l := range run.Links {
		if l.Forth != nil && l.Back != nil {
			all = append(all, direction{l.A, l.B, l.Forth}, direction{l.B, l.A, l.Back})
		}
	}
	if all == nil {
		return nil
	}
	slices.SortStableFunc(all, func(a, b direction) int {
		return cmp.Or(cmp.Compare(b.Dropped, a.Dropped), cmp.Compare(b.use(), a.use()), cmp.Compare(b.Lost, a.Lost))
	})
	t := &table{
		Headings: []string{"From", "To", "Use", "Packets", "Bytes", "Queue drops", "Lost"},
		Names:    2,
		Note:     "Use is the share of the bandwidth that was taken, on average over the run.",
	}
	if len(all) > maxDirections {
		t.Note += fmt.Sprintf(" These are the %d busiest of %s directions; links.csv has them all.",
			maxDirections, count(len(all)))
	}
	for _, d := range atMost(all, maxDirections) {
		use := ""
		if d.Use != nil {
			use = chart.Percent(*d.Use)
		}
		t.Rows = append(t.Rows,
			words(d.from, d.to, use, count(d.Packets), count(d.Bytes), count(d.Dropped), count(d.Lost)))
	}
	return t
}
