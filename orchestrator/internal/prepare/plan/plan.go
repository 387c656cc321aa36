// Package plan computes each router's configuration: its faces, routes, centrality and cluster.
package plan

import (
	"net/netip"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/internal/node/script"
	"github.com/cachenet/cachenet/node/multipath"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
)

const (
	stubDelay  = time.Millisecond // of the link to an origin behind a gateway, or to a host
	minTimeout = time.Second
	// A download has a shorter timeout of its own, and waits this long at most, as ndnget does.
	minTransferTimeout = 4 * time.Second
	// A timeout of this many longest round trips leaves room for detours and queues.
	timeoutRoundTrips = 4
)

// Options is what a plan is made from, beside the graph. Nodes are indexes into the graph.
type Options struct {
	Producers, Gateways, Consumers []int
	Hosts                          []int   // the Consumers whose consumer is on a host, one link behind the router
	Capacities                     []int   // by router; for a store of bytes, in items of MeanSize
	Bytes                          []int64 // by router, and 0 for a store of items; nil if all are
	MeanSize                       int
	Placed                         [][]strategy.Key // by router, or nil
	Future                         [][]int32        // by router, for an offline policy
	Lifetime                       time.Duration
	OriginDelay                    *time.Duration
	Strategy                       strategy.Choice
	Policy                         string
	// These hold the strategy and the policy, where those are scripts.
	StrategyScript, PolicyScript *script.Source
	Seed                         uint64
	Routing                      Routing
	Forwarding                   forwarder.Forwarding
	Replicas                     int           // at how many origins each content is; 0 is one
	Convergence                  time.Duration // how long routes take to follow a change, or Never
	Override                     LinkOverride  // of every link
	Payload                      int
	Paced                        bool
	FastWarmup                   bool // a paced network starts unpaced
	Speed                        float64
	Timeout                      time.Duration // 0 derives one from the longest route
	Retries                      int
	// Transfer has requests fetch whole objects, of so many Segments on average. A video's Watch is the viewers' mean.
	Transfer  *control.Transfer
	Segments  float64
	KeepNames bool
}

// OwnConsumers returns the routers that send requests themselves, and not from a host.
func (o *Options) OwnConsumers() []int {
	hosts := slices.Sorted(slices.Values(o.Hosts))
	return slices.DeleteFunc(slices.Clone(o.Consumers), func(router int) bool {
		_, isHost := slices.BinarySearch(hosts, router)
		return isHost
	})
}

// Node is a router of the topology or, after those, an origin behind a gateway.
type Node struct {
	ID    string
	Ports []Port // by face
	Host  int    // itself, or the gateway whose process it runs in
	Off   bool
	// Access says that its consumer is a host, one link behind it.
	Access bool
}

// Port is a node's end of a link. Its index in Node.Ports is its face.
type Port struct {
	Link, Peer int
	PeerFace   strategy.Face
}

// Origin is a node that produces contents. Producers come before the origins behind gateways.
// The origins that follow it in that order, round to the first, hold the replicas of its contents.
type Origin struct {
	Node   int // where it starts, which gives it its name
	At     int // where it is now
	Prefix packet.Name
	Routes []strategy.Route // by node, to the nearest replica
	// NextHops has, by node, those that lead nearer, the route's own first. It is nil if routers use only that.
	NextHops [][]multipath.NextHop
	// lastHops has, by node, the length of the latest route that it had. It is nil until routes change.
	lastHops []int
}

// Plan is the current state of a network. Apply changes it.
type Plan struct {
	Options
	Graph   *topology.Graph
	Nodes   []Node
	Links   []Link
	Origins []Origin
	// Sites are the nodes at which origins are or have been: their first ones in order, and then those they moved to.
	Sites []int

	announced    []announced
	longestRoute int
	centrality   []float64
	toward       [][]strategy.Face
	clusters     []strategy.Cluster
	// known is the network as routing knows it, where routes take time. It is nil until the first change.
	known *Plan
}

// New makes a plan. The options must be valid.
func New(g *topology.Graph, options Options) *Plan { return new(Cache).Plan(g, options) }

// connect makes the nodes, the links and the routes to the origins.
func connect(g *topology.Graph, options Options) *Plan {
	p := &Plan{Options: options, Graph: g, Nodes: make([]Node, len(g.Nodes)), Links: make([]Link, len(g.Links))}
	p.addRouters()
	for _, router := range options.Hosts {
		p.Nodes[router].Access = true
	}
	for _, node := range options.Producers {
		p.Origins = append(p.Origins, Origin{Node: node})
	}
	for _, gateway := range options.Gateways {
		p.Origins = append(p.Origins, Origin{Node: p.addOriginBehind(gateway)})
	}
	for i := range p.Origins {
		p.Origins[i].At = p.Origins[i].Node
		p.Sites = append(p.Sites, p.Origins[i].Node)
		p.Origins[i].Prefix = content.Prefix(p.Nodes[p.Origins[i].Node].ID)
	}
	p.routeToOrigins()
	return p
}

