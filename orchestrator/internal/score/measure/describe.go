package measure

import (
	"crypto/sha256"
	"encoding/hex"

	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// Describe returns the run of a scenario, with nothing measured yet.
func Describe(s *scenario.Scenario) *results.Run {
	g, o := s.Graph, &s.Options
	config := results.Config{
		Settings:        s.Settings,
		Quick:           s.Quick,
		Version:         version.Version,
		TopoSHA256:      g.SHA256,
		PlacementSHA256: s.PlacementSHA256,
		StrategySHA256:  hashScript(s.StrategyScript),
		PolicySHA256:    hashScript(s.PolicyScript),
		Resolved: results.Resolved{
			Topo:        g.Name,
			Description: g.Description,
			Strategy:    o.Strategy.String(),
			Producers:   g.IDs(o.Producers),
			Gateways:    g.IDs(o.Gateways),
			Consumers:   g.IDs(o.Consumers),
			Hosts:       g.IDs(o.Hosts),
			Processes:   s.Limits.Pack,
			Oracle:      o.Strategy.Oracle || s.Offline(),
		},
	}
	if trace := s.Workload.Trace; trace != nil {
		config.TraceSHA256 = trace.SHA256
		config.TraceFormatSHA256 = trace.FormatSHA256
	}
	var changedBy []string
	for _, c := range s.Corrections {
		if c.OfScheme {
			config.SchemeCorrections = append(config.SchemeCorrections, c.Name)
		} else {
			config.Corrections = append(config.Corrections, c.Name)
		}
		if c.Changes {
			changedBy = append(changedBy, c.Name)
		}
	}
	return results.NewRun(s.Experiment, s.Point, config, changedBy)
}

func hashScript(text string) string {
	if text == "" {
		return ""
	}
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:])
}
