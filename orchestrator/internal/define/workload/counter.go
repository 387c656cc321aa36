package workload

import (
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/cespare/xxhash/v2"
)

const (
	maxExactContents = 1_000_000
	registerBits     = 16 // a standard error of 0.4%
)

// contentCounter counts requests by the 64-bit hash of their content. Once it has seen more than limit contents,
// it keeps only the popular ones, and a HyperLogLog sketch estimates how many there are in all.
type contentCounter struct {
	limit     int
	counts    map[uint64]int64
	pruned    bool
	registers [1 << registerBits]uint8
}

func newContentCounter(limit int) *contentCounter {
	return &contentCounter{limit: limit, counts: map[uint64]int64{}}
}

func (c *contentCounter) add(content []byte) {
	hash := xxhash.Sum64(content)
	register := &c.registers[hash>>(64-registerBits)]
	*register = max(*register, uint8(bits.LeadingZeros64(hash<<registerBits))+1)
	c.counts[hash]++
	if len(c.counts) > c.limit {
		c.prune()
	}
}

// prune keeps at most the top quarter.
func (c *contentCounter) prune() {
	threshold := c.ranked()[c.limit/4]
	popular := map[uint64]int64{}
	for hash, count := range c.counts {
		if count > threshold {
			popular[hash] = count
		}
	}
	clear(c.counts) // reusing the table keeps the peak low
	maps.Copy(c.counts, popular)
	c.pruned = true
}

// ranked returns the counts, highest first.
func (c *contentCounter) ranked() []int64 {
	counts := slices.AppendSeq(make([]int64, 0, len(c.counts)), maps.Values(c.counts))
	slices.Sort(counts)
	slices.Reverse(counts)
	return counts
}

func (c *contentCounter) distinct() int64 {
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
