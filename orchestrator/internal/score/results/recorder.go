package results

import (
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
)

// MostHistories is the size of the largest network whose routers each get a History.
const MostHistories = 1000

// Recorder fills a Run from the snapshots of its replay.
type Recorder struct {
	run          *Run
	plan         *plan.Plan
	start, last  *reading
	lastSnapshot *replay.Snapshot
}

// NewRecorder starts recording into run.
func NewRecorder(run *Run, p *plan.Plan) *Recorder {
	run.Config.Resolved.Timeout = p.Timeout.String()
	run.Nodes, run.Timeline = make([]Node, p.Routers()), []Point{}
	for router, node := range p.Graph.Nodes {
		run.Nodes[router] = Node{ID: node.ID, Label: node.Label, Capacity: p.Capacity(router), CapacityBytes: p.CapacityBytes(router)}
		if node.Located {
			run.Nodes[router].Position = &Position{node.X, node.Y, node.Geographic}
		}
		if run.Config.Samples > 0 && p.Routers() <= MostHistories {
			run.Nodes[router].History = &History{}
		}
	}
	start := newReading(p)
	return &Recorder{run: run, plan: p, start: start, last: start, lastSnapshot: &replay.Snapshot{Routers: make([]control.Sample, len(p.Nodes))}}
}

// Record takes the next snapshot.
func (r *Recorder) Record(snapshot *replay.Snapshot) {
	now := read(r.plan, snapshot)
	if r.run.Config.Samples > 0 {
		r.run.Timeline = append(r.run.Timeline, Point{snapshot.Time.Seconds(), now.tally.All.Requests(), summarise(r.last, now)})
	}
	for router := range r.run.Nodes {
		if h, sample := r.run.Nodes[router].History, &snapshot.Routers[router]; h != nil {
			h.Hits = append(h.Hits, sample.Counters.Hits-r.last.routers[router].Hits)
			h.Stored, h.Pending = append(h.Stored, sample.Levels.Stored), append(h.Pending, sample.Levels.Pending)
			if r.plan.CapacityBytes(router) > 0 {
				h.StoredBytes = append(h.StoredBytes, sample.Levels.StoredBytes)
			}
		}
	}
	r.last, r.lastSnapshot = now, snapshot
}

// Finish completes the run from the last snapshot. realTime says that it ran on a real clock.
func (r *Recorder) Finish(pace *replay.Pace, realTime bool) {
	run, p, samples := r.run, r.plan, r.lastSnapshot.Routers
	run.Summary = summarise(r.start, r.last)
	if run.Summary.Aggregated > 0 {
		run.Notes = append(run.Notes, AggregationNote)
	}
	for router := range run.Nodes {
		run.Nodes[router].Counters, run.Nodes[router].Levels = samples[router].Counters, samples[router].Levels
	}
	for _, origin := range p.Origins {
		counters := &samples[origin.Node].Counters
		o := Origin{ID: p.Nodes[origin.Node].ID, Hits: counters.OriginHits, Served: counters.Served, ServedBytes: counters.ServedBytes}
		if host := p.Nodes[origin.Node].Host; host != origin.Node {
			o.Gateway = p.Nodes[host].ID
		}
		run.Origins = append(run.Origins, o)
	}
	run.Links = make([]Link, len(p.Links))
	for i, l := range p.Links {
		run.Links[i] = Link{A: p.Nodes[l.A].ID, B: p.Nodes[l.B].ID}
	}
	for _, router := range p.Hosts {
		run.Links = append(run.Links, Link{p.Nodes[router].ID, plan.HostID(p.Graph, router), samples[router].Access})
	}
	for _, name := range p.Strategy.Counters {
		run.StrategyCounters = append(run.StrategyCounters, Counter{Name: name})
	}
	for node := range samples {
		for face, counters := range samples[node].Links {
			run.Links[p.Nodes[node].Ports[face].Link].Add(counters)
		}
		for i, count := range samples[node].Tallies {
			run.StrategyCounters[i].Count += count
		}
	}
	run.Fidelity = judge(run, r.lastSnapshot, pace, realTime)
}
