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

// rates is what a steady generated workload requests in the long run.
type rates struct {
	plan            *plan.Plan
	catalog, chunks int64
	describe        func(content []byte) (origin, size int)
	shares          []int64 // by consumer
	groups          []workload.PopularityGroup
	top             float64     // the largest share that any group gives a content
	trees           [][]*demand // by origin and group: the candidates of one item of weight 1
	named           bool
}

func newRates(w workload.Config, p *plan.Plan) *rates {
	r := &rates{
		plan:     p,
		catalog:  w.Catalog,
		chunks:   int64(max(1, w.Chunks)),
		describe: w.Describer(),
		groups:   w.PopularityGroups(),
		trees:    make([][]*demand, len(p.Origins)),
	}
	r.shares = slices.Repeat([]int64{max(1, wholeShare/int64(len(p.Consumers)))}, len(p.Consumers))
	for i, total := 0, w.TotalRate(); i < len(w.ConsumerRates); i++ {
		r.shares[i] = int64(math.Ceil(wholeShare * w.ConsumerRates[i] / total))
	}
	for i := range r.groups {
		r.top = max(r.top, r.groups[i].Share(1))
	}
	return r
}

// treesOf gives all groups the same candidates, in the same order.
func (r *rates) treesOf(origin int) []*demand {
	for _, group := range r.groups[len(r.trees[origin]):] {
		c := &demandCounter{plan: r.plan, latest: make([]int32, len(r.plan.Nodes))}
		shares := make([]int64, len(r.shares))
		for _, consumer := range group.Consumers {
			shares[consumer] = r.shares[consumer]
		}
		for i, router := range r.plan.Consumers {
			c.addRoute(&flow{router: int32(router), counted: shares[i]}, &item{origin: int32(origin)})
		}
		r.trees[origin] = append(r.trees[origin], &demand{candidates: c.candidates, passing: c.passing})
	}
	return r.trees[origin]
}

func (r *rates) weight(group int, rank int64) float64 {
	return topWeight * r.groups[group].Share(rank) / r.top
}

// add gives d an item that has the given rank in each popularity group. It returns the steps
// that judging its candidates takes.
func (r *rates) add(d *demand, it item, rank func(*workload.PopularityGroup) int64) (steps int64) {
	trees := r.treesOf(int(it.origin))
	it.firstCandidate = int32(len(d.candidates))
	for _, s := range trees[0].candidates {
		s.size = it.size
		if s.up != none {
			s.up += it.firstCandidate
		}
		d.candidates = append(d.candidates, s)
		d.passing = append(d.passing, 0)
		steps += int64(s.hops)
	}
	for group, tree := range trees {
		weight := int64(math.Ceil(r.weight(group, rank(&r.groups[group]))))
		for at, passing := range tree.passing {
			d.passing[int(it.firstCandidate)+at] += passing * weight
		}
	}
	d.items = append(d.items, it)
	return steps
}

// head returns the demand for the most popular contents: those among the first ranks of any popularity
// group. It returns nil if that passes the limits.
func (r *rates) head(ranks int64, limit limits) *demand {
	d, listed := &demand{}, map[int64]bool{}
	var name []byte
	var steps int64
	for number := range ranks * int64(len(r.groups)) {
		content := r.groups[number%int64(len(r.groups))].Content(number/int64(len(r.groups)) + 1)
		if listed[content] {
			continue
		}
		listed[content] = true
		name = strconv.AppendInt(name[:0], content, 10)
		origin, size := r.describe(name)
		for chunk := range int(r.chunks) {
			if r.chunks == 1 {
				chunk = none
			}
			it := item{
				key: itemKey(name, chunk, origin), origin: int32(origin), size: int32(cmp.Or(size, r.plan.Payload)),
			}
			steps += r.add(d, it, func(t *workload.PopularityGroup) int64 { return t.Rank(content) })
			if r.named {
				d.names = append(d.names, itemName{string(name), chunk})
			}
			if len(d.candidates) > limit.candidates || len(d.items) > limit.flows || steps > limit.steps {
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
func (r *rates) choose(g goal, limit limits) *choice {
	ranks := (4*int64(max(1, slices.Max(r.plan.Capacities))) + r.chunks - 1) / r.chunks
	if r.plan.Bytes != nil {
		ranks = r.catalog // any content may be small enough
	}
	for ; ; ranks *= 2 {
		c := &choice{ranks: min(ranks, r.catalog)}
		c.head = r.head(c.ranks, limit)
		if c.head == nil {
			return nil
		}
		c.placement = c.head.place(stores{r.plan}, g)
		// Once an item has got no copy, no less popular one of its origin would.
		settled := make([]bool, len(r.plan.Origins))
		for i, it := range c.head.items {
			copied := false
			for at := range c.head.candidatesOf(i) {
				copied = copied || c.placed[at]
			}
			settled[it.origin] = settled[it.origin] || !copied && (len(r.groups) == 1 || 2*i >= len(c.head.items))
		}
		if ranks >= r.catalog || !slices.Contains(settled, false) {
			return c
		}
	}
}

// copies are known by their item and router.
func (c *choice) copies() (copies keymap.Map) {
	for i, it := range c.head.items {
		for at := range c.head.candidatesOf(i) {
			if c.placed[at] {
				copies.Put(combine(it.key, int(c.candidates[at].router)), at)
			}
		}
	}
	return copies
}

// gain is what the requests of d get from copies that were chosen without them.
func (d *demand) gain(chosen *choice) int64 {
	p, copies := d.newPlacement(chosen.goal), chosen.copies()
	for i, it := range d.items {
		for at := range d.candidatesOf(i) {
			if _, placed := copies.Get(combine(it.key, int(d.candidates[at].router))); placed {
				p.gained += p.gainAt(at, p.copyAbove(at))
				p.add(at)
			}
		}
	}
	return p.gained
}
