package yardstick

import (
	"cmp"
	"slices"

	table "github.com/cachenet/cachenet/orchestrator/internal/define/placement"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
)

// Copies lists the static placement of a scenario's yardsticks: the one for the most hits, or else for the fewest hops.
func Copies(s *scenario.Scenario, forHits bool) (copies []table.Copy, hindsight bool, err error) {
	if err := applies(s); err != nil {
		return nil, false, err
	}
	p, g := s.Plan(), hops
	if forHits {
		g = hits
	}
	var chosen *choice
	if s.Workload.Stationary() {
		r := newRates(s.Workload, p)
		r.named = true
		chosen = r.choose(g, usualLimits)
	}
	hindsight = chosen == nil
	if hindsight {
		d, err := (&demandCounter{plan: p, limits: usualLimits, named: true}).tally(s)
		if err != nil {
			return nil, false, err
		}
		chosen = &choice{placement: d.place(stores{p}, g), head: d}
	}
	for i, name := range chosen.head.names {
		for at := range chosen.head.candidatesOf(i) {
			if chosen.placed[at] {
				router := p.Nodes[chosen.candidates[at].router].ID
				copies = append(copies, table.Copy{Router: router, Content: name.content, Chunk: name.chunk})
			}
		}
	}
	slices.SortStableFunc(copies, func(a, b table.Copy) int { return cmp.Compare(a.Router, b.Router) })
	return copies, hindsight, nil
}
