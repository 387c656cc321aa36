package report

import (
	"cmp"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

type setting struct{ Name, Values string }

// settings lists the values that the study's runs had, but for those left empty.
func (s *study) settings() (chosen, defaults []setting) {
	runs := s.runs()
	add := func(name, preset string, value func(*results.Config) string) {
		const maxValues = 24
		values := distinct(runs, func(r *results.Run) string { return value(&r.Config) })
		switch entry := (setting{name, listed(values, maxValues, "; ")}); entry.Values {
		case "":
		case preset:
			defaults = append(defaults, entry)
		default:
			chosen = append(chosen, entry)
		}
	}
	// Routers are listed as the user chose them, or else as the topology or the trace did.
	routers := func(given, resolved []string) string {
		const maxIDs = 5
		return cmp.Or(listed(given, maxIDs, ", "), listed(resolved, maxIDs, ", "))
	}
	for i := range experiment.Options {
		switch o := &experiment.Options[i]; o.Name {
		case "topo":
			add(o.Name, "", func(c *results.Config) string { return cmp.Or(c.Resolved.Topo, c.Topo) })
		case "strategy":
			add(o.Name, "", func(c *results.Config) string { return cmp.Or(c.Resolved.Strategy, c.Strategy) })
		case "producers":
			add(o.Name, "", func(c *results.Config) string { return routers(c.Producers, c.Resolved.Producers) })
		case "gateways":
			add(o.Name, "", func(c *results.Config) string { return routers(c.Gateways, c.Resolved.Gateways) })
		case "consumers":
			add(o.Name, "", func(c *results.Config) string {
				if len(c.Resolved.Hosts) > 0 {
					return routers(c.Consumers, nil)
				}
				return routers(c.Consumers, c.Resolved.Consumers)
			})
		case "hosts":
			add(o.Name, "", func(c *results.Config) string { return routers(c.Hosts, c.Resolved.Hosts) })
		default:
			preset := output.When(!o.Defining, "%s", o.Default)
			add(o.Name, preset, func(c *results.Config) string { return o.Value(&c.Settings) })
		}
	}
	add("topo SHA-256", "", func(c *results.Config) string { return c.TopoSHA256 })
	add("trace SHA-256", "", func(c *results.Config) string { return c.TraceSHA256 })
	add("trace format SHA-256", "", func(c *results.Config) string { return c.TraceFormatSHA256 })
	add("placement SHA-256", "", func(c *results.Config) string { return c.PlacementSHA256 })
	return chosen, defaults
}
