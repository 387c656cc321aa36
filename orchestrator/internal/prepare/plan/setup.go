package plan

import (
	"net/netip"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/node/strategy"
)

// SimulatedSetup puts every node on one host.
func (p *Plan) SimulatedSetup() *control.Setup {
	setup := p.emptySetup()
	setup.Routers = make([]control.Router, len(p.Nodes))
	for node := range p.Nodes {
		setup.Routers[node] = p.router(node)
		setup.Routers[node].Forwarder.Elide = true
	}
	return setup
}

// ProcessSetup configures one process: the given routers, and then the origins behind those that are gateways.
func (p *Plan) ProcessSetup(routers ...int) *control.Setup {
	setup := p.emptySetup()
	var origins []control.Router
	for i, router := range routers {
		setup.Routers = append(setup.Routers, p.router(router))
		for face, port := range p.Nodes[router].Ports {
			if port.Peer >= p.Routers() {
				origins = append(origins, p.router(port.Peer))
			} else {
				peer := p.Address(port.Link, port.Peer)
				setup.Routers[i].Links[face].Address = netip.AddrPortFrom(peer, control.Port)
			}
		}
	}
	setup.Routers = append(setup.Routers, origins...)
	return setup
}

func (p *Plan) emptySetup() *control.Setup {
	return &control.Setup{
		Protocol:       control.Protocol,
		Paced:          p.Paced && !p.FastWarmup,
		Speed:          p.Speed,
		Timeout:        p.Timeout,
		Retries:        p.Retries,
		StrategyScript: p.StrategyScript,
		PolicyScript:   p.PolicyScript,
	}
}

// Capacity returns how many items a node's store holds.
func (p *Plan) Capacity(node int) int { return ofNode(p.Capacities, node) }

// CapacityBytes returns the size of a node's store in bytes, or 0 if the store counts items.
func (p *Plan) CapacityBytes(node int) int64 { return ofNode(p.Bytes, node) }

// ofNode returns a node's entry in a list by router, or the zero value if the list is too short.
func ofNode[T any](byRouter []T, node int) (value T) {
	if node < len(byRouter) {
		return byRouter[node]
	}
	return value
}

func (p *Plan) router(node int) control.Router {
	ports, routes := p.Nodes[node].Ports, p.routesOf(node)
	view := strategy.Plan{
		ID:           p.Nodes[node].ID,
		Number:       node,
		Routers:      p.Routers(),
		Capacity:     p.Capacity(node),
		Bytes:        p.CapacityBytes(node),
		Neighbours:   make([]strategy.Neighbour, len(ports)),
		LongestRoute: p.longestRoute,
		Toward:       routes.Toward,
		Cluster:      strategy.Cluster{Up: strategy.NoFace},
		Centrality:   ofNode(p.centrality, node),
		Placed:       ofNode(p.Placed, node),
	}
	if node < len(p.clusters) {
		view.Cluster = p.clusters[node]
	}
	links := make([]control.Link, len(ports))
	for face, port := range ports {
		view.Neighbours[face] = strategy.Neighbour{ID: p.Nodes[port.Peer].ID, Capacity: p.Capacity(port.Peer)}
		out, in := p.Links[port.Link].ShapesAt(node)
		links[face] = control.Link{Peer: port.Peer, PeerFace: port.PeerFace, Shape: out, Skew: in.Delay - out.Delay}
	}
	var access *link.Shape
	if p.Nodes[node].Access {
		access = new(p.StubShape())
	}
	return control.Router{Links: links, Access: access, Forwarder: forwarder.Config{
		Plan:       view,
		Strategy:   p.Strategy.String(),
		Policy:     p.Policy,
		Seed:       p.Seed,
		Routes:     routes.FIB,
		NextHops:   routes.NextHops,
		Forwarding: p.Forwarding,
		Payload:    uint32(p.Payload),
		KeepNames:  p.KeepNames,
		MeanSize:   uint32(p.MeanSize),
		Lifetime:   p.Lifetime,
		Future:     ofNode(p.Future, node),
	}}
}

func (p *Plan) routesOf(node int) control.Routes {
	routes := control.Routes{FIB: make([]forwarder.Route, len(p.Origins))}
	for i, origin := range p.Origins {
		routes.FIB[i] = forwarder.Route{Prefix: origin.Prefix, Route: origin.Routes[node]}
		if origin.NextHops != nil {
			routes.NextHops = append(routes.NextHops, origin.NextHops[node])
		}
	}
	for _, a := range p.announced {
		routes.FIB = append(routes.FIB, forwarder.Route{Prefix: a.prefix, Route: a.routes[node]})
	}
	if p.toward != nil {
		routes.Toward = p.toward[node]
	}
	return routes
}
