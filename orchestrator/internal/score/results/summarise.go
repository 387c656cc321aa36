package results

import (
	"time"

	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
)

// reading is what metrics are made from: the counts at one moment, and the levels then.
type reading struct {
	tally     replay.Tally
	routers   []forwarder.Counters // of the topology's own nodes
	origins   []forwarder.Counters
	links     link.Counters
	linkBytes []uint64 // of each, those to hosts last

	diversity, cacheFill float64
	tableEntries         uint64
}

func newReading(p *plan.Plan) *reading {
	return &reading{
		routers: make([]forwarder.Counters, p.Routers()), origins: make([]forwarder.Counters, len(p.Origins)), linkBytes: make([]uint64, len(p.Links)+len(p.Hosts)),
	}
}

func read(p *plan.Plan, snapshot *replay.Snapshot) *reading {
	r := newReading(p)
	r.tally = snapshot.Tally
	for i, origin := range p.Origins {
		r.origins[i] = snapshot.Routers[origin.Node].Counters
	}
	for i, router := range p.Hosts {
		r.linkBytes[len(p.Links)+i] = snapshot.Routers[router].Access.Bytes
	}
	var distinct keymap.Map
	var stored, capacity, keys uint64
	for node := range snapshot.Routers {
		sample := &snapshot.Routers[node]
		if node < len(r.routers) {
			r.routers[node] = sample.Counters
		}
		for face, counters := range sample.Links {
			r.linkBytes[p.Nodes[node].Ports[face].Link] += counters.Bytes
			r.links.Add(counters)
		}
		r.links.Add(sample.Access)
		for _, key := range sample.Keys {
			distinct.Put(key, 0)
		}
		keys += uint64(len(sample.Keys))
		// Beside stores of bytes, one of items counts as if they had the mean size.
		held, room := sample.Levels.StoredBytes, uint64(p.CapacityBytes(node))
		if itemSize := uint64(max(1, p.MeanSize)); room == 0 {
			held, room = sample.Levels.Stored*itemSize, uint64(p.Capacity(node))*itemSize
		}
		stored, capacity = stored+held, capacity+room
		r.tableEntries += sample.Levels.TableEntries
	}
	r.diversity, r.cacheFill = ratio(uint64(distinct.Len()), keys), ratio(stored, capacity)
	return r
}

// summarise gives the metrics of the interval between two readings.
func summarise(from, to *reading) Summary {
	tally := to.tally.Since(&from.tally)
	s := summariseAnswers(tally)
	s.Diversity, s.CacheFill, s.TableEntries = to.diversity, to.cacheFill, to.tableEntries
	s.LinkPackets, s.LinkBytes = to.links.Packets-from.links.Packets, to.links.Bytes-from.links.Bytes
	s.ControlPackets, s.ControlBytes = to.links.ControlPackets-from.links.ControlPackets, to.links.ControlBytes-from.links.ControlBytes
	s.LostPackets = to.links.Lost + to.links.Dropped - from.links.Lost - from.links.Dropped
	for i, bytes := range to.linkBytes {
		s.MaxLinkBytes = max(s.MaxLinkBytes, bytes-from.linkBytes[i])
	}
	var served, mostServed uint64
	for i := range to.origins {
		own := to.origins[i].Served - from.origins[i].Served
		served, mostServed = served+own, max(mostServed, own)
		s.OriginBytes += to.origins[i].ServedBytes - from.origins[i].ServedBytes
	}
	s.OriginLoad, s.MaxOriginLoad = ratio(served, s.Requests), ratio(mostServed, s.Requests)
	var asked, forwarded uint64
	var hitRatios float64
	for node := range to.routers {
		before, after := &from.routers[node], &to.routers[node]
		s.Insertions += after.Insertions - before.Insertions
		s.StaleMisses += after.Stale - before.Stale
		s.Evictions += after.Evictions - before.Evictions
		s.CascadeEvictions += after.CascadeEvictions - before.CascadeEvictions
		forwarded += passedOn(after) - passedOn(before)
		// An origin's own contents are never in its cache, so those Interests say nothing of it.
		if interests := after.Interests - after.OriginHits - (before.Interests - before.OriginHits); interests > 0 {
			asked, hitRatios = asked+1, hitRatios+ratio(after.Hits-before.Hits, interests)
		}
	}
	s.RouterHitRatio, s.CachedRatio = ratio(hitRatios, asked), ratio(s.Insertions, forwarded)
	s.EvictionsPerRouter = ratio(s.Evictions, uint64(len(to.routers)))
	return s
}

func passedOn(c *forwarder.Counters) uint64 {
	return c.Interests - c.Hits - c.OriginHits - c.Aggregated
}

func summariseAnswers(t *replay.Tally) Summary {
	all, tracked := &t.All, &t.Tracked
	s := Summary{
		Requests: all.Requests(), CacheHits: all.ByOutcome[control.CacheHit], OriginHits: all.ByOutcome[control.OriginHit],
		Aggregated: all.ByOutcome[control.Aggregated], Failed: all.ByOutcome[control.Failed],
		Hops: all.Hops, OriginHops: all.OriginHops, HopReduction: hopReduction(all), PathStretch: ratio(all.Stretch, all.Stretched),
		LatencyMean: milliseconds(t.Latency.Mean()), LatencyP50: milliseconds(t.Latency.Quantile(0.5)),
		LatencyP95: milliseconds(t.Latency.Quantile(0.95)), LatencyP99: milliseconds(t.Latency.Quantile(0.99)),
		Retransmissions: t.Retransmissions,
		TrackedRequests: tracked.Requests(), TrackedHitRatio: ratio(tracked.ByOutcome[control.CacheHit], tracked.Requests()),
		TrackedHopReduction: hopReduction(tracked), TrackedPathStretch: ratio(tracked.Stretch, tracked.Stretched),
	}
	s.HitRatio, s.ReducedTraffic = ratio(s.CacheHits, s.Requests), ratio(s.CacheHits+s.Aggregated, s.Requests)
	s.MeanHops, s.HopGainRatio = ratio(s.Hops, s.Requests-s.Failed), s.PathStretch
	s.Loads = &Loads{ByteHitRatio: ratio(all.HitBytes, all.Bytes), PathDelay: milliseconds(time.Duration(ratio(all.Delay, s.Requests-s.Failed)))}
	if all.OriginByteHops > 0 {
		s.ByteHopReduction = (all.OriginByteHops - all.ByteHops) / all.OriginByteHops
	}
	return s
}

func hopReduction(a *replay.Answers) float64 {
	return ratio(float64(a.OriginHops)-float64(a.Hops), a.OriginHops)
}

func milliseconds(d time.Duration) float64 {
	return float64(d.Round(time.Microsecond)) / float64(time.Millisecond)
}
