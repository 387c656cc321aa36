package scenario

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// alwaysResolved are the settings that are worth a look even at their defaults.
var alwaysResolved = []string{"topo", "catalog", "alpha", "requests", "warmup", "rate", "replay", "cache", "policy", "strategy"}

// Resolved says what the settings that matter came to, with their units.
func (s *Scenario) Resolved() (all []experiment.Swept) {
	for i := range experiment.Options {
		o := &experiment.Options[i]
		if value := o.Value(&s.Settings); value != "" && s.idle[o.Name] == "" && (s.Chosen(o.Name) || slices.Contains(alwaysResolved, o.Name)) {
			all = append(all, experiment.Swept{Setting: o.Name, Value: s.resolve(o.Name, value)})
		}
	}
	return all
}

func (s *Scenario) resolve(setting, value string) string {
	number := func(x float64) string { return strconv.FormatFloat(x, 'g', 10, 64) }
	switch o := &s.Options; setting {
	case "topo":
		return s.Graph.Name
	case "strategy":
		return o.Strategy.String()
	case "delay":
		return o.Reshape.Delay.String()
	case "origin-delay":
		return o.OriginDelay.String()
	case "loss":
		return number(100**o.Reshape.Loss) + "%"
	case "bandwidth":
		if *o.Reshape.Bandwidth == 0 {
			return "unlimited"
		}
		return number(*o.Reshape.Bandwidth/1e6) + " Mbit/s"
	case "rate", "consumer-rate":
		return number(s.Workload.TotalRate()) + " requests a second in all"
	case "cache", "cache-total":
		if o.Bytes != nil {
			sizes := slices.Compact([]string{input.FormatBytes(slices.Min(o.Bytes)), input.FormatBytes(slices.Max(o.Bytes))})
			return strings.Join(sizes, " to ") + " a router, for items of " + input.FormatBytes(int64(o.MeanSize)) + " on average"
		}
		least, most := slices.Min(o.Capacities), slices.Max(o.Capacities)
		if least < most {
			return fmt.Sprintf("%d to %d items a router", least, most)
		}
		return fmt.Sprintf("%d items a router", most)
	}
	return value
}
