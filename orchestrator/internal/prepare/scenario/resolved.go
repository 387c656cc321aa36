package scenario

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// Resolved says what the settings that matter came to, with their units.
func (s *Scenario) Resolved() (all []experiment.Swept) {
	for i := range experiment.Options {
		o := &experiment.Options[i]
		matters := o.Value(&s.Settings) != "" && s.idle[o.Name] == ""
		if matters && (o.Defining || s.Chosen(o.Name)) {
			all = append(all, experiment.Swept{Setting: o.Name, Value: s.resolve(o)})
		}
	}
	return all
}

// resolve adds to what a setting says of itself where its meaning depends on the topology or on other settings.
func (s *Scenario) resolve(o *experiment.Option) string {
	switch o.Name {
	case "topo":
		return s.Graph.Name
	case "strategy":
		return s.Options.Strategy.String()
	case "rate", "consumer-rate":
		return experiment.FormatAmount(s.Workload.TotalRate()) + " requests a second in all"
	case "cache", "cache-total":
		return s.describeStores()
	}
	return o.Describe(&s.Settings)
}

func (s *Scenario) describeStores() string {
	o := &s.Options
	span := func(smallest, largest string) string {
		return strings.Join(slices.Compact([]string{smallest, largest}), " to ")
	}
	if o.Bytes == nil {
		return span(strconv.Itoa(slices.Min(o.Capacities)), strconv.Itoa(slices.Max(o.Capacities))) + " items a router"
	}
	sizes := span(input.FormatBytes(slices.Min(o.Bytes)), input.FormatBytes(slices.Max(o.Bytes)))
	return sizes + " a router, for items of " + input.FormatBytes(int64(o.MeanSize)) + " on average"
}
