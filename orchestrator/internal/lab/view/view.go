// Package view is the results of a lab's commands, as JSON and as text.
package view

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// State is the condition of a lab.
type State string

// The states.
const (
	Starting State = "starting"
	Up       State = "up"
	Broken   State = "broken" // a router died or froze, or a script ran away
	Dead     State = "dead"   // its process was killed
	Down     State = "down"
)

// Lab describes a lab.
type Lab struct {
	Name        string       `json:"name"`
	State       State        `json:"state"`
	Error       string       `json:"error,omitempty"`
	PID         int          `json:"pid,omitempty"`
	Started     time.Time    `json:"started"`
	Topo        string       `json:"topo"`
	Description string       `json:"description"`
	Runtime     string       `json:"runtime"`
	Strategy    string       `json:"strategy"`
	Policy      string       `json:"policy"`
	Routers     int          `json:"routers"`
	Links       int          `json:"links"`
	Attachments []Attachment `json:"cni,omitempty"`
}

// Attachment is a router's place on a CNI network.
type Attachment struct {
	Node      string   `json:"node"`
	Addresses []string `json:"addresses"`      // where the router listens
	IPv6      []string `json:"ipv6,omitempty"` // where it does not: its socket is for IPv4
}

// Network is every node and link at one moment.
type Network struct {
	Lab       Lab    `json:"lab"`
	Replaying bool   `json:"replaying"`
	Nodes     []Node `json:"nodes"`
	Links     []Link `json:"links"`
	// Outdated warns of code that has changed since the lab loaded it.
	Outdated []string `json:"outdated,omitempty"`
	// Latest is the last request that anyone made with get.
	Latest *Story `json:"latest,omitempty"`
}

// Node is a router, or the origin behind a gateway.
type Node struct {
	ID       string `json:"id"`
	Label    string `json:"label,omitempty"`
	Origin   bool   `json:"origin"`
	Consumer bool   `json:"consumer"`
	Gateway  string `json:"gateway,omitempty"` // of an origin: the router that it is behind
	Host     string `json:"host,omitempty"`    // of an access router: the consumer that is one link behind it
	PID      int    `json:"pid"`               // 0 for a simulated router
	Stopped  bool   `json:"stopped"`
	Capacity int    `json:"capacity"`
	// CapacityBytes is the size of a store of bytes. Capacity is then in items of the mean size.
	CapacityBytes int64   `json:"capacity_bytes,omitempty"`
	HitRatio      float64 `json:"hit_ratio"` // of its look-ups
	forwarder.Counters
	forwarder.Levels
}

// Link is a link, with what it has carried in both directions.
type Link struct {
	A     string `json:"a"`
	B     string `json:"b"`
	Down  bool   `json:"down"`
	Shape        // from A to B
	Back  *Shape `json:"back,omitempty"` // from B to A, if that differs
	link.Counters
}

// Shape is one direction of a link.
type Shape struct {
	Delay     float64 `json:"delay_ms"`
	Loss      float64 `json:"loss"`
	Bandwidth float64 `json:"bandwidth_bps"` // 0 is unlimited
	Queue     int     `json:"queue_packets,omitempty"`
}

// ShapeOf converts a direction of the link model.
func ShapeOf(s link.Shape) Shape {
	return Shape{Delay: Milliseconds(s.Delay), Loss: s.Loss, Bandwidth: s.Bandwidth, Queue: s.Queue}
}

// Router is one node's tables.
type Router struct {
	Node
	Transport        string            `json:"transport,omitempty"`
	Store            []string          `json:"store"`
	PIT              []Pending         `json:"pit"`
	FIB              []Route           `json:"fib"`
	Faces            []Face            `json:"faces"`
	Centrality       *float64          `json:"centrality,omitempty"`
	Cluster          *Cluster          `json:"cluster,omitempty"`
	Tables           []Table           `json:"tables"`
	StrategyCounters []results.Counter `json:"strategy_counters"`
}

// Pending is a PIT entry.
type Pending struct {
	Name      string   `json:"name"`
	From      []string `json:"from"`
	To        string   `json:"to"`
	ExpiresIn float64  `json:"expires_in_ms"`
}

