package lab

import (
	"cmp"
	"context"
	"slices"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// sample returns the counters by node: of the processes of the given nodes, or of all.
func (l *Lab) sample(ctx context.Context, nodes ...int) ([]control.Sample, error) {
	if len(nodes) == 0 {
		nodes = []int{control.Everyone}
	}
	commands := make([]control.Command, len(nodes))
	for i, node := range nodes {
		commands[i] = control.Command{Op: control.OpSample, Router: node}
	}
	replies, err := l.ask(ctx, commands...)
	samples := make([]control.Sample, len(l.plan.Nodes))
	for _, reply := range replies {
		for _, sample := range reply.Samples {
			samples[sample.Router] = sample
		}
	}
	return samples, err
}

// Network describes every node and link.
func (l *Lab) Network(ctx context.Context, _ struct{}) (view.Network, error) {
	return use(l, func() (all view.Network, err error) {
		samples, err := l.sample(ctx)
		if err != nil {
			return all, err
		}
		all = view.Network{Lab: l.Describe(), Replaying: l.replaying, Links: []view.Link{}, Latest: l.journal.latest}
		if l.config.Outdated != nil {
			all.Outdated = l.config.Outdated()
		}
		for node := range l.plan.Nodes {
			all.Nodes = append(all.Nodes, l.describeNode(node, &samples[node]))
		}
		for link := range l.plan.Links {
			all.Links = append(all.Links, l.describeLink(link, samples))
		}
		return all, nil
	})
}

// Layout places the topology's routers in the unit square.
func (l *Lab) Layout(context.Context, struct{}) ([]topology.Point, error) {
	l.mu.Lock()
	graph := l.plan.Graph
	l.mu.Unlock()
	return graph.Layout(), nil
}

func (l *Lab) describeNode(node int, sample *control.Sample) view.Node {
	p := l.plan
	n := view.Node{
		ID: p.Nodes[node].ID, Stopped: p.Nodes[node].Off, Capacity: p.Capacity(node), CapacityBytes: p.CapacityBytes(node), Consumer: slices.Contains(p.Consumers, node),
		Origin:   slices.ContainsFunc(p.Origins, func(o plan.Origin) bool { return o.Node == node }),
		Counters: sample.Counters, Levels: sample.Levels,
	}
	if p.Nodes[node].Access {
		n.Host = plan.HostID(p.Graph, node)
	}
	if l.real != nil {
		n.PID = l.real.PID(p.Nodes[node].Host)
	}
	if host := p.Nodes[node].Host; host != node {
		n.Gateway = p.Nodes[host].ID
	} else {
		n.Label = p.Graph.Nodes[node].Label
	}
	if lookUps := n.Hits + n.Misses; lookUps > 0 {
		n.HitRatio = float64(n.Hits) / float64(lookUps)
	}
	return n
}

func (l *Lab) describeLink(index int, samples []control.Sample) view.Link {
	planned := &l.plan.Links[index]
	link := view.Link{
		A: l.plan.Nodes[planned.A].ID, B: l.plan.Nodes[planned.B].ID, Down: planned.Down,
		Delay: view.Milliseconds(planned.Shape.Delay), Loss: planned.Shape.Loss, Bandwidth: planned.Shape.Bandwidth,
	}
	link.Add(samples[planned.A].Links[planned.FaceA])
	link.Add(samples[planned.B].Links[planned.FaceB])
	return link
}

// Show lists a node's tables.
func (l *Lab) Show(ctx context.Context, id string) (view.Router, error) {
	return use(l, func() (r view.Router, err error) {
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
			commands = append(commands, control.Command{Op: control.OpGuests, Router: node})
		}
		replies, err := l.ask(ctx, commands...)
		if err != nil {
			return r, err
		}
		var guests []control.Guest
		if len(replies) > 1 {
			r.Transport, guests = l.transport(node), replies[1].Guests
		}
		if r.Node = l.describeNode(node, &samples[node]); r.Gateway == "" {
			l.describePlace(&r, node)
		}
		describeTables(&r, replies[0].State, func(face strategy.Face) string { return l.peerName(node, face, guests) })
		r.Faces, r.StrategyCounters = l.describeFaces(node, samples, guests), []results.Counter{}
		for i, name := range l.plan.Strategy.Counters {
			r.StrategyCounters = append(r.StrategyCounters, results.Counter{Name: name, Count: samples[node].Tallies[i]})
		}
		return r, nil
	})
}

func describeTables(r *view.Router, state *forwarder.State, peer func(strategy.Face) string) {
	r.Store, r.PIT, r.Tables = append([]string{}, state.Store...), []view.Pending{}, []view.Table{}
	slices.SortFunc(r.Store, compareNames)
	for _, row := range state.PIT {
		pending := view.Pending{Name: row.Name, To: peer(row.Upstream), ExpiresIn: view.Milliseconds(row.ExpiresIn)}
		for _, face := range row.From {
			pending.From = append(pending.From, peer(face))
		}
		r.PIT = append(r.PIT, pending)
	}
	for _, route := range state.FIB {
		r.FIB = append(r.FIB, view.Route{Prefix: route.Prefix.String(), Next: peer(route.Face), Hops: route.Hops})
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

func (l *Lab) describeFaces(node int, samples []control.Sample, guests []control.Guest) []view.Face {
	faces := []view.Face{}
	for i, port := range l.plan.Nodes[node].Ports {
		face := view.Face{Face: i, Peer: l.plan.Nodes[port.Peer].ID, Link: new(l.describeLink(port.Link, samples))}
		if port.Link < len(l.plan.Graph.Links) {
			face.Address = l.plan.Address(port.Link, node).String()
		}
		faces = append(faces, face)
	}
	for _, guest := range guests {
		face := view.Face{Face: int(guest.Face), Peer: l.peerName(node, guest.Face, guests)}
		for _, prefix := range guest.Prefixes {
			face.Prefixes = append(face.Prefixes, prefix.String())
		}
		faces = append(faces, face)
	}
	return faces
}

// describePlace adds what the strategy was told about the router's place in the network.
func (l *Lab) describePlace(r *view.Router, router int) {
	told, needs := l.plan.ProcessSetup(router).Routers[0].Forwarder.Plan, l.plan.Strategy.Needs
	if needs&(strategy.NeedsBetweenness|strategy.NeedsEgoBetweenness) != 0 {
		r.Centrality = &told.Centrality
	}
	if needs&(strategy.NeedsClusters|strategy.NeedsTree) == 0 {
		return
	}
	above := l.peerName(router, told.Cluster.Up, nil)
	if r.Cluster = (&view.Cluster{Head: above, Members: []string{}}); told.Cluster.IsHead {
		r.Cluster.Head, r.Cluster.Parent = r.ID, above
	}
	for _, face := range told.Cluster.Members {
		r.Cluster.Members = append(r.Cluster.Members, l.peerName(router, face, nil))
	}
}
