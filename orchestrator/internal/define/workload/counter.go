package workload

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cachenet/cachenet/internal/container/keymap"
)

const (
	maxExactContents = 1_000_000
	registerBits     = 16 // a standard error of 0.4%
	maxPendingHashes = 1 << 14
)

// contentCounter counts requests by the 64-bit hash of their content. Once it has seen more than limit contents,
// it keeps only the popular ones, and a HyperLogLog sketch estimates how many there are in all.
type contentCounter struct {
	limit     int
	slots     keymap.Map // into counts
	counts    []int64
	pending   []uint64 // not yet counted: a burst of look-ups is faster than one after each line
	pruned    bool
	registers [1 << registerBits]uint8
}

func newContentCounter(limit int) *contentCounter { return &contentCounter{limit: limit} }

func (c *contentCounter) add(hash uint64) {
	c.pending = append(c.pending, hash)
	if len(c.pending) == maxPendingHashes {
		c.flush()
	}
}

func (c *contentCounter) flush() {
	for _, hash := range c.pending {
		c.count(hash)
	}
	c.pending = c.pending[:0]
}

func (c *contentCounter) count(hash uint64) {
	if slot, known := c.slots.Get(hash); known {
		c.counts[slot]++
		return
	}
	register := &c.registers[hash>>(64-registerBits)]
	*register = max(*register, uint8(bits.LeadingZeros64(hash<<registerBits))+1)
	c.insert(hash, 1)
	if len(c.counts) > c.limit {
		c.prune()
	}
}

func (c *contentCounter) insert(hash uint64, count int64) {
	c.slots.Insert(hash, int32(len(c.counts)))
	c.counts = append(c.counts, count)
}

// prune keeps at most the top quarter.
func (c *contentCounter) prune() {
	threshold := c.ranked()[c.limit/4]
	popular := map[uint64]int64{}
	for hash, slot := range c.slots.All {
		if c.counts[slot] > threshold {
			popular[hash] = c.counts[slot]
		}
	}
	c.slots.Clear() // reusing the table keeps the peak low
	c.counts = c.counts[:0]
	for hash, count := range popular {
		c.insert(hash, count)
	}
	c.pruned = true
}

// ranked returns the counts, highest first.
func (c *contentCounter) ranked() []int64 {
	counts := slices.Clone(c.counts)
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
