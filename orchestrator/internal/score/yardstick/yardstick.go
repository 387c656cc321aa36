// Package yardstick works out what a run's requests could have achieved: with infinite caches, and
// with a static placement. docs/report.md defines both.
package yardstick

import (
	"errors"
	"slices"
	"sync"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// limits bound the memory, to about 500 MB, and the time.
type limits struct {
	flows      int   // distinct pairs of an item and a consumer
	candidates int   // distinct pairs of an item and a router that its requests pass
	steps      int64 // links walked to judge each candidate once
}

var usualLimits = limits{flows: 2_000_000, candidates: 5_000_000, steps: 500_000_000}

// A sweep varies cache sizes and strategies fastest, so only the last demands are wanted again.
const keptDemands = 2

// measuring is a semaphore. It keeps a machine with many cores from holding as many demands at once.
var measuring = make(chan struct{}, 4)

var (
	errEvents   = errors.New("events change the network during the run, and the yardsticks assume fixed routes")
	errMoves    = errors.New("contents move between origins, and the yardsticks assume that each stays at one")
	errNextHops = errors.New("routers use several next hops, and the yardsticks assume one path for each request")
	errLifetime = errors.New("contents go stale, and the yardsticks assume that a copy lasts")
	errTransfer = errors.New("requests download many segments, and the yardsticks assume one item for each")
)

func applies(s *scenario.Scenario) error {
	switch {
	case len(s.Changes) > 0:
		return errEvents
	case s.Workload.MovesContents():
		return errMoves
	case s.Forwarding != "":
		return errNextHops
	case s.Options.Lifetime > 0:
		return errLifetime
	case s.Options.Transfer != nil:
		return errTransfer
	}
	return nil
}

// Cache shares the work among the runs of a sweep. The zero value is ready, and safe for concurrent use.
type Cache struct {
	mu         sync.Mutex
	yardsticks map[string]func() (*results.Yardsticks, error)
	demands    []keptDemand
}

type keptDemand struct {
	key   string
	tally func() (*demand, error)
}

// Measure returns the yardsticks of a scenario whose plan is p, or says why it has none. Runs with
// the same network, workload and cache sizes get one answer, worked out once.
func (c *Cache) Measure(s *scenario.Scenario, p *plan.Plan) (*results.Yardsticks, error) {
	if err := applies(s); err != nil {
		return nil, err
	}
	demandKey := s.Key(experiment.Routes | experiment.Demand)
	yardsticksKey := demandKey + s.Key(experiment.CacheSizes)
	c.mu.Lock()
	measure := c.yardsticks[yardsticksKey]
	if measure == nil {
		tally := c.demand(demandKey, s, p)
		// Once it has run, OnceValues lets go of the plan and the demand.
		measure = sync.OnceValues(func() (*results.Yardsticks, error) {
			measuring <- struct{}{}
			defer func() { <-measuring }()
			d, err := tally()
			if err != nil {
				return nil, err
			}
			return d.yardsticks(&s.Workload, p, usualLimits), nil
		})
		if c.yardsticks == nil {
			c.yardsticks = map[string]func() (*results.Yardsticks, error){}
		}
		c.yardsticks[yardsticksKey] = measure
	}
	c.mu.Unlock()
	return measure()
}

func (c *Cache) demand(key string, s *scenario.Scenario, p *plan.Plan) func() (*demand, error) {
	if at := slices.IndexFunc(c.demands, func(d keptDemand) bool { return d.key == key }); at >= 0 {
		return c.demands[at].tally
	}
	tally := sync.OnceValues(func() (*demand, error) { return tallyDemand(s, p, usualLimits) })
	c.demands = slices.Delete(c.demands, 0, max(0, len(c.demands)+1-keptDemands))
	c.demands = append(c.demands, keptDemand{key, tally})
	return tally
}

// yardsticks places by the true rates where there are some, and otherwise with hindsight.
func (d *demand) yardsticks(w *workload.Config, p *plan.Plan, limit limits) *results.Yardsticks {
	y := &results.Yardsticks{CeilingHitRatio: float64(d.ceilingHits) / float64(max(1, d.requests))}
	var gained [2]int64
	if w.Stationary() {
		gained, y.BoundHopReduction, y.ByTrueRates = d.gainsByRates(newRates(*w, p), limit)
	}
	if !y.ByTrueRates {
		gained = [2]int64{hits: d.place(stores{p}, hits).gained, hops: d.place(stores{p}, hops).gained}
	}
	y.StaticHitRatio = float64(gained[hits]) / float64(max(1, d.requests))
	y.StaticHopReduction = float64(gained[hops]) / float64(max(1, d.originHops))
	if y.ByTrueRates {
		// Chance can lift the greedy placement past the bound in a short run. What is higher than a bound is one too.
		y.BoundHopReduction = max(y.BoundHopReduction, y.StaticHopReduction)
	}
	return y
}

func (d *demand) gainsByRates(r *rates, limit limits) (gained [2]int64, bound float64, ok bool) {
	var chosen *choice
	for _, g := range []goal{hits, hops} {
		chosen = r.choose(g, limit)
		if chosen == nil {
			return gained, 0, false
		}
		gained[g] = d.gain(chosen)
	}
	return gained, r.bound(chosen), true
}
