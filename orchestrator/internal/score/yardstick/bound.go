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

// dual bounds the hops that any placement saves. Drop the limits of the stores, and let each router
// charge a price for its room: every item can then choose its copies alone, exactly, and the
// items' profits plus the price of all the room are at least what the best placement saves.
// The least such sum is the optimum of the linear relaxation.
type dual struct {
	*demand
	stores
	// The last items, from tail on, each outweigh all of the rest of the catalogue that their origin has.
	tail int
	rest float64 // how many items that rest is

	order         []int32 // the spots, item by item, and children before their parents
	rooms         []int64
	prices, taken []float64 // by router

	// For the item in hand, by spot: where its row of profits starts, and the hops of the nearest copy at or above it.
	rows, nearest []int32
	profits       []float64
}

func newDual(d *demand, in stores) *dual {
	b := &dual{demand: d, stores: in, tail: len(d.items), rooms: in.rooms(), prices: make([]float64, in.Routers()), taken: make([]float64, in.Routers())}
	for i, it := range d.items {
		b.order = slices.AppendSeq(b.order, d.spotsOf(i))
		slices.SortFunc(b.order[it.firstSpot:], func(x, y int32) int { return cmp.Compare(d.spots[y].hops, d.spots[x].hops) })
	}
	return b
}

// profit is the most that one item can save, less the price of its copies. It adds times their room to taken.
// Along a route the savings add up: a copy saves each request that passes it the hops to the next copy above.
func (b *dual) profit(number int, times float64) (total float64) {
	first := b.items[number].firstSpot
	b.rows, b.nearest, b.profits = b.rows[:0], b.nearest[:0], b.profits[:0]
	for at := range b.spotsOf(number) {
		b.rows, b.nearest = append(b.rows, int32(len(b.profits))), append(b.nearest, 0)
		b.profits = append(b.profits, make([]float64, b.spots[at].hops+1)...)
	}
	// row[h] is the profit of all below a spot, if the nearest copy at or above that is h hops from the origin.
	choose := func(at, above int32) (profit float64, copies bool) {
		s, row := b.spots[at], b.profits[b.rows[at-first]:]
		with := float64(b.passing[at])*float64(s.hops-above) - b.prices[s.router]*float64(b.takes(s)) + row[s.hops]
		if with > row[above] && b.takes(s) <= b.rooms[s.router] {
			return with, true
		}
		return row[above], false
	}
	order := b.order[first:][:len(b.rows)]
	for _, at := range order {
		for above := range b.spots[at].hops {
			if profit, _ := choose(at, above); b.spots[at].up == none {
				total += profit
			} else {
				b.profits[b.rows[b.spots[at].up-first]+above] += profit
			}
		}
	}
	for _, at := range slices.Backward(order) {
		s := b.spots[at]
		if s.up != none {
			b.nearest[at-first] = b.nearest[s.up-first]
		}
		if _, copies := choose(at, b.nearest[at-first]); copies {
			b.nearest[at-first] = s.hops
			b.taken[s.router] += times * float64(b.takes(s))
		}
	}
	return total
}

// value is the bound at the present prices.
func (b *dual) value() (sum float64) {
	clear(b.taken)
	for router, room := range b.rooms {
		sum += b.prices[router] * float64(room)
	}
	for number := range b.tail {
		sum += b.profit(number, 1)
	}
	var most float64
	for number := b.tail; number < len(b.items); number++ {
		most = max(most, b.profit(number, b.rest))
	}
	return sum + most*b.rest
}

// least starts from what the greedy placement's last copies gained, and raises a price where more room is taken than there is.
func (b *dual) least(greedy *placement) float64 {
	var steps int64
	for at, s := range greedy.spots {
		if steps += int64(s.hops); greedy.placed[at] {
			above := none
			if s.up != none {
				above = int(greedy.copyAbove(s.up))
			}
			price := max(1, float64(greedy.worth(int32(at), int32(above)))) / float64(b.takes(s))
			b.prices[s.router] = min(cmp.Or(b.prices[s.router], price), price)
		}
	}
	for at, s := range b.spots {
		b.prices[s.router] = cmp.Or(b.prices[s.router], float64(b.passing[at])/float64(b.takes(s))) // greedy left it empty
	}
	bound, rounds := math.Inf(1), min(max(boundSteps/max(1, steps), minRounds), maxRounds)
	for round := range rounds {
		const firstStride, lastStride = 0.6, 0.02
		bound = min(bound, b.value())
		stride := firstStride * math.Pow(lastStride/firstStride, float64(round)/float64(rounds))
		for router, room := range b.rooms {
			b.prices[router] *= math.Exp(stride * min(b.taken[router]/float64(max(1, room))-1, 1))
		}
	}
	return bound
}

// bound is the share of the hops that no static placement can pass in the long run. It adds to the choice's demand.
func (r *rates) bound(greedy *choice) float64 {
	d, tail := greedy.head, len(greedy.head.items)
	rest := float64(r.catalog)*float64(r.chunks) - float64(tail)
	for origin := 0; rest > 0 && origin < len(r.plan.Origins); origin++ {
		r.add(d, item{origin: int32(origin), size: 1}, func(*workload.PopularityGroup) int64 { return greedy.ranks + 1 })
	}
	b := newDual(d, stores{r.plan})
	b.tail, b.rest = tail, rest
	return min(1, b.least(greedy.placement)/max(1, r.originHops()))
}

// originHops is what all requests would travel without caches, in the unit of passing.
func (r *rates) originHops() (sum float64) {
	const maxNamed = 1 << 16 // beyond these ranks, the origins have even shares
	var name []byte
	for i := range r.tastes {
		taste, hops, mean := &r.tastes[i], make([]float64, len(r.plan.Origins)), 0.0
		for origin := range hops {
			for _, consumer := range taste.Consumers {
				hops[origin] += float64(r.shares[consumer]) * float64(r.plan.OriginHops(r.plan.Consumers[consumer], &r.plan.Origins[origin]))
			}
			mean += hops[origin] / float64(len(hops))
		}
		left := 1.0
		for rank := int64(1); len(hops) > 1 && rank <= min(r.catalog, maxNamed); rank++ {
			name = strconv.AppendInt(name[:0], taste.Content(rank), 10)
			origin, _ := r.describe(name)
			sum, left = sum+taste.Share(rank)*hops[origin], left-taste.Share(rank)
		}
		sum += left * mean
	}
	return sum * topWeight / r.top * float64(r.chunks)
}
