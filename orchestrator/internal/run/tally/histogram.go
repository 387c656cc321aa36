package tally

import (
	"math"
	"math/bits"
	"time"
)

const (
	precisionBits = 7  // a bucket is under 1% of its values wide
	maxBits       = 44 // durations are capped at 2^44 ns, about five hours
)

// Histogram counts durations in fixed memory. Two can be subtracted, which gives the interval between them.
type Histogram struct {
	Count   uint64
	Sum     float64 // nanoseconds
	buckets [(maxBits - precisionBits + 1) << precisionBits]uint64
}

// Add counts one duration.
func (h *Histogram) Add(d time.Duration) {
	n := uint64(min(max(d, 0), 1<<maxBits-1))
	shift := max(0, bits.Len64(n)-precisionBits-1)
	h.buckets[shift<<precisionBits+int(n>>shift)]++
	h.Count++
	h.Sum += float64(n)
}

func (h *Histogram) subtract(earlier *Histogram) {
	h.Count -= earlier.Count
	h.Sum -= earlier.Sum
	for i := range h.buckets {
		h.buckets[i] -= earlier.buckets[i]
	}
}

// Mean is exact.
func (h *Histogram) Mean() time.Duration { return time.Duration(h.Sum / float64(max(1, h.Count))) }

// Quantile returns the q-quantile, such as the median for 0.5, as the middle of its bucket.
func (h *Histogram) Quantile(q float64) time.Duration {
	rank := uint64(math.Ceil(q * float64(h.Count)))
	var seen uint64
	for i, count := range &h.buckets {
		seen += count
		if seen >= rank && count > 0 {
			shift := max(0, i>>precisionBits-1)
			return time.Duration((i-shift<<precisionBits)<<shift + 1<<shift/2)
		}
	}
	return 0
}
