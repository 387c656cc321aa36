package yardstick

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// goal is what a placement is made for.
type goal int

const (
	hits goal = iota
	hops
)

// placement is the copies chosen so far.
type placement struct {
	goal
	candidates []candidate
	passing    []int64 // as in demand, less the requests that a copy below answers
	placed     []bool
	gained     int64
}

func (d *demand) newPlacement(g goal) *placement {
	return &placement{
		goal:       g,
		candidates: d.candidates,
		passing:    slices.Clone(d.passing),
		placed:     make([]bool, len(d.candidates)),
	}
}

// place adds the copy that gains most, until none gains or fits. A copy never raises another's
// gain, so a candidate need only be judged again when its old gain has become the highest (Minoux's
// lazy greedy), and a bucket for each gain can stand in for a heap.
func (d *demand) place(in stores, g goal) *placement {
	p, room := d.newPlacement(g), in.capacities()
	var buckets [][]int32
	for at, s := range p.candidates {
		level := in.level(p.gainAt(int32(at), none), s)
		for len(buckets) <= level {
			buckets = append(buckets, nil)
		}
		if level > 0 && room[s.router] > 0 {
			buckets[level] = append(buckets[level], int32(at))
		}
	}
	for level := len(buckets) - 1; level > 0; level-- {
		for _, at := range buckets[level] {
			s := p.candidates[at]
			if room[s.router] < in.space(s) {
				continue
			}
			gain := p.gainAt(at, p.copyAbove(at))
			if now := in.level(gain, s); now == level {
				p.add(at)
				p.gained += gain
				room[s.router] -= in.space(s)
			} else if now > 0 {
				buckets[now] = append(buckets[now], at)
			}
		}
		buckets[level] = nil
	}
	return p
}

// stores gives the sizes of the content stores that a placement fills.
type stores struct{ *plan.Plan }

// capacities gives each store's size, in its own unit.
func (in stores) capacities() []int64 {
	capacities := make([]int64, in.Routers())
	for router := range capacities {
		capacities[router] = cmp.Or(in.CapacityBytes(router), int64(in.Capacity(router)))
	}
	return capacities
}

// space is how much of its store a copy uses, in the store's unit.
func (in stores) space(s candidate) int64 {
	if in.CapacityBytes(int(s.router)) > 0 {
		return int64(s.size)
	}
	return 1
}

// level is the bucket of a gain or, where any store counts bytes, of the gain for a byte.
func (in stores) level(gain int64, s candidate) int {
	if in.Bytes == nil || gain <= 0 {
		return bucketOf(gain)
	}
	size := float64(in.MeanSize)
	if in.Bytes[s.router] > 0 {
		size = float64(s.size)
	}
	// A float's leading bits are a logarithm, as fine as bucketOf is.
	const least, dropped = 1.0 / (1 << 32), 42
	return int((math.Float64bits(float64(gain)/size) - math.Float64bits(least)) >> dropped)
}

// bucketOf keeps gains below 2,048 apart, and joins larger ones that differ by under 0.1%.
func bucketOf(gain int64) int {
	const precision = 10
	shift := max(0, bits.Len64(uint64(gain))-precision-1)
	return shift<<precision + int(gain>>shift)
}

func (p *placement) copyAbove(at int32) int32 {
	for at != none && !p.placed[at] {
		at = p.candidates[at].up
	}
	return at
}

// gainAt is the gain of a copy at a candidate, given the nearest copy towards the origin.
func (p *placement) gainAt(at, above int32) int64 {
	switch {
	case p.goal == hits && above == none:
		return p.passing[at]
	case p.goal == hits:
		return 0
	case above == none:
		return p.passing[at] * int64(p.candidates[at].hops)
	}
	return p.passing[at] * int64(p.candidates[at].hops-p.candidates[above].hops)
}

func (p *placement) add(at int32) {
	p.placed[at] = true
	for up := p.candidates[at].up; up != none && !p.placed[up]; up = p.candidates[up].up {
		p.passing[up] -= p.passing[at]
	}
}
