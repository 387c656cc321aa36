package yardstick

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
)

// The search for prices ends after so many rounds, or once it has taken so many steps. Any prices give a true bound.
const (
	maxRounds, minRounds = 120, 4
	boundSteps           = 60_000_000
)

// dual is the Lagrangian dual of the placement problem, which bounds the hops that any placement saves.
// Drop the stores' capacities, and let each router charge a price for its space: every item can then
// choose its copies alone, exactly, and the items' profits plus the price of all the space are at least
// what the best placement saves. The least such sum is the optimum of the linear relaxation.
type dual struct {
	*demand
	stores
	// The items from tail on stand in for the unlisted part of the catalogue, one for each origin.
	// Each is at least as popular as any item that it stands for.
	tail     int
	unlisted float64 // how many items that part has

	order         []int32 // the candidates, item by item, and children before their parents
	capacities    []int64
	prices, taken []float64 // by router

	// For the item in hand, by candidate: where its row of profits starts, and the hops of the nearest copy at
	// or above it.
	rows, nearest []int32
	profits       []float64
}

func newDual(d *demand, in stores) *dual {
	b := &dual{
		demand:     d,
		stores:     in,
		tail:       len(d.items),
		capacities: in.capacities(),
		prices:     make([]float64, in.Routers()),
		taken:      make([]float64, in.Routers()),
	}
	for i, it := range d.items {
		b.order = slices.AppendSeq(b.order, d.candidatesOf(i))
		fartherFirst := func(x, y int32) int { return cmp.Compare(d.candidates[y].hops, d.candidates[x].hops) }
		slices.SortFunc(b.order[it.firstCandidate:], fartherFirst)
	}
	return b
}

// profit is the most that one item can save, less the price of its copies. Along a route the savings add
// up: a copy saves each request that passes it the hops to the next copy above. The space of the copies,
// multiplied by times, is added to taken.
func (b *dual) profit(number int, times float64) (total float64) {
	first := b.items[number].firstCandidate
	b.rows = b.rows[:0]
	b.nearest = b.nearest[:0]
	b.profits = b.profits[:0]
	for at := range b.candidatesOf(number) {
		b.rows = append(b.rows, int32(len(b.profits)))
		b.nearest = append(b.nearest, 0)
		b.profits = append(b.profits, make([]float64, b.candidates[at].hops+1)...)
	}
	// row[h] is the profit of all below a candidate, if the nearest copy at or above that is h hops from the origin.
	choose := func(at, above int32) (profit float64, copies bool) {
		s, row := b.candidates[at], b.profits[b.rows[at-first]:]
		with := float64(b.passing[at])*float64(s.hops-above) - b.prices[s.router]*float64(b.space(s)) + row[s.hops]
		if with > row[above] && b.space(s) <= b.capacities[s.router] {
			return with, true
		}
		return row[above], false
	}
	order := b.order[first:][:len(b.rows)]
	for _, at := range order {
		for above := range b.candidates[at].hops {
			if profit, _ := choose(at, above); b.candidates[at].up == none {
				total += profit
			} else {
				b.profits[b.rows[b.candidates[at].up-first]+above] += profit
			}
		}
	}
	for _, at := range slices.Backward(order) {
		s := b.candidates[at]
		if s.up != none {
			b.nearest[at-first] = b.nearest[s.up-first]
		}
		if _, copies := choose(at, b.nearest[at-first]); copies {
			b.nearest[at-first] = s.hops
			b.taken[s.router] += times * float64(b.space(s))
		}
	}
	return total
}

// value is the bound at the present prices.
func (b *dual) value() (sum float64) {
	clear(b.taken)
	for router, capacity := range b.capacities {
		sum += b.prices[router] * float64(capacity)
	}
	for number := range b.tail {
		sum += b.profit(number, 1)
	}
	var most float64
	for number := b.tail; number < len(b.items); number++ {
		most = max(most, b.profit(number, b.unlisted))
	}
	return sum + most*b.unlisted
}

// minimize searches for the prices that give the least bound. It starts from what the greedy placement's
// last copies gained, and raises the price of a store that is overfilled (a subgradient method).
func (b *dual) minimize(greedy *placement) float64 {
	var steps int64
	for at, s := range greedy.candidates {
		steps += int64(s.hops)
		if greedy.placed[at] {
			above := none
			if s.up != none {
				above = int(greedy.copyAbove(s.up))
			}
			price := max(1, float64(greedy.gainAt(int32(at), int32(above)))) / float64(b.space(s))
			b.prices[s.router] = min(cmp.Or(b.prices[s.router], price), price)
		}
	}
	for at, s := range b.candidates {
		price := float64(b.passing[at]) / float64(b.space(s))
		b.prices[s.router] = cmp.Or(b.prices[s.router], price) // greedy left it empty
	}
	bound, rounds := math.Inf(1), min(max(boundSteps/max(1, steps), minRounds), maxRounds)
	for round := range rounds {
		const firstStride, lastStride = 0.6, 0.02
		bound = min(bound, b.value())
		stride := firstStride * math.Pow(lastStride/firstStride, float64(round)/float64(rounds))
		for router, capacity := range b.capacities {
			b.prices[router] *= math.Exp(stride * min(b.taken[router]/float64(max(1, capacity))-1, 1))
		}
	}
	return bound
}

// bound is the share of the hops that no static placement can pass in the long run. It adds to the
// choice's demand.
func (r *rates) bound(greedy *choice) float64 {
	d, tail := greedy.head, len(greedy.head.items)
	rest := float64(r.catalog)*float64(r.chunks) - float64(tail)
	for origin := 0; rest > 0 && origin < len(r.plan.Origins); origin++ {
		firstUnlisted := func(*workload.PopularityGroup) int64 { return greedy.ranks + 1 }
		r.add(d, item{origin: int32(origin), size: 1}, firstUnlisted)
	}
	b := newDual(d, stores{r.plan})
	b.tail, b.unlisted = tail, rest
	return min(1, b.minimize(greedy.placement)/max(1, r.originHops()))
}

// originHops is what all requests would travel without caches, in the unit of passing.
func (r *rates) originHops() (sum float64) {
	const maxNamed = 1 << 16 // beyond these ranks, the origins have even shares
	var name []byte
	for i := range r.groups {
		group, hops, mean := &r.groups[i], make([]float64, len(r.plan.Origins)), 0.0
		for origin := range hops {
			for _, consumer := range group.Consumers {
				distance := r.plan.OriginHops(r.plan.Consumers[consumer], &r.plan.Origins[origin])
				hops[origin] += float64(r.shares[consumer]) * float64(distance)
			}
			mean += hops[origin] / float64(len(hops))
		}
		left := 1.0
		for rank := int64(1); len(hops) > 1 && rank <= min(r.catalog, maxNamed); rank++ {
			name = strconv.AppendInt(name[:0], group.Content(rank), 10)
			origin, _ := r.describe(name)
			sum += group.Share(rank) * hops[origin]
			left -= group.Share(rank)
		}
		sum += left * mean
	}
	return sum * topWeight / r.top * float64(r.chunks)
}
