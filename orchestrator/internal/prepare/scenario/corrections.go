package scenario

import "strings"

// Correction names a mistake of an earlier release that applies to this kind of run, and is now fixed.
// Runs with and without it are never averaged.
type Correction struct {
	Name string
	// Changes says that this very run may come out otherwise, so that it needs a new id. That can depend on the seed.
	// Whether a scenario has the correction at all must not, or its seeds would fall into two groups.
	Changes bool
	// OfScheme says that it concerns only the strategy, whose runs are still compared with those of the others.
	OfScheme bool
}

// The corrections, by the names that results keep. docs/results.md describes each.
const (
	clientsBySeed = "clients-by-seed"
	fetchedSizes  = "fetched-sizes"
	movedContents = "moved-contents"
	outageHops    = "outage-hops"
	producerShare = "producer-share"
	resizedCopies = "resized-copies"
	tideByTraffic = "tide-by-traffic"
)

func (s *Scenario) correct(name string, changes bool) {
	s.Corrections = append(s.Corrections, Correction{Name: name, Changes: changes})
}

// correctFetches marks a scheme whose fetches used to get the default size from the origin, in stores of items.
func (s *Scenario) correctFetches() {
	fetches := s.Options.Strategy.Name == "mpc" || strings.Contains(s.StrategyScript, ".fetch")
	if s.hasSizes() && fetches && s.Options.Bytes == nil {
		s.Corrections = append(s.Corrections, Correction{Name: fetchedSizes, Changes: true, OfScheme: true})
	}
}

// correctTide sets today's tide apart from the first release's, which was another scheme under the same name.
func (s *Scenario) correctTide() {
	if s.Options.Strategy.Name == "tide" {
		s.Corrections = append(s.Corrections, Correction{Name: tideByTraffic, Changes: true, OfScheme: true})
	}
}

func (s *Scenario) correctTrace() {
	t := s.Workload.Trace
	for _, name := range t.Corrections {
		s.correct(name, true)
	}
	if t.Resized > 0 {
		s.correct(resizedCopies, true)
	}
	if s.Workload.MovesContents() {
		s.correct(movedContents, true)
	}
	if t.HasClients {
		s.correct(clientsBySeed, s.Workload.DealsClientsAnew())
	}
}
