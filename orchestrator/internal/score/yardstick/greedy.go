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
	spots   []spot
	passing []int64 // as in demand, less the requests that a copy below answers
	placed  []bool
	gained  int64
}

func (d *demand) newPlacement(g goal) *placement {
	return &placement{goal: g, spots: d.spots, passing: slices.Clone(d.passing), placed: make([]bool, len(d.spots))}
}

// place adds the copy that gains most, until none gains or fits. A copy never raises another's
// gain, so a spot need only be judged again when its old gain has become the highest (Minoux's
// lazy greedy), and a bucket for each gain can stand in for a heap.
func (d *demand) place(in stores, g goal) *placement {
	p, room := d.newPlacement(g), in.rooms()
	var buckets [][]int32
	for at, s := range p.spots {
		level := in.level(p.worth(int32(at), none), s)
		for len(buckets) <= level {
			buckets = append(buckets, nil)
		}
		if level > 0 && room[s.router] > 0 {
			buckets[level] = append(buckets[level], int32(at))
		}
	}
	for level := len(buckets) - 1; level > 0; level-- {
		for _, at := range buckets[level] {
			s := p.spots[at]
			if room[s.router] < in.takes(s) {
				continue
			}
			gain := p.worth(at, p.copyAbove(at))
			if now := in.level(gain, s); now == level {
				p.add(at)
				p.gained += gain
				room[s.router] -= in.takes(s)
			} else if now > 0 {
				buckets[now] = append(buckets[now], at)
			}
		}
		buckets[level] = nil
	}
	return p
}

// stores is the room that a placement has.
type stores struct{ *plan.Plan }

// rooms gives each store's size, in its own unit.
func (in stores) rooms() []int64 {
	rooms := make([]int64, in.Routers())
	for router := range rooms {
		rooms[router] = cmp.Or(in.CapacityBytes(router), int64(in.Capacity(router)))
	}
	return rooms
}

// takes is the room that a copy takes.
func (in stores) takes(s spot) int64 {
	if in.CapacityBytes(int(s.router)) > 0 {
		return int64(s.size)
	}
	return 1
}

// level is the bucket of a gain or, where any store counts bytes, of the gain for a byte.
func (in stores) level(gain int64, s spot) int {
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
		at = p.spots[at].up
	}
	return at
}

// worth is the gain of a copy at a spot, given the nearest copy towards the origin.
func (p *placement) worth(at, above int32) int64 {
	switch {
	case p.goal == hits && above == none:
		return p.passing[at]
	case p.goal == hits:
		return 0
	case above == none:
		return p.passing[at] * int64(p.spots[at].hops)
	}
	return p.passing[at] * int64(p.spots[at].hops-p.spots[above].hops)
}

func (p *placement) add(at int32) {
	p.placed[at] = true
	for up := p.spots[at].up; up != none && !p.placed[up]; up = p.spots[up].up {
		p.passing[up] -= p.passing[at]
	}
}
