package veth

import (
	"net/netip"

	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// Layout is all that wiring needs of a plan, by router. It can be sent to another process as JSON.
type Layout []routerLinks

type routerLinks struct {
	ID   string
	Ends []end
}

// end is one router's end of a link.
type end struct {
	Link, Peer int
	Own, Far   netip.Addr
}

// LayoutOf returns the links of p's graph.
func LayoutOf(p *plan.Plan) Layout {
	layout := make(Layout, p.Routers())
	for router := range layout {
		layout[router].ID = p.Nodes[router].ID
		for _, port := range p.Nodes[router].Ports {
			if port.Peer < len(layout) { // the origin behind a gateway shares its process
				own, far := p.Address(port.Link, router), p.Address(port.Link, port.Peer)
				layout[router].Ends = append(layout[router].Ends, end{port.Link, port.Peer, own, far})
			}
		}
	}
	return layout
}
