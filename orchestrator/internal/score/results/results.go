// Package results is the saved form of what runs measured: results.json, the CSV files and their folder.
// The package measure fills it.
package results

import (
	"math"
	"strings"

	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// Format is the version of results.json. Fields may be added within a version, but none changes its meaning.
const Format = 1

// File is results.json.
type File struct {
	Format int    `json:"format"`
	Title  string `json:"title,omitempty"`
	// Partial says that runs of the sweep are missing, or were cut short.
	Partial     bool                 `json:"partial,omitempty"`
	Experiments []experiment.Heading `json:"experiments,omitempty"`
	Claims      []experiment.Claim   `json:"claims,omitempty"`
	// RankBy is the metric of the ranking, if one was asked for.
	RankBy string  `json:"rank_by,omitempty"`
	Shards *Shards `json:"shards,omitempty"`
	// Metrics describes those that its runs hold. Each summary has a key for those that it holds itself.
	Metrics []MetricInfo `json:"metrics,omitempty"`
	Runs    []*Run       `json:"runs"`
	// Superseded holds the runs that the experiment described once, and no longer does. They count nowhere.
	Superseded []*Run `json:"superseded,omitempty"`
	// SupersededIDs stands for them in the file of one run of an unfinished sweep.
	SupersededIDs []string `json:"superseded_ids,omitempty"`
}

// MetricInfo tells a reader of results.json how to show a metric.
type MetricInfo struct {
	Name   string           `json:"name"`
	Label  string           `json:"label"`
	Unit   metric.Unit      `json:"unit"`
	Better metric.Direction `json:"better"`
}

// Run is what one run measured.
type Run struct {
	// ID is equal for runs with equal settings and inputs.
	ID         string             `json:"id"`
	Experiment string             `json:"experiment,omitempty"`
	Point      []experiment.Swept `json:"point,omitempty"`
	// Partial says that the run ended early, and Error why.
	Partial bool   `json:"partial,omitempty"`
	Error   string `json:"error,omitempty"`
	// Notes say how to read its figures.
	Notes []string `json:"notes,omitempty"`
	// Faulty says that what ended it was a mistake in its strategy or policy. Such a run is in no mean.
	Faulty bool `json:"faulty,omitempty"`
	// Machine names the member of a swarm that made the run.
	Machine string `json:"machine,omitempty"`

	Config           Config         `json:"config"`
	Summary          metric.Summary `json:"summary"`
	Yardsticks       *Yardsticks    `json:"yardsticks,omitempty"`
	NoYardsticks     string         `json:"no_yardsticks,omitempty"` // why a whole run has none
	StrategyCounters []Counter      `json:"strategy_counters,omitempty"`
	Timing           Timing         `json:"timing"`
	Fidelity         Fidelity       `json:"fidelity"`
	Nodes            []Node         `json:"nodes"`
	Origins          []Origin       `json:"origins"`
	Links            []Link         `json:"links"`
	Timeline         []Point        `json:"timeline"`
	// DownloadPercentiles has the milliseconds within which 1%, 2% and so on of a paced run's downloads ended.
	DownloadPercentiles []float64 `json:"download_percentiles_ms,omitempty"`
}

// Percentiles is how many a distribution has.
const Percentiles = 100

// Ended counts what --requests does: packets, objects or videos.
func (r *Run) Ended() uint64 {
	switch {
	case r.Config.Video != "":
		return r.Summary.Count(metric.Videos)
	case r.Config.Transfer != "":
		return r.Summary.Count(metric.Downloads) + r.Summary.Count(metric.FailedDownloads)
	}
	return r.Summary.Count(metric.Requests)
}

// Label tells the run from the others of its sweep, but for the seed.
func (r *Run) Label() string { return experiment.Label(r.Experiment, r.Config.Strategy, r.Point) }

// Value returns a metric for tables, plots and verdicts. It is NaN if the run did not measure it, and for
// a time that was not paced, which is the machine's and not the network's.
func (r *Run) Value(m *metric.Metric) float64 {
	if m.Timed && !r.Config.Paced() {
		return math.NaN()
	}
	return r.Summary.Value(m)
}

// OnStandIn reports whether the run's network only stands in for one that a paper measured.
func (r *Run) OnStandIn() bool { return strings.Contains(r.Config.Resolved.Description, "stand-in") }

// Config is enough to run it again: saved as a file, it is an experiment.
type Config struct {
	experiment.Settings
	Quick           bool   `json:"quick,omitempty"`
	Version         string `json:"version"`
	TopoSHA256      string `json:"topo_sha256,omitempty"`
	TraceSHA256     string `json:"trace_sha256,omitempty"`
	PlacementSHA256 string `json:"placement_sha256,omitempty"`
	// TraceFormatSHA256 is of the file that describes the trace's format, if the user gave one.
	TraceFormatSHA256 string `json:"trace_format_sha256,omitempty"`
	// These are of the scripts' texts.
	StrategySHA256 string `json:"strategy_sha256,omitempty"`
	PolicySHA256   string `json:"policy_sha256,omitempty"`
	// Corrections name the mistakes of earlier releases that bear on such a run, or on its scheme alone,
	// and that it is free of.
	Corrections       []string `json:"corrections,omitempty"`
	SchemeCorrections []string `json:"scheme_corrections,omitempty"`
	Resolved          Resolved `json:"resolved"`
}

// Paced reports whether the requests were sent at their times, over links with their delay and loss.
func (c *Config) Paced() bool { return c.Replay == "paced" }

// Resolved is what the settings came to.
type Resolved struct {
	Topo        string   `json:"topo"` // with every parameter, as is Strategy
	Description string   `json:"description,omitempty"`
	Strategy    string   `json:"strategy"`
	Producers   []string `json:"producers"`
	Gateways    []string `json:"gateways"`
	Consumers   []string `json:"consumers"`
	Hosts       []string `json:"hosts,omitempty"` // those of the consumers that are a link behind their routers
	Timeout     string   `json:"timeout,omitempty"`
	// Processes is how many the routers were packed into, if they were.
	Processes int `json:"processes,omitempty"`
	// Oracle says that the strategy or the policy knew more than a router can.
	Oracle bool `json:"oracle,omitempty"`
}

// Yardsticks say what the same requests could have achieved.
type Yardsticks struct {
	// The ceiling has an infinite cache at every router, which keeps all that passes it.
	CeilingHitRatio float64 `json:"ceiling_hit_ratio"`
	// The static placements, one for hits and one for hops, are greedy, and not proven optima.
	StaticHitRatio     float64 `json:"static_hit_ratio"`
	StaticHopReduction float64 `json:"static_hop_reduction"`
	// BoundHopReduction is what no static placement on the routes can pass in the long run. Only steady demand has one.
	BoundHopReduction float64 `json:"bound_hop_reduction,omitempty"`
	// ByTrueRates says that they know only the popularity distribution. Otherwise they have hindsight of the requests.
	ByTrueRates bool `json:"by_true_rates,omitempty"`
}

// Counter is something that a strategy counts, summed over the routers.
type Counter struct {
	Name  string `json:"name"`
	Count uint64 `json:"count"`
}

// Timing is wall-clock seconds. Of runs that share a network, the first builds it and the last removes it.
type Timing struct {
	Setup    float64 `json:"setup_s"`
	Replay   float64 `json:"replay_s"`
	Teardown float64 `json:"teardown_s"`
}

// Node is one router of the topology.
type Node struct {
	ID       string    `json:"id"`
	Label    string    `json:"label,omitempty"`
	Position *Position `json:"position,omitempty"`
	Capacity int       `json:"capacity"`
	// CapacityBytes is the size of a store of bytes. Capacity is then in items of the mean size.
	CapacityBytes int64 `json:"capacity_bytes,omitempty"`
	forwarder.Counters
	forwarder.Levels
	// History has one value for each point of the timeline. Very large networks have none.
	History *History `json:"history,omitempty"`
}

// HitRatio is the share of the Interests that reached the router which its cache answered.
func (n *Node) HitRatio() float64 { return metric.Ratio(n.Hits, n.Interests) }

// Position is where the topology puts a router: longitude and latitude, if Geographic.
type Position struct {
	X          float64 `json:"x"`
	Y          float64 `json:"y"`
	Geographic bool    `json:"geographic,omitempty"`
}

// History is a router over time: its hits in each interval, and its levels at the interval's end.
type History struct {
	Hits    []uint64 `json:"hits"`
	Stored  []uint64 `json:"stored"`
	Pending []uint64 `json:"pit_size"`
	// StoredBytes is there for a store of bytes.
	StoredBytes []uint64 `json:"stored_bytes,omitempty"`
}

// Origin is a producer, or the node behind a gateway.
type Origin struct {
	ID      string `json:"id"`
	Gateway string `json:"gateway,omitempty"`
	Hits    uint64 `json:"origin_hits"`
	// These count its answers to fetches too.
	Served      uint64 `json:"served,omitempty"`
	ServedBytes uint64 `json:"served_bytes,omitempty"`
}

// Link is one link, both directions together. Those to origins behind gateways, and to hosts, come last.
type Link struct {
	A string `json:"a"`
	B string `json:"b"`
	link.Counters
	// Forth is the direction from A to B, and Back the other. A link has them if its bandwidth is limited,
	// or it lost a packet, in a paced run.
	Forth *Direction `json:"a_to_b,omitempty"`
	Back  *Direction `json:"b_to_a,omitempty"`
}

// Direction is what one end of a link was given to send. Lost and Dropped are among Packets.
type Direction struct {
	Packets uint64 `json:"packets"`
	Bytes   uint64 `json:"bytes"`
	Lost    uint64 `json:"lost"`
	Dropped uint64 `json:"queue_drops"`
	// Use is the share of the time for which it was sending. An unlimited bandwidth has none.
	Use *float64 `json:"use,omitempty"`
}

// Point is one interval of a run.
type Point struct {
	Time    float64        `json:"time_s"`       // experiment time at its end, since the warm-up
	SoFar   uint64         `json:"requests_end"` // requests that had ended by then
	Summary metric.Summary `json:"summary"`      // of this interval alone
}