// Routers returns the number of the topology's own nodes.
func (p *Plan) Routers() int { return len(p.Graph.Nodes) }

func (p *Plan) addRouters() {
	g := p.Graph
	for i, l := range g.Links {
		p.Links[i] = Link{A: l.A, B: l.B, Weight: l.Weight, Shape: l.Shape(), Back: l.Back}
		p.Links[i].Reshape(p.Override)
	}
	for node := range g.Nodes {
		p.Nodes[node] = Node{ID: g.Nodes[node].ID, Host: node, Ports: make([]Port, g.Degree(node))}
		for face, n := range g.Neighbours(node) {
			if l := &p.Links[n.Link]; l.A == node {
				l.FaceA = strategy.Face(face)
			} else {
				l.FaceB = strategy.Face(face)
			}
		}
	}
	for i, l := range p.Links {
		p.Nodes[l.A].Ports[l.FaceA] = Port{Link: i, Peer: l.B, PeerFace: l.FaceB}
		p.Nodes[l.B].Ports[l.FaceB] = Port{Link: i, Peer: l.A, PeerFace: l.FaceA}
	}
}

// addOriginBehind adds an origin node, and the link that joins it to its gateway.
func (p *Plan) addOriginBehind(gateway int) (node int) {
	node = len(p.Nodes)
	linkIndex := len(p.Links)
	face := strategy.Face(len(p.Nodes[gateway].Ports))
	shape := LinkOverride{Delay: p.OriginDelay}.apply(p.StubShape())
	p.Links = append(p.Links, Link{A: gateway, B: node, FaceA: face, Weight: 1, Shape: shape})
	p.Nodes[gateway].Ports = append(p.Nodes[gateway].Ports, Port{Link: linkIndex, Peer: node})
	p.Nodes = append(p.Nodes, Node{
		ID:    OriginID(p.Graph, gateway),
		Host:  gateway,
		Ports: []Port{{Link: linkIndex, Peer: gateway, PeerFace: face}},
	})
	return node
}

// StubShape is either direction of the link to a host, or to an origin behind a gateway.
func (p *Plan) StubShape() link.Shape { return p.Override.apply(link.Shape{Delay: stubDelay}) }

// OriginHops counts the links from the consumer of a router to an origin.
// While there is no route, it counts those of the last one: that is the way that a hit saves.
func (p *Plan) OriginHops(router int, origin *Origin) int {
	hops := origin.hopsFrom(router)
	if len(p.Hosts) > 0 && p.Nodes[router].Access {
		hops++
	}
	return hops
}

func (o *Origin) hopsFrom(node int) int {
	if o.Routes[node].Face == strategy.NoFace && o.lastHops != nil {
		return o.lastHops[node]
	}
	return o.Routes[node].Hops
}

// OriginID names the origin behind a gateway.
func OriginID(g *topology.Graph, gateway int) string {
	return unusedID(g, "origin-"+g.Nodes[gateway].ID)
}

// HostID names the host behind a router.
func HostID(g *topology.Graph, router int) string { return unusedID(g, "host-"+g.Nodes[router].ID) }

func unusedID(g *topology.Graph, id string) string {
	for {
		if _, err := g.Find(id); err != nil {
			return id
		}
		id = "_" + id
	}
}

// measureRoutes finds the longest route from a consumer, and a timeout that suits the slowest.
func (p *Plan) measureRoutes() {
	var slowest time.Duration
	for _, origin := range p.Origins {
		for _, consumer := range p.Consumers {
			p.longestRoute = max(p.longestRoute, origin.Routes[consumer].Hops)
			if !p.Paced {
				continue
			}
			var trip time.Duration
			if p.Nodes[consumer].Access {
				access := Link{Shape: p.StubShape()}
				trip = access.exchangeTime(consumer, p.Payload)
			}
			for node, port := range p.Path(consumer, &origin) {
				trip += p.Links[port.Link].exchangeTime(node, p.Payload)
			}
			slowest = max(slowest, trip)
		}
	}
	if p.Timeout == 0 {
		p.Timeout = max(minTimeout, timeoutRoundTrips*slowest).Round(time.Millisecond)
		if p.Transfer != nil {
			p.Timeout = max(p.Timeout, minTransferTimeout)
		}
	}
}

// Address returns the address of a node's end of a link. Each link is a /31 of 100.64.0.0/10,
// which container networks and LANs leave alone.
func (p *Plan) Address(link, node int) netip.Addr {
	n := 100<<24 | 64<<16 + uint32(link)<<1
	if p.Links[link].B == node {
		n++
	}
	return netip.AddrFrom4([4]byte{byte(n >> 24), byte(n >> 16), byte(n >> 8), byte(n)})
}
