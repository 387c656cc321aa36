package lab

import (
	"cmp"
	"context"
	"slices"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// Show lists a node's tables.
func (l *Lab) Show(ctx context.Context, id string) (view.Router, error) {
	return runShared(l, func() (r view.Router, err error) {
		node, err := l.findNode(id)
		if err != nil {
			return r, err
		}
		nearby := []int{node}
		for _, port := range l.plan.Nodes[node].Ports {
			nearby = append(nearby, port.Peer)
		}
		samples, err := l.sample(ctx, nearby...)
		if err != nil {
			return r, err
		}
		commands := []control.Command{{Op: control.OpInspect, Router: node}}
		if l.real != nil && node < l.plan.Routers() {
			commands = append(commands, control.Command{Op: control.OpAppFaces, Router: node})
		}
		replies, err := l.ask(ctx, commands...)
		if err != nil {
			return r, err
		}
		var appFaces []control.AppFace
		if len(replies) > 1 {
			r.Transport = l.transport(node)
			appFaces = replies[1].AppFaces
		}
		r.Node = l.describeNode(node, &samples[node])
		if r.Gateway == "" {
			l.describePlace(&r, node)
		}
		peerName := func(face strategy.Face) string { return l.peerName(node, face, appFaces) }
		describeTables(&r, replies[0].State, peerName)
		for i, origin := range l.plan.Origins { // the FIB begins with theirs
			r.FIB[i].Origin = l.plan.Nodes[l.plan.Nodes[origin.Node].Host].ID
		}
		r.Faces = l.describeFaces(node, samples, appFaces)
		r.StrategyCounters = []results.Counter{}
		for i, name := range l.plan.Strategy.Counters {
			counter := results.Counter{Name: name, Count: samples[node].Tallies[i]}
			r.StrategyCounters = append(r.StrategyCounters, counter)
		}
		return r, nil
	})
}

func describeTables(r *view.Router, state *forwarder.State, peer func(strategy.Face) string) {
	r.Store = append([]string{}, state.Store...)
	r.PIT = []view.Pending{}
	r.Tables = []view.Table{}
	slices.SortFunc(r.Store, compareNames)
	for _, row := range state.PIT {
		pending := view.Pending{Name: row.Name, To: peer(row.Upstream), ExpiresIn: view.Milliseconds(row.ExpiresIn)}
		for _, face := range row.From {
			pending.From = append(pending.From, peer(face))
		}
		r.PIT = append(r.PIT, pending)
	}
	for i, route := range state.FIB {
		shown := view.Route{Prefix: route.Prefix.String(), Next: peer(route.Face), Hops: route.Hops}
		for _, hop := range state.NextHops[i] {
			shown.NextHops = append(shown.NextHops, view.NextHop{Next: peer(hop.Face), Hops: hop.Hops, Cost: hop.Cost})
		}
		r.FIB = append(r.FIB, shown)
	}
	for _, table := range state.Tables {
		shown := view.Table{Name: table.Name, Entries: table.Entries, Limit: table.Limit, Rows: []view.Row{}}
		for _, row := range table.Rows {
			shown.Rows = append(shown.Rows, view.Row(row))
		}
		slices.SortFunc(shown.Rows, func(a, b view.Row) int { return compareNames(a.Name, b.Name) })
		r.Tables = append(r.Tables, shown)
	}
}

// compareNames puts content 2 before content 10.
func compareNames(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) }

func (l *Lab) describeFaces(node int, samples []control.Sample, appFaces []control.AppFace) []view.Face {
	faces := []view.Face{}
	for i, port := range l.plan.Nodes[node].Ports {
		face := view.Face{Face: i, Peer: l.plan.Nodes[port.Peer].ID, Link: new(l.describeLink(port.Link, samples))}
		if port.Link < len(l.plan.Graph.Links) {
			face.Address = l.plan.Address(port.Link, node).String()
		}
		faces = append(faces, face)
	}
	for _, appFace := range appFaces {
		face := view.Face{Face: int(appFace.Face), Peer: l.peerName(node, appFace.Face, appFaces)}
		for _, prefix := range appFace.Prefixes {
			face.Prefixes = append(face.Prefixes, prefix.String())
		}
		faces = append(faces, face)
	}
	return faces
}

// describePlace adds the router's centrality and cluster, if the strategy uses them.
func (l *Lab) describePlace(r *view.Router, router int) {
	place := l.plan.ProcessSetup(router).Routers[0].Forwarder.Plan
	needs := l.plan.Strategy.Needs
	if needs&(strategy.NeedsBetweenness|strategy.NeedsEgoBetweenness) != 0 {
		r.Centrality = &place.Centrality
	}
	if needs&(strategy.NeedsClusters|strategy.NeedsTree) == 0 {
		return
	}
	above := l.peerName(router, place.Cluster.Up, nil)
	r.Cluster = &view.Cluster{Head: above, Members: []string{}}
	if place.Cluster.IsHead {
		r.Cluster.Head, r.Cluster.Parent = r.ID, above
	}
	for _, face := range place.Cluster.Members {
		r.Cluster.Members = append(r.Cluster.Members, l.peerName(router, face, nil))
	}
}
