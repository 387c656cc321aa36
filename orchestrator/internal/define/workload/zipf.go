package workload

import (
	"math"
	"math/rand/v2"

	"github.com/cachenet/cachenet/internal/container/cpucache"
)

// maxTableRanks is how many of the most popular ranks are drawn from a table.
const maxTableRanks = 1 << 16

// zipf draws rank k of 1..catalog with a chance proportional to (k+plateau)^-alpha.
//
// The first ranks come from an alias table, whose last entry stands for all the others. That entry weighs the area
// under the weight curve from head+½ to catalog+½. The curve is convex, so the strip of width 1 around a rank holds
// at least that rank's weight: a point drawn under the curve is kept with the chance weight/strip, and otherwise
// the whole draw starts again. This is exact for every alpha >= 0, and needs no sum over the catalogue.
type zipf struct {
	catalog, head  int64
	alpha, plateau float64
	table          aliasTable
	tailArea       float64 // see area
	minAcceptance  float64 // the chance to accept the first rank of the tail; later ranks have a higher one
}

func newZipf(catalog int64, alpha, plateau float64, head int64) *zipf {
	z := &zipf{catalog: catalog, head: min(head, catalog), alpha: alpha, plateau: plateau}
	z.table = newAliasTable(z.weights())
	return z
}

// weights returns the weights of the head's ranks, and then that of the whole tail. It sets the tail's fields of z.
func (z *zipf) weights() []float64 {
	weights := make([]float64, z.head, z.head+1)
	for i := range weights {
		weights[i] = z.weightRatio(1, float64(i))
	}
	if z.catalog > z.head {
		start := float64(z.head) + 0.5
		z.tailArea = z.area(start, float64(z.catalog-z.head))
		z.minAcceptance = z.acceptance(z.head + 1)
		weights = append(weights, z.weightRatio(1, start-1)*(start+z.plateau)*z.tailArea)
	}
	return weights
}

// weightRatio is the weight at from+width over the weight at from.
func (z *zipf) weightRatio(from, width float64) float64 {
	return math.Exp(-z.alpha * math.Log1p(width/(from+z.plateau)))
}

// area is the integral of the weight over from..from+width, in units of from+plateau times the weight at from.
// Written with Log1p and Expm1, it keeps its precision for alpha near 1 and for narrow strips.
func (z *zipf) area(from, width float64) float64 {
	span := math.Log1p(width / (from + z.plateau))
	if z.alpha == 1 {
		return span
	}
	return math.Expm1((1-z.alpha)*span) / (1 - z.alpha)
}

// width is the inverse of area.
func (z *zipf) width(from, area float64) float64 {
	span := area
	if z.alpha != 1 {
		span = math.Log1p((1-z.alpha)*area) / (1 - z.alpha)
	}
	return (from + z.plateau) * math.Expm1(span)
}

// acceptance is the chance to keep a rank that was drawn from the tail.
func (z *zipf) acceptance(rank int64) float64 {
	from := float64(rank) - 0.5
	return z.weightRatio(from, 0.5) / ((from + z.plateau) * z.area(from, 1))
}

// prefetch loads into the CPU cache the table cells that the next draws from source will most likely read.
func (z *zipf) prefetch(source rand.PCG, draws int, b *cpucache.Batch) {
	for range draws {
		index, _ := z.table.locate(source.Uint64())
		cpucache.Add(b, &z.table[index])
	}
	b.Fetch()
}

func (z *zipf) draw(source *rand.PCG) int64 {
	for {
		if index := int64(z.table.pick(source.Uint64())); index < z.head {
			return index + 1
		}
		beyond := z.width(float64(z.head)+0.5, uniform(source)*z.tailArea)
		if beyond < float64(z.catalog-z.head) {
			rank := z.head + 1 + int64(beyond)
			if chance := uniform(source); chance < z.minAcceptance || chance < z.acceptance(rank) {
				return rank
			}
		}
	}
}
