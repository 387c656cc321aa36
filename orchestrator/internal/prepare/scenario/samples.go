package scenario

import "time"

const (
	// Waking more routers than this for their counters holds requests up for longer than a paced run allows.
	maxRoutersSampledFreely = 300
	// With this long between samples for each router, under one request in a hundred is held up.
	sampleSpacing = 15 * time.Millisecond
)

// thinSamples keeps the default timeline from disturbing a large paced emulation.
func (s *Scenario) thinSamples() {
	routers := len(s.Graph.Nodes)
	if s.Given("samples") || !s.Capabilities().Real || !s.Mode.Paced() || routers <= maxRoutersSampledFreely {
		return
	}
	if fitting := max(1, int64(s.countedSpan()/(time.Duration(routers)*sampleSpacing))); fitting < s.Samples {
		s.Samples = fitting
		s.note("--samples is lowered to %d, since asking %d routers for their counters delays requests", fitting, routers)
	}
}
