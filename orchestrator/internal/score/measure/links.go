package measure

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// linkEnd is what one end of a link sent, and over how long.
type linkEnd struct {
	link.Counters
	elapsed time.Duration
	shape   link.Shape
}

func (e linkEnd) limited() bool { return e.shape.Bandwidth > 0 || e.Busy > 0 }

func (e linkEnd) direction() *results.Direction {
	d := &results.Direction{Packets: e.Packets, Bytes: e.Bytes, Lost: e.Lost, Dropped: e.Dropped}
	if e.limited() {
		// Frames that still wait when the run ends are in Busy too.
		d.Use = new(min(1, metric.Ratio(float64(e.Busy), float64(e.elapsed))))
	}
	return d
}

func (r *Recorder) links() []results.Link {
	p, samples := r.plan, r.lastSnapshot.Routers
	links := make([]results.Link, 0, len(r.last.Links))
	add := func(a, b string, forth, back linkEnd) {
		l := results.Link{A: a, B: b, Counters: r.last.Links[len(links)]}
		if p.Paced && (forth.limited() || back.limited() || l.Lost > 0) {
			l.Forth = forth.direction()
			l.Back = back.direction()
		}
		links = append(links, l)
	}
	end := func(node, face int, shape link.Shape) linkEnd {
		e := linkEnd{elapsed: samples[node].Elapsed, shape: shape}
		if face < len(samples[node].Links) { // a router that died early has no sample
			e.Counters = samples[node].Links[face]
		}
		return e
	}
	for _, l := range p.Links {
		forth, back := l.ShapesAt(l.A)
		add(p.Nodes[l.A].ID, p.Nodes[l.B].ID, end(l.A, int(l.FaceA), forth), end(l.B, int(l.FaceB), back))
	}
	for _, router := range p.Hosts {
		s := &samples[router]
		add(p.Nodes[router].ID, plan.HostID(p.Graph, router),
			linkEnd{s.Access.ToHost, s.Elapsed, p.StubShape()}, linkEnd{s.Access.FromHost, s.Elapsed, p.StubShape()})
	}
	return links
}
