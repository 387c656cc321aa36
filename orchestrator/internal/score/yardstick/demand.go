package yardstick

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/cespare/xxhash/v2"

	"github.com/cachenet/cachenet/internal/container/cpucache"
	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
)

const none = -1

// demand is a run's counted requests, without their order.
type demand struct {
	requests, originHops, ceilingHits int64
	items                             []item
	// The spots of one item form trees whose roots are the last routers before its origin.
	spots []spot
	// passing counts, by spot, the requests that a copy there would answer if there were no other:
	// all that pass it but the first, which brings the copy, unless the warm-up did.
	passing []int64
	// names, by item, are kept only for a placement that is to be saved.
	names []itemName
}

type itemName struct {
	content string
	chunk   int
}

// spot is a router that could cache an item, because requests for the item pass it.
type spot struct {
	router int32
	up     int32 // the next spot towards the origin
	hops   int32 // to the origin
	size   int32 // of the item
}

// ask is the requests of one consumer for one item.
type ask struct {
	counted  int64
	router   int32
	nextSame int32 // the item's next ask
	inWarmup bool
}

// item is a chunk of a content at one origin.
type item struct {
	key                               uint64
	origin, firstAsk, firstSpot, size int32
}

func itemKey(content []byte, chunk, origin int) uint64 {
	return combine(combine(xxhash.Sum64(content), chunk), origin)
}

// spotsOf yields the spots of the item with this number.
func (d *demand) spotsOf(number int) iter.Seq[int32] {
	end := int32(len(d.spots))
	if number+1 < len(d.items) {
		end = d.items[number+1].firstSpot
	}
	return func(yield func(int32) bool) {
		at := d.items[number].firstSpot
		for at < end && yield(at) {
			at++
		}
	}
}

// census counts requests as they stream by. Items are known by a 64-bit hash, as they are to routers.
type census struct {
	demand
	plan   *plan.Plan
	limits limits

	asks          []ask
	askAt, itemAt keymap.Map
	// latest is each router's newest spot, counting from 1.
	latest []int32
	warmed []bool // by spot
	steps  int64
	named  bool

	batch [32]keyed
	fetch cpucache.Batch
}

// keyed is a request with the key of its item.
type keyed struct {
	workload.Request
	key uint64
}

func tallyDemand(s *scenario.Scenario, p *plan.Plan, limits limits) (*demand, error) {
	return (&census{plan: p, limits: limits}).tally(s)
}

func (c *census) tally(s *scenario.Scenario) (*demand, error) {
	stream, err := workload.Open(s.Workload)
	if err != nil {
		return nil, err
	}
	defer func() { _ = stream.Close() }() // it was only read
	for number, total := int64(0), s.Warmup+s.Requests; number < total; {
		batch, err := c.read(stream, total-number)
		for i := range batch {
			c.count(&batch[i], number >= s.Warmup)
			number++
		}
		if len(c.asks) > c.limits.asks {
			return nil, fmt.Errorf("the requests hold more than %d distinct pairs of a content and a consumer", c.limits.asks)
		}
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
	}
	c.askAt, c.itemAt = keymap.Map{}, keymap.Map{}
	if err := c.findSpots(); err != nil {
		return nil, err
	}
	d := c.demand // a copy, which does not keep the census alive
	return &d, nil
}

// read returns a few requests, at most so many, and has their places in askAt fetched.
func (c *census) read(stream workload.Stream, most int64) (batch []keyed, err error) {
	var next workload.Request
	for batch = c.batch[:0]; int64(len(batch)) < min(most, int64(len(c.batch))); batch = batch[:len(batch)+1] {
		if err = stream.Next(&next); err != nil {
			break
		}
		r := &c.batch[len(batch)]
		content := append(r.Content[:0], next.Content...)
		r.Request, r.key = next, itemKey(content, next.Chunk, next.Origin)
		r.Content = content
		c.askAt.Warm(&c.fetch, combine(r.key, c.plan.Consumers[r.Consumer]), false)
	}
	c.fetch.Fetch()
	return batch, err
}

// combine mixes a small number into a hash.
func combine(hash uint64, number int) uint64 {
	hash = (hash ^ uint64(number)) * 0x9e3779b97f4a7c15
	return hash ^ hash>>32
}

func (c *census) count(r *keyed, counted bool) {
	router := c.plan.Consumers[r.Consumer]
	origin := &c.plan.Origins[r.Origin]
	if counted {
		c.requests, c.originHops = c.requests+1, c.originHops+int64(c.plan.OriginHops(router, origin))
	}
	if origin.Routes[router].Hops == 0 { // the origin answers its own consumers
		return
	}
	at, known := c.askAt.Get(combine(r.key, router))
	if !known {
		at = c.addAsk(r, router)
	}
	if counted {
		c.asks[at].counted++
	} else {
		c.asks[at].inWarmup = true
	}
}

func (c *census) addAsk(r *keyed, router int) int32 {
	number, known := c.itemAt.Get(r.key)
	if !known {
		number = int32(len(c.items))
		c.items = append(c.items, item{key: r.key, origin: int32(r.Origin), firstAsk: none, size: int32(cmp.Or(r.Size, c.plan.Payload))})
		if c.named {
			c.names = append(c.names, itemName{string(r.Content), r.Chunk})
		}
		c.itemAt.Insert(r.key, number)
	}
	at := int32(len(c.asks))
	c.asks = append(c.asks, ask{router: int32(router), nextSame: c.items[number].firstAsk})
	c.items[number].firstAsk = at
	c.askAt.Insert(combine(r.key, router), at)
	return at
}

func (c *census) findSpots() error {
	c.latest = make([]int32, len(c.plan.Nodes))
	for i := range c.items {
		it := &c.items[i]
		it.firstSpot = int32(len(c.spots))
		for at := it.firstAsk; at != none && len(c.spots) <= c.limits.spots; at = c.asks[at].nextSame {
			c.lay(&c.asks[at], it)
		}
		switch {
		case len(c.spots) > c.limits.spots:
			return fmt.Errorf("the requests' routes hold more than %d distinct pairs of a content and a router", c.limits.spots)
		case c.steps > c.limits.steps:
			return fmt.Errorf("the routes are so long that a placement would take more than %d steps", c.limits.steps)
		}
	}
	for at, s := range c.spots {
		if !c.warmed[at] {
			c.passing[at]--
		}
		// Two routes to an origin share a router exactly if they share their last.
		if s.up == none {
			c.ceilingHits += c.passing[at]
		}
	}
	return nil
}

// lay adds an ask to the spots on its route. Of two spots with the
// same requests, the one nearer to the consumers is made first, and so wins a tie.
func (c *census) lay(a *ask, it *item) {
	routes, first, below := c.plan.Origins[it.origin].Routes, it.firstSpot, int32(none)
	for router := int(a.router); routes[router].Hops > 0; router = c.plan.Nodes[router].Ports[routes[router].Face].Peer {
		if c.latest[router] <= first {
			c.spots = append(c.spots, spot{int32(router), none, int32(routes[router].Hops), it.size})
			c.passing, c.warmed = append(c.passing, 0), append(c.warmed, false)
			c.latest[router], c.steps = int32(len(c.spots)), c.steps+int64(routes[router].Hops)
		}
		here := c.latest[router] - 1
		c.passing[here], c.warmed[here] = c.passing[here]+a.counted, c.warmed[here] || a.inWarmup
		if below != none {
			c.spots[below].up = here
		}
		below = here
	}
}
