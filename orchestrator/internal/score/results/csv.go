package results

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// cell is one value under its column's name. The first row of a table gives its header.
type cell struct{ column, value string }

func text(column, value string) cell {
	return cell{column, input.EscapeFormula(output.OneLine(value))}
}

// prose may have several lines.
func prose(column, value string) cell {
	return cell{column, input.EscapeFormula(output.Printable(value))}
}

func count(column string, n uint64) cell { return cell{column, strconv.FormatUint(n, 10)} }
func boolean(column string, b bool) cell { return cell{column, strconv.FormatBool(b)} }

// amount is empty for NaN.
func amount(column string, x float64) cell {
	const decimals = 6
	if math.IsNaN(x) {
		return cell{column: column}
	}
	digits := strings.TrimRight(strconv.FormatFloat(x, 'f', decimals, 64), "0")
	return cell{column, strings.TrimSuffix(digits, ".")}
}

// table is one CSV file.
type table struct {
	name string
	// lead gives the cells that begin each of a run's rows, and rows the rest of each.
	lead func(run *Run) []cell
	rows func(run *Run, emit func(...cell))
	// columns lists the order of the columns, where it is not that of the cells.
	columns string
}

var tables = []table{
	{name: "runs.csv", lead: runID, rows: runRow, columns: runColumns},
	{name: "nodes.csv", lead: runNames, rows: nodeRows},
	{name: "links.csv", lead: runNames, rows: linkRows},
	{name: "timeline.csv", lead: runNames, rows: timelineRows, columns: timelineColumns},
}

// WriteRunsCSV writes what a folder of results holds as runs.csv.
func WriteRunsCSV(w io.Writer, runs []*Run) error { return tables[0].write(w, runs) }

func (t table) write(w io.Writer, runs []*Run) error {
	out := csv.NewWriter(w)
	var row []cell
	var order []int
	var record []string
	put := func(part func(cell) string) {
		record = record[:0]
		for _, index := range order {
			record = append(record, part(row[index]))
		}
		_ = out.Write(record) // Error reports it below
	}
	for _, run := range runs {
		lead := t.lead(run)
		t.rows(run, func(cells ...cell) {
			row = append(append(row[:0], lead...), cells...)
			if order == nil {
				order = columnOrder(row, t.columns)
				put(func(c cell) string { return c.column })
			}
			put(func(c cell) string { return c.value })
		})
	}
	out.Flush()
	return out.Error()
}
