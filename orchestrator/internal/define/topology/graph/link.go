package graph

import (
	"cmp"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/node/link"
)

// Link joins two routers. Its delay, bandwidth, loss and queue hold from A to B and, unless it has a Back, both ways.
type Link struct {
	A, B      int // indexes into Graph.Nodes
	Delay     time.Duration
	Bandwidth float64     // bits a second; 0 is unlimited
	Loss      float64     // share of packets lost
	Weight    float64     // routing cost, above 0, the same both ways
	Back      *link.Shape // from B to A, if that differs
	Queue     int32       // packets that may wait; 0 if not given
	// Bare is for a Draft: the file gives no delay, bandwidth, loss or queue.
	Bare bool
}

// Shape returns the direction from A to B.
func (l Link) Shape() link.Shape {
	return link.Shape{Delay: l.Delay, Bandwidth: l.Bandwidth, Loss: l.Loss, Queue: int(l.Queue)}
}

func (l Link) withShape(s link.Shape) Link {
	return Link{
		A: l.A, B: l.B, Weight: l.Weight, Delay: s.Delay, Bandwidth: s.Bandwidth, Loss: s.Loss, Queue: int32(s.Queue),
	}
}

// Directions returns the link from A to B, and that from B to A. Neither has a Back.
func (l Link) Directions() (forth, back Link) {
	forth = l.withShape(l.Shape())
	back = forth
	if l.Back != nil {
		back = l.withShape(*l.Back)
	}
	back.A, back.B = l.B, l.A
	return forth, back
}

// Asymmetric reports whether the two directions differ.
func (l Link) Asymmetric() bool { return l.Back != nil }

// listing is how a draft lists the links between one pair of routers. Index 0 is the direction that it lists first.
type listing struct {
	best    [2]int32 // the best link in each direction, as an index into the draft's
	count   [2]int32
	overall int32 // the better of the two, or the earlier
}

// simplify drops self-loops, keeps the best of parallel links, and makes one link of two directions.
func (d *Draft) simplify() {
	listed := len(d.Links)
	d.Links = slices.DeleteFunc(d.Links, func(l Link) bool { return l.A == l.B })
	loops := listed - len(d.Links)
	listings := d.listPairs()
	var parallel, unequalWeights int
	for i, l := range listings {
		parallel += int(max(l.count[0], l.count[1]) - 1)
		joined := d.Links[l.overall]
		if l.count[1] > 0 {
			forth, back := d.Links[l.best[0]], d.Links[l.best[1]]
			joined = joinDirections(forth, back, joined)
			if forth.Weight != back.Weight && forth.Weight*back.Weight > 0 {
				unequalWeights++
			}
			if joined.Asymmetric() || joined.Shape() != d.Links[l.overall].Shape() {
				d.Correct(correctedDirections)
			}
		}
		d.Links[i] = joined // every link of a later pair stands after i
	}
	d.Links = d.Links[:len(listings)]
	d.Remark("merged %s", parallel, "parallel link")
	d.Remark("kept one of two unequal weights for %s", unequalWeights, "link")
	d.Remark("gave %s two unequal directions", AsymmetricLinks(d.Links), "link")
	d.Remark("dropped %s", loops, "self-loop")
}

// correctedDirections marks a file whose unequal directions the first release merged.
const correctedDirections = "topo-directions"

// listPairs returns the listings in the order of their first links.
func (d *Draft) listPairs() []listing {
	listings := make([]listing, 0, len(d.Links))
	places := make(map[[2]int32]int32, len(d.Links))
	for i, next := range d.Links {
		ends := [2]int32{int32(min(next.A, next.B)), int32(max(next.A, next.B))}
		at, again := places[ends]
		if !again {
			places[ends] = int32(len(listings))
			listings = append(listings, listing{best: [2]int32{int32(i)}, count: [2]int32{1}, overall: int32(i)})
			continue
		}
		l := &listings[at]
		direction := 0
		if d.BothWays && next.A != d.Links[l.best[0]].A {
			direction = 1
		}
		if l.count[direction] == 0 || next.betterThan(d.Links[l.best[direction]]) {
			l.best[direction] = int32(i)
		}
		l.count[direction]++
		if next.betterThan(d.Links[l.overall]) {
			l.overall = int32(i)
		}
	}
	return listings
}

// joinDirections makes one link of two directions. The better of them gives the weight, and any delay that the other
// lacks. A bare one only repeats the other.
func joinDirections(forth, back, better Link) Link {
	shapes := []link.Shape{forth.Shape(), back.Shape()}
	for i := range shapes {
		if shapes[i].Delay == NoDelay {
			shapes[i].Delay = better.Delay
		}
	}
	switch {
	case forth.Bare:
		return better.withShape(shapes[1])
	case back.Bare || shapes[0] == shapes[1]:
		return better.withShape(shapes[0])
	}
	joined := forth.withShape(shapes[0])
	joined.Weight = better.Weight
	joined.Back = new(shapes[1])
	return joined
}

// betterThan prefers less delay, then more bandwidth, then less weight. What is not given comes last.
func (l Link) betterThan(other Link) bool {
	return cmp.Or(
		cmp.Compare(uint64(l.Delay), uint64(other.Delay)),
		cmp.Compare(other.Bandwidth, l.Bandwidth),
		cmp.Compare(cmp.Or(l.Weight, other.Weight+1), cmp.Or(other.Weight, l.Weight+1)),
	) < 0
}

// AsymmetricLinks counts the links whose two directions differ.
func AsymmetricLinks(links []Link) (count int) {
	for _, l := range links {
		if l.Asymmetric() {
			count++
		}
	}
	return count
}
