package plan

import (
	"slices"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// Announcement says that other NDN software, on a face of a router, serves a prefix.
type Announcement struct {
	Prefix packet.Name
	Router int
	Face   strategy.Face
}

// announced is a prefix, with the routers and faces that serve it.
type announced struct {
	prefix  packet.Name
	routers []int
	faces   []strategy.Face
	routes  []strategy.Route // by node
}

// Announce replaces the announcements, routes each prefix to its nearest server, and returns the
// commands that update the routers. Of several servers on one router, the last wins.
func (p *Plan) Announce(all []Announcement) []control.Command {
	before := p.allRoutes()
	p.announced = nil
	byPrefix := func(a, b Announcement) int { return slices.Compare(a.Prefix, b.Prefix) }
	for _, a := range slices.SortedStableFunc(slices.Values(all), byPrefix) {
		if len(p.announced) == 0 || !slices.Equal(p.announced[len(p.announced)-1].prefix, a.Prefix) {
			p.announced = append(p.announced, announced{prefix: a.Prefix})
		}
		last := &p.announced[len(p.announced)-1]
		last.routers = append(last.routers, a.Router)
		last.faces = append(last.faces, a.Face)
	}
	p.routeAnnounced()
	return p.routesChangedSince(before)
}

func (p *Plan) routeAnnounced() {
	for i := range p.announced {
		a := &p.announced[i]
		a.routes = p.RoutesTo(a.routers...)
		for server, router := range a.routers {
			a.routes[router].Face = a.faces[server]
		}
		for node := range a.routes {
			if a.routes[node].Face != strategy.NoFace {
				a.routes[node].Hops++ // the server is one link beyond its router
			}
		}
	}
}
