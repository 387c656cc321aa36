package yardstick

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/cachenet/cachenet/internal/container/cpucache"
	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
)

// demandCounter counts requests as they stream by. Items are known by a 64-bit hash, as they are to routers.
type demandCounter struct {
	demand
	plan   *plan.Plan
	limits limits

	flows          []flow
	flowAt, itemAt keymap.Map
	// latest is each router's newest candidate, counting from 1.
	latest []int32
	warmed []bool // by candidate
	steps  int64
	named  bool

	batch [32]keyedRequest
	fetch cpucache.Batch
}

// keyedRequest is a request with the key of its item.
type keyedRequest struct {
	workload.Request
	key uint64
}

func tallyDemand(s *scenario.Scenario, p *plan.Plan, limits limits) (*demand, error) {
	return (&demandCounter{plan: p, limits: limits}).tally(s)
}

func (c *demandCounter) tally(s *scenario.Scenario) (*demand, error) {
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
		if len(c.flows) > c.limits.flows {
			return nil, fmt.Errorf("the requests hold more than %d distinct pairs of a content and a consumer",
				c.limits.flows)
		}
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
	}
	c.flowAt, c.itemAt = keymap.Map{}, keymap.Map{}
	if err := c.findCandidates(); err != nil {
		return nil, err
	}
	d := c.demand // a copy, which does not keep the counter alive
	return &d, nil
}

// read returns a batch of at most limit requests, and prefetches their slots in flowAt.
func (c *demandCounter) read(stream workload.Stream, limit int64) (batch []keyedRequest, err error) {
	var next workload.Request
	for batch = c.batch[:0]; int64(len(batch)) < min(limit, int64(len(c.batch))); batch = batch[:len(batch)+1] {
		if err = stream.Next(&next); err != nil {
			break
		}
		r := &c.batch[len(batch)]
		content := append(r.Content[:0], next.Content...)
		r.Request, r.key = next, itemKey(content, next.Chunk, next.Origin)
		r.Content = content
		c.flowAt.Warm(&c.fetch, combine(r.key, c.plan.Consumers[r.Consumer]), false)
	}
	c.fetch.Fetch()
	return batch, err
}

// combine mixes a small number into a hash.
func combine(hash uint64, number int) uint64 {
	hash = (hash ^ uint64(number)) * 0x9e3779b97f4a7c15
	return hash ^ hash>>32
}

func (c *demandCounter) count(r *keyedRequest, counted bool) {
	router := c.plan.Consumers[r.Consumer]
	origin := &c.plan.Origins[r.Origin]
	if counted {
		c.requests++
		c.originHops += int64(c.plan.OriginHops(router, origin))
	}
	if origin.Routes[router].Hops == 0 { // the origin answers its own consumers
		return
	}
	at, known := c.flowAt.Get(combine(r.key, router))
	if !known {
		at = c.addFlow(r, router)
	}
	if counted {
		c.flows[at].counted++
	} else {
		c.flows[at].inWarmup = true
	}
}

func (c *demandCounter) addFlow(r *keyedRequest, router int) int32 {
	number, known := c.itemAt.Get(r.key)
	if !known {
		number = int32(len(c.items))
		c.items = append(c.items, item{
			key: r.key, origin: int32(r.Origin), firstFlow: none, size: int32(cmp.Or(r.Size, c.plan.Payload)),
		})
		if c.named {
			c.names = append(c.names, itemName{string(r.Content), r.Chunk})
		}
		c.itemAt.Insert(r.key, number)
	}
	at := int32(len(c.flows))
	c.flows = append(c.flows, flow{router: int32(router), next: c.items[number].firstFlow})
	c.items[number].firstFlow = at
	c.flowAt.Insert(combine(r.key, router), at)
	return at
}

func (c *demandCounter) findCandidates() error {
	c.latest = make([]int32, len(c.plan.Nodes))
	for i := range c.items {
		it := &c.items[i]
		it.firstCandidate = int32(len(c.candidates))
		for at := it.firstFlow; at != none && len(c.candidates) <= c.limits.candidates; at = c.flows[at].next {
			c.addRoute(&c.flows[at], it)
		}
		switch {
		case len(c.candidates) > c.limits.candidates:
			return fmt.Errorf("the requests' routes hold more than %d distinct pairs of a content and a router",
				c.limits.candidates)
		case c.steps > c.limits.steps:
			return fmt.Errorf("the routes are so long that a placement would take more than %d steps", c.limits.steps)
		}
	}
	for at, s := range c.candidates {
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

// addRoute adds a flow to the candidates on its route. Of two candidates with the
// same requests, the one nearer to the consumers is made first, and so wins a tie.
func (c *demandCounter) addRoute(f *flow, it *item) {
	origin := &c.plan.Origins[it.origin]
	routes, first, below := origin.Routes, it.firstCandidate, int32(none)
	for router := range c.plan.Path(int(f.router), origin) {
		if c.latest[router] <= first {
			c.candidates = append(c.candidates, candidate{int32(router), none, int32(routes[router].Hops), it.size})
			c.passing = append(c.passing, 0)
			c.warmed = append(c.warmed, false)
			c.latest[router] = int32(len(c.candidates))
			c.steps += int64(routes[router].Hops)
		}
		here := c.latest[router] - 1
		c.passing[here] += f.counted
		c.warmed[here] = c.warmed[here] || f.inWarmup
		if below != none {
			c.candidates[below].up = here
		}
		below = here
	}
}
