package workload

import "math/bits"

// aliasTable draws an index by weight in constant time (Walker's method).
type aliasTable []aliasCell

type aliasCell struct {
	keep  uint64 // the cell's own chance, out of 2^64
	other int
}

func newAliasTable(weights []float64) aliasTable {
	table, heights := make(aliasTable, len(weights)), make([]float64, len(weights))
	var short, tall []int // the cells below the mean weight, and the others
	classify := func(i int) {
		if heights[i] < 1 {
			short = append(short, i)
		} else {
			tall = append(tall, i)
		}
	}
	total := sum(weights)
	for i, weight := range weights {
		table[i].other = i
		heights[i] = weight / total * float64(len(weights))
		classify(i)
	}
	for len(short) > 0 && len(tall) > 0 {
		small, large := short[len(short)-1], tall[len(tall)-1]
		short, tall = short[:len(short)-1], tall[:len(tall)-1]
		table[small] = aliasCell{keep: uint64(heights[small] * (1 << 64)), other: large}
		heights[large] = (heights[large] - 1) + heights[small]
		classify(large)
	}
	return table
}

func (a aliasTable) pick(random uint64) int {
	index, rest := a.locate(random)
	cell := a[index]
	if rest < cell.keep {
		return int(index)
	}
	return cell.other
}

// locate splits a random number into a cell, and the rest that chooses within it.
func (a aliasTable) locate(random uint64) (index, rest uint64) {
	return bits.Mul64(random, uint64(len(a)))
}
