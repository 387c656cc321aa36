package workload

import (
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/cespare/xxhash/v2"
)

const (
	exactContents = 1_000_000
	registerBits  = 16 // a standard error of 0.4%
)

// census counts requests by the 64-bit hash of their content. Past its limit it keeps only the popular contents,
// and a HyperLogLog sketch estimates how many there are in all.
type census struct {
	limit     int
	counts    map[uint64]int64
	pruned    bool
	registers [1 << registerBits]uint8
}

func newCensus(limit int) *census { return &census{limit: limit, counts: map[uint64]int64{}} }

func (c *census) add(content []byte) {
	hash := xxhash.Sum64(content)
	register := &c.registers[hash>>(64-registerBits)]
	*register = max(*register, uint8(bits.LeadingZeros64(hash<<registerBits))+1)
	c.counts[hash]++
	if len(c.counts) > c.limit {
		c.prune()
	}
}

// prune keeps at most the top quarter.
func (c *census) prune() {
	least := c.ranked()[c.limit/4]
	popular := map[uint64]int64{}
	for hash, count := range c.counts {
		if count > least {
			popular[hash] = count
		}
	}
	clear(c.counts) // reusing the table keeps the peak low
	maps.Copy(c.counts, popular)
	c.pruned = true
}

// ranked returns the counts, highest first.
func (c *census) ranked() []int64 {
	counts := slices.AppendSeq(make([]int64, 0, len(c.counts)), maps.Values(c.counts))
	slices.Sort(counts)
	slices.Reverse(counts)
	return counts
}

func (c *census) distinct() int64 {
	if !c.pruned {
		return int64(len(c.counts))
	}
	const registers, correction = float64(1 << registerBits), 1 / (2 * math.Ln2)
	harmonic := 0.0
	for _, zeros := range c.registers {
		harmonic += math.Ldexp(1, -int(zeros))
	}
	return max(int64(c.limit)+1, int64(correction*registers*registers/harmonic))
}

// fitAlpha finds the Zipf exponent under which the counts of the most requested contents are most likely.
// Rare contents are left out, because their order is mostly chance.
func fitAlpha(ranked []int64) (alpha float64, contents int) {
	const most, enough, steepest = 10_000, 20, 64.0
	for _, least := range []int64{20, 10, 5, 2} {
		for contents < min(len(ranked), most) && ranked[contents] >= least {
			contents++
		}
		if contents >= enough {
			break
		}
	}
	if contents < 2 {
		return 0, 0
	}
	// At the maximum, the law's mean log rank equals the sample's. It falls as alpha rises.
	observed := meanLogRank(contents, func(i int, _ float64) float64 { return float64(ranked[i]) })
	low, high := 0.0, steepest
	for high-low > 1e-6 {
		middle := (low + high) / 2
		if meanLogRank(contents, func(_ int, logRank float64) float64 { return math.Exp(-middle * logRank) }) > observed {
			low = middle
		} else {
			high = middle
		}
	}
	return low, contents
}

func meanLogRank(ranks int, weight func(index int, logRank float64) float64) float64 {
	var weighted, total float64
	for i := range ranks {
		logRank := math.Log(float64(i + 1))
		w := weight(i, logRank)
		weighted, total = weighted+w*logRank, total+w
	}
	return weighted / total
}
