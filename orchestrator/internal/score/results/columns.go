package results

import (
	"cmp"
	_ "embed"
	"slices"
	"strings"
)

// The columns of runs.csv and timeline.csv come from the tables of metrics and settings, where a new entry may go
// anywhere. These files keep their order, a name a line, so that new columns stay at the end in every later release.
// `go generate ./...` appends to them.
var (
	//go:embed columns/runs.txt
	runColumns string
	//go:embed columns/timeline.txt
	timelineColumns string
)

// columnOrder returns the indices of a row's cells in the order of the listed columns. Unlisted ones come last.
func columnOrder(cells []cell, listed string) []int {
	names := strings.Fields(listed)
	place := func(index int) int {
		if at := slices.Index(names, cells[index].column); at >= 0 {
			return at
		}
		return len(names)
	}
	order := make([]int, len(cells))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(place(a), place(b)) })
	return order
}
