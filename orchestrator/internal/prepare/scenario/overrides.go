package scenario

import (
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
)

// WithOverrides prepares another workload for the network of s, whose file may be gone by now.
// run is what s was prepared from.
func (s *Scenario) WithOverrides(run experiment.Run, overrides []experiment.Override) (*Scenario, error) {
	run.Producers, run.Gateways = s.Graph.IDs(s.Options.Producers), s.Graph.IDs(s.Options.Gateways)
	if len(run.Consumers) > 0 {
		run.Consumers = s.Graph.IDs(s.Options.OwnConsumers()) // another seed must not draw others
	}
	if len(run.Hosts) > 0 {
		run.Hosts = s.Graph.IDs(s.Options.Hosts)
	}
	run.Strategy = s.Strategy
	run.StrategyScript = s.StrategyScript
	run.PolicyScript = s.PolicyScript
	run, err := run.With(overrides)
	if err != nil {
		return nil, err
	}
	in := Inputs{graphs: map[graphKey]*topology.Graph{{run.Topo, -1}: s.Graph}}
	return in.Prepare(run)
}

// FindRouters reads ids separated by commas.
func (s *Scenario) FindRouters(list string) ([]int, error) { return s.findAll(list) }
