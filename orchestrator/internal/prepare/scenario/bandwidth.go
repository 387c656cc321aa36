package scenario

import (
	"math"
	"slices"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

const (
	// About what a Data's name, signature and frame add to its payload, in bytes.
	frameOverhead = 120
	// The default rate leaves links this busy at most, so that bursts fit in their queues.
	comfortableLoad = 0.7
)

// fitToLinks lowers the default rate to what a topology's slow links carry. Of a rate or bandwidth
// that the user chose, it only warns: congestion may be the experiment.
func (s *Scenario) fitToLinks() {
	if t := s.Workload.Trace; !s.limitsBandwidth() || t != nil && t.Timed {
		return
	}
	full, rate := s.fullRate()/s.Speed, s.Workload.TotalRate()
	if rate <= comfortableLoad*full {
		return
	}
	step := math.Pow(10, math.Floor(math.Log10(comfortableLoad*full))-1)
	fitting := math.Floor(comfortableLoad*full/step) * step
	switch {
	case !s.Given("rate") && s.Workload.ConsumerRates == nil && s.Bandwidth == "" && fitting >= 1:
		s.Rate = math.Floor(fitting)
		s.Workload.Rate = s.Rate
		s.note("the rate is lowered to %g requests a second, to suit the links' bandwidth; --rate overrides that", s.Rate)
	case rate > full && s.Warmup+s.Requests > 1:
		s.note("without cache hits the links' bandwidth carries %.3g requests a second, so expect queues and losses; --rate %.2g or --bandwidth 0 avoids them", full, fitting)
	}
}

func (s *Scenario) limitsBandwidth() bool {
	hasBandwidth := func(l topology.Link) bool { return l.Bandwidth > 0 || l.Asymmetric() && l.Back.Bandwidth > 0 }
	if chosen := s.Options.Override.Bandwidth; chosen != nil {
		return s.Mode.Paced() && *chosen > 0
	}
	return s.Mode.Paced() && slices.ContainsFunc(s.Graph.Links, hasBandwidth)
}

// noteLargeObjects warns that the time to fetch a large object is not modelled.
func (s *Scenario) noteLargeObjects() {
	if mean := s.meanSize(); s.limitsBandwidth() && mean > content.MaxPayload && s.Options.Transfer == nil {
		s.note("contents have %s on average, but only the first %d bytes of each travel, so the latency is one packet's and not a download's; --transfer cubic downloads each whole",
			input.FormatBytes(int64(mean)), content.MaxPayload)
	}
}

// fullRate is the rate of requests that fills the first link, if the origins answer them all.
func (s *Scenario) fullRate() float64 {
	p := s.routes()
	shares := make([][2]float64, len(p.Links)) // of all requests, those that leave A and those that leave B
	for i, consumer := range p.Consumers {
		share := 1 / float64(len(p.Consumers))
		if rates := s.Workload.ConsumerRates; len(rates) > 0 {
			share = rates[i] / s.Workload.TotalRate()
		}
		for _, origin := range p.Origins {
			for node, port := range p.Path(consumer, &origin) {
				direction := 0
				if p.Links[port.Link].B == node {
					direction = 1
				}
				shares[port.Link][direction] += share / float64(len(p.Origins))
			}
		}
	}
	full, payload := math.Inf(1), float64(s.Payload)
	if s.Workload.Sizes != nil {
		payload = min(s.Workload.Sizes.Mean(), content.MaxPayload)
	}
	packets := 1.0
	if t := s.Options.Transfer; t != nil {
		payload = s.transferredBytes()
		packets = math.Ceil(payload / float64(t.Segment))
	}
	bytes := payload + packets*frameOverhead
	for i, l := range p.Links {
		for end, node := range [2]int{l.A, l.B} {
			out, in := l.ShapesAt(node)
			if in.Bandwidth > 0 {
				full = min(full, in.Bandwidth/(8*bytes*shares[i][end]))
			}
			if out.Bandwidth > 0 { // a narrow way up fills with Interests
				full = min(full, out.Bandwidth/(8*plan.InterestBytes*packets*shares[i][end]))
			}
		}
	}
	return full
}
