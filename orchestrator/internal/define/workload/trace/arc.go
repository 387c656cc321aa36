package trace

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// arc reads the disk traces of Megiddo and Modha's ARC paper. A line stands for one request for each of its blocks:
//
//	first-block blocks ignored serial
type arc struct {
	lines      *lineSource
	splitter   input.Splitter
	width      int
	block, end int64
	line       int
	name       [20]byte
}

func (a *arc) next(into *Record, diag *diagnostics) error {
	if a.block == a.end {
		if err := a.lines.next(into, diag); err != nil {
			return err
		}
	}
	into.Line, into.Content = a.line, strconv.AppendInt(a.name[:0], a.block, 10)
	a.block++
	return nil
}

func (a *arc) parse(line []byte, into *Record) error {
	fields, _ := a.splitter.Split(line)
	if filledWidth(fields) != a.width {
		return notARange(line)
	}
	first, firstOK := parseDigits(fields[0])
	blocks, blocksOK := parseDigits(fields[1])
	switch {
	case !firstOK || !blocksOK || first > math.MaxInt64-maxCount:
		return notARange(line)
	case blocks > maxCount:
		cause := fmt.Sprintf("a range of %d blocks is over the limit of %d", blocks, maxCount)
		return inputError(cause, "correct or remove the line")
	case blocks == 0:
		return noContent
	}
	a.block, a.end = first, first+blocks
	a.line = into.Line
	return nil
}

func notARange(line []byte) error {
	return inputError(
		input.Quote(line)+" is not a row of ARC's: first block, number of blocks, and two fields that are ignored",
		"correct or remove the line",
	)
}

// isARC recognises the format by its two ignored columns: the third rises from 0 and the fourth counts the lines,
// or both are always 0.
func (g grid) isARC() bool {
	isBlockCount := func(n float64) bool { return isWhole(n) && n >= 1 && n <= maxCount }
	if g.width != 4 || !g.column(0).mostly(isWhole) || !g.column(1).mostly(isBlockCount) {
		return false
	}
	ignored, serial := g.column(2), g.column(3)
	zero := func(n float64) bool { return n == 0 }
	if ignored.mostly(zero) && serial.mostly(zero) {
		return true
	}
	ignored, serial = slices.DeleteFunc(ignored, math.IsNaN), slices.DeleteFunc(serial, math.IsNaN)
	countsLines := serial.stepShare(func(a, b float64) bool { return b == a+1 }) >= 0.9
	return len(ignored) > 0 && ignored[0] == 0 && slices.IsSorted(ignored) && countsLines
}
