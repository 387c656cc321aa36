// Package measure turns a scenario, and the snapshots of its replay, into a results.Run.
package measure

import (
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// maxHistories is the size of the largest network whose routers each get a History.
const maxHistories = 1000

// Recorder fills a Run from the snapshots of its replay.
type Recorder struct {
	run          *results.Run
	plan         *plan.Plan
	start, last  *metric.Reading
	lastSnapshot *replay.Snapshot
}

// NewRecorder starts recording into run.
func NewRecorder(run *results.Run, p *plan.Plan) *Recorder {
	run.Config.Resolved.Timeout = p.Timeout.String()
	run.Timeline = []results.Point{}
	run.Nodes = make([]results.Node, p.Routers())
	for router, node := range p.Graph.Nodes {
		n := &run.Nodes[router]
		*n = results.Node{
			ID: node.ID, Label: node.Label, Capacity: p.Capacity(router), CapacityBytes: p.CapacityBytes(router),
		}
		if node.Located {
			n.Position = &results.Position{X: node.X, Y: node.Y, Geographic: node.Geographic}
		}
		if run.Config.Samples > 0 && p.Routers() <= maxHistories {
			n.History = &results.History{}
		}
	}
	start := emptyReading(p)
	nothing := &replay.Snapshot{Routers: make([]control.Sample, len(p.Nodes))}
	return &Recorder{run: run, plan: p, start: start, last: start, lastSnapshot: nothing}
}

// Record takes the next snapshot.
func (r *Recorder) Record(snapshot *replay.Snapshot) {
	now := read(r.plan, snapshot)
	addSites(r.start, r.plan)
	addSites(r.last, r.plan)
	if r.run.Config.Samples > 0 {
		r.run.Timeline = append(r.run.Timeline, results.Point{
			Time:    snapshot.Time.Seconds(),
			SoFar:   now.Consumers.All.Requests(),
			Summary: metric.Summarise(r.last, now),
		})
	}
	for router := range r.run.Nodes {
		h, sample := r.run.Nodes[router].History, &snapshot.Routers[router]
		if h == nil {
			continue
		}
		h.Hits = append(h.Hits, sample.Counters.Hits-r.last.Routers[router].Hits)
		h.Stored = append(h.Stored, sample.Levels.Stored)
		h.Pending = append(h.Pending, sample.Levels.Pending)
		if r.plan.CapacityBytes(router) > 0 {
			h.StoredBytes = append(h.StoredBytes, sample.Levels.StoredBytes)
		}
	}
	r.last = now
	r.lastSnapshot = snapshot
}

// Finish completes the run from the last snapshot. realTime says that it ran on a real clock.
func (r *Recorder) Finish(pace *replay.Pace, realTime bool) {
	run, samples := r.run, r.lastSnapshot.Routers
	run.Summary = metric.Summarise(r.start, r.last)
	if run.Summary.Count(metric.Aggregated) > 0 {
		run.Notes = append(run.Notes, results.AggregationNote)
	}
	for router := range run.Nodes {
		run.Nodes[router].Counters = samples[router].Counters
		run.Nodes[router].Levels = samples[router].Levels
	}
	if times := &r.last.Consumers.Downloads.Times; times.Count > 0 && run.Config.Paced() {
		for percent := 1; percent <= results.Percentiles; percent++ {
			took := times.Quantile(float64(percent) / results.Percentiles)
			run.DownloadPercentiles = append(run.DownloadPercentiles, metric.InMilliseconds(took))
		}
	}
	run.Origins = r.origins()
	run.Links = r.links()
	run.StrategyCounters = r.strategyCounters()
	run.Fidelity = judgeFidelity(run, r.lastSnapshot, pace, realTime)
}

func (r *Recorder) origins() (origins []results.Origin) {
	for i, site := range r.plan.Sites[:len(r.last.Origins)] {
		node, counters := &r.plan.Nodes[site], &r.last.Origins[i]
		o := results.Origin{
			ID: node.ID, Hits: counters.OriginHits, Served: counters.Served, ServedBytes: counters.ServedBytes,
		}
		if node.Host != site {
			o.Gateway = r.plan.Nodes[node.Host].ID
		}
		origins = append(origins, o)
	}
	return origins
}

func (r *Recorder) strategyCounters() (counters []results.Counter) {
	for _, name := range r.plan.Strategy.Counters {
		counters = append(counters, results.Counter{Name: name})
	}
	for node := range r.lastSnapshot.Routers {
		for i, count := range r.lastSnapshot.Routers[node].Tallies {
			counters[i].Count += count
		}
	}
	return counters
}
