package scenario

import (
	"fmt"
	"strconv"

	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

func (s *Scenario) replicate() error {
	o := &s.Options
	origins := len(o.Producers) + len(o.Gateways)
	o.Replicas, _ = strconv.Atoi(s.Replicas) // 0 at the default
	if s.Replicas == experiment.AllReplicas {
		o.Replicas = origins
	}
	if o.Replicas > origins {
		const format = "there cannot be %d replicas at %s; give fewer, or name more --producers or --gateways"
		return s.SettingError("replicas", fmt.Errorf(format, o.Replicas, output.Counted(origins, "origin")))
	}
	if origins == 1 {
		s.noEffect("there is only one origin; name more --producers or --gateways", "replicas")
	}
	return nil
}

func (s *Scenario) chooseForwarding() error {
	o := &s.Options
	o.Forwarding = forwarder.Forwarding(s.Forwarding)
	const ownPaths = strategy.NeedsToward | strategy.NeedsClusters | strategy.NeedsTree
	if o.Forwarding == forwarder.Multicast && o.Strategy.Needs&ownPaths != 0 && o.StrategyScript == nil {
		const format = "%s sends each Interest on one path of its own choosing, which multicast cannot copy; " +
			"use best-route or balance"
		return s.SettingError("forwarding", fmt.Errorf(format, o.Strategy.Name))
	}
	if o.SendsCopies() && !o.Paced && s.Capabilities().Real {
		s.note("the copies of an Interest race, and on links that take no time the machine picks the winner, " +
			"so counters may differ between runs; --replay paced lets the links' delays decide")
	}
	return nil
}
