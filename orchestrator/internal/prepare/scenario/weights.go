package scenario

import (
	"slices"

	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// noteUnusedWeights tells a user who chose no routing that the topology's weights would give other routes,
// as they do in the tool that the file comes from.
func (s *Scenario) noteUnusedWeights() {
	links := s.Graph.Links
	unequal := slices.ContainsFunc(links, func(l topology.Link) bool { return l.Weight != links[0].Weight })
	if !unequal || s.Options.Routing != plan.ByHops || s.Given("routing") {
		return
	}
	options := s.Options
	options.Strategy = strategy.Choice{}
	options.Routing = plan.ByWeight
	byHops, byWeight := s.routes(), s.plans.Plan(s.Graph, options)
	for i := range byHops.Origins {
		for _, consumer := range byHops.Consumers {
			const rounding = 1e-9
			if routeWeight(byHops, consumer, i) > routeWeight(byWeight, consumer, i)*(1+rounding) {
				s.note("routes take the fewest hops, but the topology's weights or metrics give others, as from %s; "+
					"--routing weight follows them", s.Graph.Nodes[consumer].ID)
				return
			}
		}
	}
}

func routeWeight(p *plan.Plan, consumer, origin int) (sum float64) {
	for _, port := range p.Path(consumer, &p.Origins[origin]) {
		sum += p.Links[port.Link].Weight
	}
	return sum
}
