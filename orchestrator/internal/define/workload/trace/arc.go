package trace

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// mostBlocks bounds one range, so that a column of something else cannot become an endless trace.
const mostBlocks = 1 << 20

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

func (a *arc) next(into *Record, j *journal) error {
	if a.block == a.end {
		if err := a.lines.next(into, j); err != nil {
			return err
		}
	}
	into.Line, into.Content = a.line, strconv.AppendInt(a.name[:0], a.block, 10)
	a.block++
	return nil
}

func (a *arc) parse(line []byte, into *Record) error {
	fields, _ := a.splitter.Split(line)
	if filled(fields) != a.width {
		return notARange(line)
	}
	first, located := whole(fields[0])
	blocks, counted := whole(fields[1])
	switch {
	case !located || !counted || first > math.MaxInt64-mostBlocks:
		return notARange(line)
	case blocks > mostBlocks:
		return fault(fmt.Sprintf("a range of %d blocks is over the limit of %d", blocks, mostBlocks), "correct or remove the line")
	case blocks == 0:
		return noContent
	}
	a.block, a.end, a.line = first, first+blocks, into.Line
	return nil
}

func notARange(line []byte) error {
	return fault(input.Quote(line)+" is not a row of ARC's: first block, number of blocks, and two fields that are ignored", "correct or remove the line")
}

// isARC goes by the two columns that say nothing: the third climbs from 0, and the fourth counts the lines, or both stay 0.
func (g grid) isARC() bool {
	if g.width != 4 || !g.column(0).most(isWhole) || !g.column(1).most(func(n float64) bool { return isWhole(n) && n >= 1 && n <= mostBlocks }) {
		return false
	}
	ignored, serial := g.column(2), g.column(3)
	zero := func(n float64) bool { return n == 0 }
	if ignored.most(zero) && serial.most(zero) {
		return true
	}
	ignored, serial = slices.DeleteFunc(ignored, math.IsNaN), slices.DeleteFunc(serial, math.IsNaN)
	return len(ignored) > 0 && ignored[0] == 0 && slices.IsSorted(ignored) && serial.steps(func(a, b float64) bool { return b == a+1 }) >= 0.9
}
