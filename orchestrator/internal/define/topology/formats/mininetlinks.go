package formats

import (
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

// mininetFields are in Mininet's units. A bare delay goes to tc, which takes microseconds.
var mininetFields = map[string]field{
	"delay": {quantity: delay, unit: "us", customary: true},
	"bw":    {quantity: bandwidth, unit: "Mbps", customary: true},
	"loss":  {quantity: loss, unit: "%"},
}

// setMininet applies one of the options of Mininet's links.
func (s *source) setMininet(link *graph.Link, key, value string) error {
	f, known := mininetFields[strings.ToLower(key)]
	if named, ok := fieldNamed(key); ok && named.quantity == queue && value != "" {
		return s.set(link, named, value)
	}
	if !known {
		s.ignore(ofLinks, key)
		return nil
	}
	return s.set(link, f, value)
}

// setLinkOption is setMininet for the tools that add a weight to those options.
func (s *source) setLinkOption(link *graph.Link, key, value string) error {
	if key == "weight" {
		return s.set(link, field{quantity: weight}, value)
	}
	return s.setMininet(link, key, value)
}
