package topology

import (
	"cmp"
	"math"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

// Summary is the size and shape of a topology.
type Summary struct {
	Name        string `json:"name"`
	Description string `json:"description"`
	SHA256      string `json:"sha256,omitempty"`
	Nodes       int    `json:"nodes"`
	Links       int    `json:"links"`
	Degree      Spread `json:"degree"`
	DelayMS     Spread `json:"delay_ms"`
	// BandwidthMbps and Queue are of the links that have one. Like DelayMS, they count both directions.
	BandwidthMbps   *Spread `json:"bandwidth_mbps,omitempty"`
	Queue           *Spread `json:"queue_packets,omitempty"`
	AsymmetricLinks int     `json:"asymmetric_links,omitempty"`
	// Diameter and MeanPath are in hops. If PathsEstimated, the diameter is a lower bound.
	Diameter         int       `json:"diameter"`
	MeanPath         float64   `json:"mean_path"`
	PathsEstimated   bool      `json:"paths_estimated"`
	Producers        []string  `json:"producers"`
	Gateways         []string  `json:"gateways"`
	Consumers        []string  `json:"consumers"`
	Hosts            []string  `json:"hosts"`
	Central          []Central `json:"central"`
	CentralEstimated bool      `json:"central_estimated"`
	Sampled          int       `json:"sampled,omitempty"` // how many routers an estimate is made from
	Notes            []string  `json:"notes"`
}

// Spread describes a list of numbers.
type Spread struct {
	Min    float64 `json:"min"`
	Median float64 `json:"median"`
	Mean   float64 `json:"mean"`
	Max    float64 `json:"max"`
}

// Central is one of the routers of highest betweenness.
type Central struct {
	ID          string  `json:"id"`
	Label       string  `json:"label,omitempty"`
	Degree      int     `json:"degree"`
	Betweenness float64 `json:"betweenness"`
}

// Summarise describes g within seconds, by sampling where the graph is too large to follow every path.
func Summarise(g *Graph) Summary {
	const exactSteps, sampledSteps, minSources = 3e8, 6e7, 8
	sources := len(g.Nodes)
	if steps := float64(len(g.Nodes) + 2*len(g.Links)); steps*float64(sources) > exactSteps {
		sources = max(minSources, int(sampledSteps/steps))
	}
	degrees := make([]float64, len(g.Nodes))
	for node := range degrees {
		degrees[node] = float64(g.Degree(node))
	}
	paths := g.EstimatePaths(sources)
	scores, exact := g.EstimateBetweenness(sources)
	s := Summary{
		Name:             g.Name,
		Description:      g.Description,
		SHA256:           g.SHA256,
		Nodes:            len(g.Nodes),
		Links:            len(g.Links),
		Degree:           spreadOf(degrees),
		Diameter:         paths.Diameter,
		MeanPath:         paths.Mean,
		PathsEstimated:   !paths.Exact,
		Producers:        g.IDs(g.Producers),
		Gateways:         g.IDs(g.Gateways),
		Consumers:        g.IDs(g.Consumers),
		Hosts:            g.IDs(g.Hosts),
		Central:          topCentral(g, scores),
		CentralEstimated: !exact,
		Notes:            append([]string{}, g.Notes...),
	}
	s.describeLinks(g.Links)
	if !paths.Exact {
		s.Sampled = sources
	}
	return s
}

func (s *Summary) describeLinks(links []Link) {
	var delays, bandwidths, queues []float64
	s.AsymmetricLinks = graph.AsymmetricLinks(links)
	for _, link := range links {
		forth, back := link.Directions()
		directions := []Link{forth, back}
		if s.AsymmetricLinks == 0 {
			directions = directions[:1]
		}
		for _, l := range directions {
			delays = append(delays, float64(l.Delay)/1e6)
			if l.Bandwidth > 0 {
				bandwidths = append(bandwidths, l.Bandwidth/1e6)
			}
			if l.Queue > 0 {
				queues = append(queues, float64(l.Queue))
			}
		}
	}
	s.DelayMS = spreadOf(delays)
	if bandwidths != nil {
		s.BandwidthMbps = new(spreadOf(bandwidths))
	}
	if queues != nil {
		s.Queue = new(spreadOf(queues))
	}
}

func spreadOf(values []float64) Spread {
	slices.Sort(values)
	var sum float64
	for _, value := range values {
		sum += value
	}
	n := len(values)
	return Spread{values[0], (values[(n-1)/2] + values[n/2]) / 2, sum / float64(n), values[n-1]}
}

func topCentral(g *Graph, scores []float64) []Central {
	const shown = 5
	all := make([]Central, len(g.Nodes))
	for i, node := range g.Nodes {
		score := math.Round(scores[i]*1e6) / 1e6 // rounded, so that equal routers tie
		all[i] = Central{node.ID, node.Label, g.Degree(i), score}
	}
	slices.SortStableFunc(all, func(a, b Central) int { return cmp.Compare(b.Betweenness, a.Betweenness) })
	return slices.Clone(all[:min(shown, len(all))])
}
