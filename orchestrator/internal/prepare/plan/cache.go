package plan

import (
	"reflect"
	"slices"
	"sync"

	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
)

// A sweep changes its network least often of all settings, so only the last few networks are needed again.
const maxCachedNetworks = 4

// Cache computes routes, centralities and clusters once for all the plans of a network.
// The zero value is ready, and safe for concurrent use.
type Cache struct {
	mu     sync.Mutex
	recent []*network
}

// network holds what the plans of one network share. Each part is computed on first use, and never changed.
type network struct {
	graph                       *topology.Graph
	options                     Options // only the options that these parts depend on
	connected                   func() *Plan
	betweenness, egoBetweenness func() []float64
	toward                      func() [][]strategy.Face
	clusters, tree              func() []strategy.Cluster
}

// Plan returns a plan that the caller may change. The options must be valid.
func (c *Cache) Plan(g *topology.Graph, options Options) *Plan {
	forwarding := forwarder.Shortest
	if options.hasNextHops() {
		forwarding = forwarder.BestRoute // all the others have the same next hops
	}
	n := c.network(g, Options{
		Producers: options.Producers, Gateways: options.Gateways, Hosts: options.Hosts,
		Routing: options.Routing, Override: options.Override, OriginDelay: options.OriginDelay,
		Replicas: options.Replicas, Forwarding: forwarding,
	})
	shared := n.connected()
	p := &Plan{
		Options: options,
		Graph:   g,
		Nodes:   slices.Clone(shared.Nodes),
		Links:   slices.Clone(shared.Links),
		Origins: slices.Clone(shared.Origins),
		Sites:   slices.Clip(shared.Sites),
	}
	p.measureRoutes()
	needs := func(part strategy.Needs) bool { return p.Strategy.Needs&part != 0 }
	if needs(strategy.NeedsToward) {
		p.toward = n.toward()
	}
	if needs(strategy.NeedsBetweenness) {
		p.centrality = n.betweenness()
	} else if needs(strategy.NeedsEgoBetweenness) {
		p.centrality = n.egoBetweenness()
	}
	if needs(strategy.NeedsClusters) {
		p.clusters = n.clusters()
	} else if needs(strategy.NeedsTree) {
		p.clusters = n.tree()
	}
	return p
}

func (c *Cache) network(g *topology.Graph, options Options) *network {
	c.mu.Lock()
	defer c.mu.Unlock()
	matches := func(n *network) bool { return n.graph == g && reflect.DeepEqual(n.options, options) }
	if at := slices.IndexFunc(c.recent, matches); at >= 0 {
		return c.recent[at]
	}
	connected := sync.OnceValue(func() *Plan { return connect(g, options) })
	withHosts := func() *topology.Graph { return g.WithLeaves(options.Hosts) }
	n := &network{
		graph:          g,
		options:        options,
		connected:      connected,
		betweenness:    sync.OnceValue(func() []float64 { return withHosts().Betweenness()[:len(g.Nodes)] }),
		egoBetweenness: sync.OnceValue(func() []float64 { return withHosts().EgoBetweenness()[:len(g.Nodes)] }),
		toward:         sync.OnceValue(func() [][]strategy.Face { return connected().routesToRouters() }),
		clusters:       sync.OnceValue(func() []strategy.Cluster { return connected().cluster(false) }),
		tree:           sync.OnceValue(func() []strategy.Cluster { return connected().cluster(true) }),
	}
	c.recent = append(slices.Delete(c.recent, 0, max(0, len(c.recent)+1-maxCachedNetworks)), n)
	return n
}
