package lab

import (
	"context"
	"slices"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// sample returns counters, indexed by node. It asks the processes of the given nodes or, with none, all.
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
	return runShared(l, func() (all view.Network, err error) {
		samples, err := l.sample(ctx)
		if err != nil {
			return all, err
		}
		all = view.Network{Lab: l.Describe(), Replaying: l.replaying, Links: []view.Link{}, Latest: l.stepLog.latest}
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
		ID:            p.Nodes[node].ID,
		Stopped:       p.Nodes[node].Off,
		Capacity:      p.Capacity(node),
		CapacityBytes: p.CapacityBytes(node),
		Consumer:      slices.Contains(p.Consumers, node),
		Origin:        slices.ContainsFunc(p.Origins, func(o plan.Origin) bool { return o.At == node }),
		Counters:      sample.Counters,
		Levels:        sample.Levels,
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
	if lookups := n.Hits + n.Misses; lookups > 0 {
		n.HitRatio = float64(n.Hits) / float64(lookups)
	}
	return n
}

func (l *Lab) describeLink(index int, samples []control.Sample) view.Link {
	planned := &l.plan.Links[index]
	link := view.Link{
		A: l.plan.Nodes[planned.A].ID, B: l.plan.Nodes[planned.B].ID, Down: planned.Down,
		Shape: view.ShapeOf(planned.Shape),
	}
	if planned.Back != nil {
		link.Back = new(view.ShapeOf(*planned.Back))
	}
	link.Add(samples[planned.A].Links[planned.FaceA])
	link.Add(samples[planned.B].Links[planned.FaceB])
	return link
}