// Route is a FIB entry. Next, the next hop, is empty if there is no route.
type Route struct {
	Prefix string `json:"prefix"`
	Next   string `json:"next"`
	Hops   int    `json:"hops"`
	// Origin is what the command origin calls the prefix's origin. It is empty for other software's prefix.
	Origin string `json:"origin,omitempty"`
	// NextHops lists them all, cheapest first, where a router may use more than one.
	NextHops []NextHop `json:"next_hops,omitempty"`
}

// NextHop is a neighbour that is nearer to an origin.
type NextHop struct {
	Next string  `json:"next"`
	Hops int     `json:"hops"`
	Cost float64 `json:"cost"`
}

// Face leads to a neighbour, by Link, or to other NDN software.
type Face struct {
	Face     int      `json:"face"`
	Peer     string   `json:"peer"`
	Link     *Link    `json:"link,omitempty"`
	Address  string   `json:"address,omitempty"` // the router's own, on the link
	Prefixes []string `json:"prefixes,omitempty"`
}

// Cluster is a router's place among the clusters.
type Cluster struct {
	Head    string   `json:"head"`
	Parent  string   `json:"parent,omitempty"` // the head above a head
	Members []string `json:"members"`
}

// Table is one of a strategy's tables.
type Table struct {
	Name    string `json:"name"`
	Entries int    `json:"entries"`
	Limit   int    `json:"limit"`
	Rows    []Row  `json:"rows"`
}

// Row is what a table holds about one content.
type Row struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Story is the result of one `lab get`: how each request ended, and what the routers did.
type Story struct {
	Number   int        `json:"number"` // counts a lab's stories from 1
	Name     string     `json:"name"`
	Requests []Request  `json:"requests"`
	CachedAt []string   `json:"cached_at"`
	Evicted  []Eviction `json:"evicted"`
	Steps    []Step     `json:"steps"`
}

// The outcomes of a request that a store answered, and of one that got no Data.
const (
	CacheHit = "cache_hit"
	Failed   = "failed"
)

// Request is how one consumer's request ended.
type Request struct {
	Node            string   `json:"node"`
	Host            string   `json:"host,omitempty"` // the consumer, if it is a host behind Node
	Outcome         string   `json:"outcome"`
	Reason          string   `json:"reason,omitempty"` // why it failed
	AnsweredBy      string   `json:"answered_by"`      // or where it joined a pending Interest
	Path            []string `json:"path"`             // of the Interest
	Hops            int      `json:"hops"`
	Time            float64  `json:"time_ms"`
	Retransmissions int      `json:"retransmissions"`
	// Download is there in a lab with --transfer. The other fields are then of the first segment.
	Download *Download `json:"download,omitempty"`
}

// Failed reports whether the consumer lacks any of what it asked for.
func (r Request) Failed() bool { return r.Outcome == Failed || r.Download != nil && !r.Download.Whole }

// Download is how a request for a whole object went.
type Download struct {
	Whole           bool    `json:"whole"`
	Bytes           int64   `json:"bytes"`
	Time            float64 `json:"time_ms"`
	Segments        int     `json:"segments"`
	Received        int     `json:"received"`
	CacheHits       int     `json:"cache_hits"`
	Retransmissions int     `json:"retransmissions"`
}

// Eviction is an item that a router evicted from its store.
type Eviction struct {
	Node string `json:"node"`
	Name string `json:"name"`
}

// Step is one action of one router. Peer is whom the packet came from or went to.
type Step struct {
	At     float64          `json:"at_ms"`
	Node   string           `json:"node"`
	Action forwarder.Action `json:"action"`
	Peer   string           `json:"peer,omitempty"`
	Name   string           `json:"name"`
	Text   string           `json:"text"`
}

// Change is a link or node as a command left it.
type Change struct {
	Link     *Link    `json:"link,omitempty"`
	Node     *Node    `json:"node,omitempty"`
	Rerouted []string `json:"rerouted"`
	// Prefix names the contents of an origin that was changed. Node is then where that origin is.
	Prefix string `json:"prefix,omitempty"`
}

// Replay is the result of a workload.
type Replay struct {
	Summary  metric.Summary   `json:"summary"`
	Fidelity results.Fidelity `json:"fidelity"`
	Partial  bool             `json:"partial"`
	Error    string           `json:"error,omitempty"`
	Notes    []string         `json:"notes,omitempty"`
}

// Milliseconds is the unit of every time in a view.
func Milliseconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }
