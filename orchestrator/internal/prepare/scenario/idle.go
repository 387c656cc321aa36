package scenario

import (
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
)

// noEffect records that settings change nothing in this run, and tells a user who gave one.
func (s *Scenario) noEffect(why string, settings ...string) {
	for _, setting := range settings {
		if s.idle[setting] == "" && s.Chosen(setting) {
			s.note("--%s has no effect: %s", setting, why)
		}
		s.markIdle(why, setting)
	}
}

// markIdle is noEffect without the note, for settings that the other runs of a sweep are likely to use.
func (s *Scenario) markIdle(why string, settings ...string) {
	if s.idle == nil {
		s.idle = map[string]string{}
	}
	for _, setting := range settings {
		if s.idle[setting] == "" {
			s.idle[setting] = why
		}
	}
}

// findIdleSettings marks those that the strategy, the stores or the network leave nothing to decide.
func (s *Scenario) findIdleSettings() {
	if s.Options.Strategy.Name == "none" {
		s.markIdle("the strategy none caches nothing", "cache", "cache-total", "cache-share", "cache-node", "policy")
		s.markIdle("the strategy none caches nothing", "lifetime")
	}
	if slices.Max(s.Options.Capacities) == 0 {
		s.markIdle("no router has a cache", "policy", "cache-share", "lifetime")
	}
	setsBandwidth := func(c replay.TimedChange) bool { return c.Override.Bandwidth != nil }
	if !s.AlwaysShaped && !s.limitsBandwidth() && !slices.ContainsFunc(s.Changes, setsBandwidth) {
		s.noEffect("packets wait only for a link's bandwidth, and none is limited; add --bandwidth", "queue")
	}
	if len(s.Graph.Links) < len(s.Graph.Nodes) && s.Options.Replicas <= 1 {
		s.markIdle("the network is a tree, so there is only one route", "routing")
		s.noEffect("the network is a tree, so there is only one next hop", "forwarding")
	}
}

// CheckSweep refuses to vary a setting that has no effect in any run of its experiment: the
// rows would differ only in their labels.
func CheckSweep(all []*Scenario) error {
	type axis struct{ experiment, setting string }
	matters := map[axis]bool{}
	for _, s := range all {
		for _, swept := range s.swept {
			if s.idle[swept.Setting] == "" {
				matters[axis{s.Experiment, swept.Setting}] = true
			}
		}
	}
	for _, s := range all {
		for _, swept := range s.swept {
			if setting := swept.Setting; !matters[axis{s.Experiment, setting}] {
				const format = "a sweep over it has no effect: %s; give --%s one value"
				return s.SettingError(setting, fmt.Errorf(format, s.idle[setting], setting))
			}
		}
	}
	return nil
}
