package trace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// askForFormat returns the error for a file that fits no format. It shows the first rows, and flags that would read it.
func (s sample) askForFormat(reason string, delimiter byte, nearest string) error {
	rows := s.withoutComments()
	if len(rows) == 0 {
		rows = s
	}
	formats := []string{"names if each line is one name", "list if each field is a request"}
	if nearest == formatWebcachesim {
		formats[0] = "webcachesim for time, id and size"
	}
	if rows.grid(delimiter).width == 4 {
		formats = append(formats, "arc for ranges of blocks", "movielens for user, item, rating and time")
	}
	cause := fmt.Sprintf("cannot tell the format: %s (%s)", reason, rows.quoteFirstRows())
	cure := fmt.Sprintf("number the columns, as in --trace-columns %s; or give --trace-format %s",
		rows.suggestColumns(delimiter), strings.Join(formats, ", --trace-format "))
	return &input.Error{Line: rows[0].line, Cause: cause, Cure: cure}
}

func (s sample) quoteFirstRows() string {
	var first []string
	for _, row := range s[:min(len(s), 3)] {
		first = append(first, string(row.text))
	}
	return "the rows begin " + quoteAll(first)
}

// suggestColumns suggests a value of --trace-columns that fits the file. The time is a column of dates, or a first
// column that rises. The content is the first column with many distinct values.
func (s sample) suggestColumns(delimiter byte) string {
	g := grid{width: s.medianFilledWidth(delimiter)}
	for row := range s {
		g.rows = append(g.rows, s.cells(row, delimiter))
	}
	const maxColumns = 20
	timeColumn := -1
	counts := make([]int, max(1, min(g.width, maxColumns))) // of distinct values
	for at := range counts {
		values := map[string]bool{}
		for _, row := range g.rows {
			if at < len(row) {
				values[row[at]] = true
			}
		}
		counts[at] = len(values)
		if column := g.column(at); len(counts) > 1 && (column.mostly(isDate) || at == 0 && column.rises()) {
			timeColumn = at
		}
	}
	if timeColumn >= 0 {
		counts[timeColumn] = 0
	}
	maxCount := slices.Max(counts)
	example := fmt.Sprintf("content=%d", 1+slices.IndexFunc(counts, func(n int) bool { return 3*n >= maxCount }))
	if timeColumn >= 0 {
		example += fmt.Sprintf(",time=%d", timeColumn+1)
	}
	return example
}

func quoteAll(texts []string) string {
	const maxShown = 20
	var shown []string
	for _, text := range texts[:min(len(texts), maxShown)] {
		shown = append(shown, input.Quote(text))
	}
	if len(texts) > maxShown {
		shown = append(shown, "…")
	}
	return strings.Join(shown, ", ")
}
