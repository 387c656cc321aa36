package yardstick

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// Rates are whole numbers, as counts are: a consumer's share times an item's weight, each out of so much.
const (
	wholeShare = 1 << 22
	topWeight  = 1 << 26
)

// rates is what a steady generated workload asks for in the long run.
type rates struct {
	plan            *plan.Plan
	catalog, chunks int64
	describe        func(content []byte) (origin, size int)
	shares          []int64 // by consumer
	tastes          []workload.PopularityGroup
	top             float64     // the largest share that any taste gives a content
	trees           [][]*demand // by origin and taste: the spots of one item of weight 1
	named           bool
}

func newRates(w workload.Config, p *plan.Plan) *rates {
	r := &rates{plan: p, catalog: w.Catalog, chunks: int64(max(1, w.Chunks)), describe: w.Describer(), tastes: w.PopularityGroups(), trees: make([][]*demand, len(p.Origins))}
	r.shares = slices.Repeat([]int64{max(1, wholeShare/int64(len(p.Consumers)))}, len(p.Consumers))
	for i, total := 0, w.TotalRate(); i < len(w.ConsumerRates); i++ {
		r.shares[i] = int64(math.Ceil(wholeShare * w.ConsumerRates[i] / total))
	}
	for i := range r.tastes {
		r.top = max(r.top, r.tastes[i].Share(1))
	}
	return r
}

// treesOf gives all tastes the same spots, in the same order.
func (r *rates) treesOf(origin int) []*demand {
	for _, taste := range r.tastes[len(r.trees[origin]):] {
		c, shares := &census{plan: r.plan, latest: make([]int32, len(r.plan.Nodes))}, make([]int64, len(r.shares))
		for _, consumer := range taste.Consumers {
			shares[consumer] = r.shares[consumer]
		}
		for i, router := range r.plan.Consumers {
			c.lay(&ask{router: int32(router), counted: shares[i]}, &item{origin: int32(origin)})
		}
		r.trees[origin] = append(r.trees[origin], &demand{spots: c.spots, passing: c.passing})
	}
	return r.trees[origin]
}

func (r *rates) weight(taste int, rank int64) float64 {
	return topWeight * r.tastes[taste].Share(rank) / r.top
}

// add gives d an item that has the given rank with each taste, and returns the steps that judging its spots takes.
func (r *rates) add(d *demand, it item, rank func(*workload.PopularityGroup) int64) (steps int64) {
	trees := r.treesOf(int(it.origin))
	it.firstSpot = int32(len(d.spots))
	for _, s := range trees[0].spots {
		if s.size = it.size; s.up != none {
			s.up += it.firstSpot
		}
		d.spots, d.passing, steps = append(d.spots, s), append(d.passing, 0), steps+int64(s.hops)
	}
	for taste, tree := range trees {
		weight := int64(math.Ceil(r.weight(taste, rank(&r.tastes[taste]))))
		for at, passing := range tree.passing {
			d.passing[int(it.firstSpot)+at] += passing * weight
		}
	}
	d.items = append(d.items, it)
	return steps
}

// head returns the demand for the contents that are among the first ranks of any taste, or nil if that passes the limits.
func (r *rates) head(ranks int64, most limits) *demand {
	d, listed := &demand{}, map[int64]bool{}
	var name []byte
	var steps int64
	for number := range ranks * int64(len(r.tastes)) {
		content := r.tastes[number%int64(len(r.tastes))].Content(number/int64(len(r.tastes)) + 1)
		if listed[content] {
			continue
		}
		listed[content], name = true, strconv.AppendInt(name[:0], content, 10)
		origin, size := r.describe(name)
		for chunk := range int(r.chunks) {
			if r.chunks == 1 {
				chunk = none
			}
			it := item{key: itemKey(name, chunk, origin), origin: int32(origin), size: int32(cmp.Or(size, r.plan.Payload))}
			if steps += r.add(d, it, func(t *workload.PopularityGroup) int64 { return t.Rank(content) }); r.named {
				d.names = append(d.names, itemName{string(name), chunk})
			}
			if len(d.spots) > most.spots || len(d.items) > most.asks || steps > most.steps {
				return nil
			}
		}
	}
	return d
}

// choice is a greedy placement for the first ranks.
type choice struct {
	*placement
	head  *demand
	ranks int64
}

// choose returns nil if it would pass the limits. A catalogue may be too large to list, so it takes
// more of its head until the rest cannot earn a place.
func (r *rates) choose(g goal, most limits) *choice {
	ranks := (4*int64(max(1, slices.Max(r.plan.Capacities))) + r.chunks - 1) / r.chunks
	if r.plan.Bytes != nil {
		ranks = r.catalog // any content may be small enough
	}
	for ; ; ranks *= 2 {
		c := &choice{ranks: min(ranks, r.catalog)}
		if c.head = r.head(c.ranks, most); c.head == nil {
			return nil
		}
		c.placement = c.head.place(stores{r.plan}, g)
		// Once an item has got no copy, no less popular one of its origin would.
		settled := make([]bool, len(r.plan.Origins))
		for i, it := range c.head.items {
			copied := false
			for at := range c.head.spotsOf(i) {
				copied = copied || c.placed[at]
			}
			settled[it.origin] = settled[it.origin] || !copied && (len(r.tastes) == 1 || 2*i >= len(c.head.items))
		}
		if ranks >= r.catalog || !slices.Contains(settled, false) {
			return c
		}
	}
}

// copies are known by their item and router.
func (c *choice) copies() (copies keymap.Map) {
	for i, it := range c.head.items {
		for at := range c.head.spotsOf(i) {
			if c.placed[at] {
				copies.Put(combine(it.key, int(c.spots[at].router)), at)
			}
		}
	}
	return copies
}

// gain is what the requests of d get from copies that were chosen without them.
func (d *demand) gain(chosen *choice) int64 {
	p, copies := d.newPlacement(chosen.goal), chosen.copies()
	for i, it := range d.items {
		for at := range d.spotsOf(i) {
			if _, placed := copies.Get(combine(it.key, int(d.spots[at].router))); placed {
				p.gained += p.worth(at, p.copyAbove(at))
				p.add(at)
			}
		}
	}
	return p.gained
}
