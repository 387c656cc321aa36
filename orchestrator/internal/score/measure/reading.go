package measure

import (
	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// emptyReading is the network at the end of the warm-up.
func emptyReading(p *plan.Plan) *metric.Reading {
	return &metric.Reading{
		Routers: make([]forwarder.Counters, p.Routers()),
		Origins: make([]forwarder.Counters, len(p.Sites)),
		Links:   make([]link.Counters, len(p.Links)+len(p.Hosts)), // those to hosts come last
	}
}

// addSites gives an earlier reading the sites that origins have moved to since. Those had served nothing then.
func addSites(r *metric.Reading, p *plan.Plan) {
	r.Origins = append(r.Origins, make([]forwarder.Counters, len(p.Sites)-len(r.Origins))...)
}

func read(p *plan.Plan, snapshot *replay.Snapshot) *metric.Reading {
	r := emptyReading(p)
	r.Consumers = snapshot.Tally
	for router := range r.Routers {
		r.Routers[router] = snapshot.Routers[router].Counters
	}
	for i, site := range p.Sites {
		r.Origins[i] = snapshot.Routers[site].Counters
	}
	for i, router := range p.Hosts {
		access := &snapshot.Routers[router].Access
		r.Links[len(p.Links)+i] = access.ToHost
		r.Links[len(p.Links)+i].Add(access.FromHost)
	}
	var distinct keymap.Map
	for node := range snapshot.Routers {
		sample := &snapshot.Routers[node]
		for face, counters := range sample.Links {
			r.Links[p.Nodes[node].Ports[face].Link].Add(counters)
		}
		for _, key := range sample.Keys {
			distinct.Put(key, 0)
		}
		stored, capacity := storeInBytes(p, node, sample)
		r.StoredBytes += stored
		r.CapacityBytes += capacity
		r.Copies += uint64(len(sample.Keys))
		r.TableEntries += sample.Levels.TableEntries
	}
	r.DistinctItems = uint64(distinct.Len())
	return r
}

// storeInBytes lets a store of items be added to stores of bytes, as if its items had the mean size.
func storeInBytes(p *plan.Plan, node int, sample *control.Sample) (stored, capacity uint64) {
	if bytes := p.CapacityBytes(node); bytes > 0 {
		return sample.Levels.StoredBytes, uint64(bytes)
	}
	itemSize := uint64(max(1, p.MeanSize))
	return sample.Levels.Stored * itemSize, uint64(p.Capacity(node)) * itemSize
}
