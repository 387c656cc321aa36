package metric

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
)

// The headings of docs/metrics.md.
const (
	hits      = "Hits"
	distance  = "Distance"
	outcomes  = "How requests end"
	caches    = "Caches"
	times     = "Time"
	downloads = "Downloads"
	video     = "Video"
	traffic   = "Traffic"
	tracked   = "One content"
)

// The metrics, in the order in which tables show them. One may only refer to those above it.
var (
	Requests = declare(hits, Metric{
		Name: "requests", Label: "requests", Unit: Count, Better: Lower, Shown: Standard,
		Redundant: true,
		Meaning:   "requests that have ended; each chunk or segment is one",
		Formula:   func(i *Interval) float64 { return float64(i.All.Requests()) },
	})
	HitRatio = declare(hits, Metric{
		Name: "hit_ratio", Label: "hit ratio", Unit: Share, Better: Higher, Shown: Headline,
		Meaning:  "`cache_hits` / `requests`",
		InPapers: "cache hit ratio (PRL), cache hit (MPC)",
		Formula:  func(i *Interval) float64 { return hitRatio(&i.All) },
	})
	ByteHitRatio = declare(hits, Metric{
		Name: "byte_hit_ratio", Label: "byte hits", Unit: Share, Better: Higher, Shown: Notable,
		Twin: HitRatio,
		Meaning: "the bytes that caches gave, over those asked for. Objects count with their whole " +
			"[size](workloads.md#sizes), but a copy gives no more bytes than it has",
		Formula: func(i *Interval) float64 { return Ratio(i.All.HitBytes, i.All.Bytes) },
	})
	RouterHitRatio = declare(hits, Metric{
		Name: "router_hit_ratio", Label: "mean hit ratio of a router", Unit: Share, Better: Higher,
		Meaning: "each router's hits over the Interests that reached it, averaged over the routers that got any. " +
			"Interests for a producer's own contents are left out",
		InPapers: "average cache hit ratio (P-CLS)",
		Formula:  meanRouterHitRatio,
	})
	ReducedTraffic = declare(hits, Metric{
		Name: "reduced_traffic", Label: "ratio of reduced traffic", Unit: Share, Better: Higher,
		Twin: HitRatio, CountsAggregation: true,
		Meaning: "(`cache_hits` + `aggregated`) / `requests`: the share that the origins were spared. Aggregation " +
			"needs no cache, so even `none` scores here when requests overlap",
		InPapers: "ratio of reduced traffic (DPC)",
		Formula: func(i *Interval) float64 {
			return Ratio(i.All.ByOutcome[control.CacheHit]+i.All.ByOutcome[control.Aggregated], i.All.Requests())
		},
	})

	Hops = declare(distance, Metric{
		Name: "hops", Label: "hops", Unit: Count, Better: Lower,
		Redundant: true,
		Meaning: "links that the Data crossed to the consumer, summed. A hit on its own router is 0, or 1 for a " +
			"[host](experiments.md#the-network)",
		Formula: func(i *Interval) float64 { return float64(i.All.Hops) },
	})
	OriginHops = declare(distance, Metric{
		Name: "origin_hops", Label: "origin hops", Unit: Count, Better: Lower,
		Redundant: true,
		Meaning: "links on the route to the origin, summed. The links to an origin behind a gateway and to a host " +
			"count. While there is no route, the last one counts",
		Formula: func(i *Interval) float64 { return float64(i.All.OriginHops) },
	})
	MeanHops = declare(distance, Metric{
		Name: "mean_hops", Label: "hops a request", Unit: Number, Better: Lower,
		Meaning: "`hops` for each answered request",
		Formula: func(i *Interval) float64 { return Ratio(i.All.Hops, answered(&i.All)) },
	})
	HopReduction = declare(distance, Metric{
		Name: "hop_reduction", Label: "hops saved", Unit: Share, Better: Higher, Shown: Headline,
		Meaning:  "1 − `hops` / `origin_hops`. Detours can make it negative",
		InPapers: "hop reduction ratio (PRL)",
		Formula:  func(i *Interval) float64 { return hopsSaved(&i.All) },
	})
	ByteHopReduction = declare(distance, Metric{
		Name: "byte_hop_reduction", Label: "hops saved, by bytes", Unit: Share, Better: Higher,
		Twin:    HopReduction,
		Meaning: "`hop_reduction`, with each request weighed by its size",
		Formula: func(i *Interval) float64 {
			return Ratio(i.All.OriginByteHops-i.All.ByteHops, i.All.OriginByteHops)
		},
	})
	PathStretch = declare(distance, Metric{
		Name: "path_stretch", Label: "path stretch", Unit: Share, Better: Lower,
		Meaning: "the mean of each request's hops over its origin hops, without those that are 0 hops from their " +
			"origin",
		InPapers: "path stretch (P-CLS), stretch (MPC)",
		Formula:  func(i *Interval) float64 { return Ratio(i.All.Stretch, i.All.Stretched) },
	})
	HopGainRatio = declare(distance, Metric{
		Name: "hop_gain_ratio", Label: "hop gain ratio", Unit: Share, Better: Lower,
		Redundant: true,
		Meaning:   "the same number as `path_stretch`",
		InPapers:  "hop gain ratio (Betweenness)",
		Formula:   PathStretch.Formula,
	})

	CacheHits = declare(outcomes, Metric{
		Name: "cache_hits", Label: "cache hits", Unit: Count, Better: Higher,
		Redundant: true,
		Meaning:   "a router's cache answered",
		Formula:   func(i *Interval) float64 { return float64(i.All.ByOutcome[control.CacheHit]) },
	})
	OriginHits = declare(outcomes, Metric{
		Name: "origin_hits", Label: "origin hits", Unit: Count, Better: Lower, Shown: Standard,
		Meaning:  "the origin answered",
		InPapers: "server hits (Betweenness)",
		Formula:  func(i *Interval) float64 { return float64(i.All.ByOutcome[control.OriginHit]) },
	})
	Aggregated = declare(outcomes, Metric{
		Name: "aggregated", Label: "aggregated", Unit: Count, Better: Lower, Shown: Notable,
		Meaning: "it joined a pending Interest, and got that one's answer. This is never a hit",
		Formula: func(i *Interval) float64 { return float64(i.All.ByOutcome[control.Aggregated]) },
	})
	Failed = declare(outcomes, Metric{
		Name: "failed", Label: "failed", Unit: Count, Better: Lower, Shown: Standard,
		Meaning: "there was no route, or no right answer after `--retries` retransmissions",
		Formula: func(i *Interval) float64 { return float64(i.All.ByOutcome[control.Failed]) },
	})
	Retransmissions = declare(outcomes, Metric{
		Name: "retransmissions", Label: "retransmissions", Unit: Count, Better: Lower,
		Meaning: "times that a consumer asked again",
		Formula: func(i *Interval) float64 { return float64(i.Retransmissions) },
	})
	RetryHits = declare(outcomes, Metric{
		Name: "retry_hits", Label: "retry hits", Unit: Count, Better: Lower, Shown: Notable,
		Meaning: "the `cache_hits` of requests that had been sent before. Such a request may find its own Data, " +
			"cached on the way before it was lost",
		Formula: func(i *Interval) float64 { return float64(i.RetryHits) },
	})

	Insertions = declare(caches, Metric{
		Name: "insertions", Label: "insertions", Unit: Count, Better: Lower,
		Meaning:  "items stored, by all routers",
		InPapers: "caching operations (MPC)",
		Formula:  routerTotal(func(c *forwarder.Counters) uint64 { return c.Insertions }),
	})
	Evictions = declare(caches, Metric{
		Name: "evictions", Label: "evictions", Unit: Count, Better: Lower, Shown: Standard,
		Meaning:  "items given up to make room. One that moves to another router after a hit is not evicted",
		InPapers: "number of evictions (P-CLS)",
		Formula:  routerTotal(func(c *forwarder.Counters) uint64 { return c.Evictions }),
	})
	EvictionsPerRouter = declare(caches, Metric{
		Name: "evictions_per_router", Label: "evictions a router", Unit: Number, Better: Lower,
		Redundant: true,
		Meaning:   "`evictions` over all routers",
		InPapers:  "average number of caching evictions (PRL)",
		Formula:   func(i *Interval) float64 { return Ratio(Evictions.Formula(i), uint64(len(i.end.Routers))) },
	})
	CascadeEvictions = declare(caches, Metric{
		Name: "cascade_evictions", Label: "cascade evictions", Unit: Count, Better: Lower,
		Meaning:  "the evictions that made room for an item that a neighbour pushed",
		InPapers: "P-CLS's oscillation",
		Formula:  routerTotal(func(c *forwarder.Counters) uint64 { return c.CascadeEvictions }),
	})
	StaleMisses = declare(caches, Metric{
		Name: "stale_misses", Label: "stale copies", Unit: Count, Better: Lower, Shown: Notable,
		Meaning: "look-ups that found a copy whose [lifetime](workloads.md#lifetimes) was over",
		Formula: routerTotal(func(c *forwarder.Counters) uint64 { return c.Stale }),
	})
	CachedRatio = declare(caches, Metric{
		Name: "cached_ratio", Label: "ratio of cached elements", Unit: Share, Better: Lower,
		Meaning:  "`insertions` over the Interests that routers passed on; 1 for `lce`",
		InPapers: "ratio of cached elements (MPC)",
		Formula:  func(i *Interval) float64 { return Ratio(Insertions.Formula(i), i.atRouters(forwarded).total) },
	})
	Diversity = declare(caches, Metric{
		Name: "diversity", Label: "diversity", Unit: Share, Better: Higher,
		Meaning:  "distinct items over stored items, at the end. Past 50,000 items it comes from a sample of names",
		InPapers: "diversity (MPC)",
		Formula:  func(i *Interval) float64 { return Ratio(i.end.DistinctItems, i.end.Copies) },
	})
	CacheFill = declare(caches, Metric{
		Name: "cache_fill", Label: "cache fill", Unit: Share, Better: Higher,
		Meaning: "stored items over capacity, at the end",
		Formula: func(i *Interval) float64 { return Ratio(i.end.StoredBytes, i.end.CapacityBytes) },
	})
	TableEntries = declare(caches, Metric{
		Name: "table_entries", Label: "table entries", Unit: Count, Better: Lower,
		Meaning: "entries in the strategies' own tables, at the end",
		Formula: func(i *Interval) float64 { return float64(i.end.TableEntries) },
	})

	PathDelay = declare(times, Metric{
		Name: "path_delay_ms", Label: "path delay", Unit: Milliseconds, Better: Lower, Shown: Notable,
		Meaning: "the mean round trip by the links' configured delays, failed detours included. It has no queueing " +
			"or retransmission, and is there in every replay mode",
		Formula: func(i *Interval) float64 {
			return InMilliseconds(time.Duration(Ratio(i.All.Delay, answered(&i.All))))
		},
	})
	LatencyMean = declare(times, Metric{
		Name: "latency_mean_ms", Label: "latency", Unit: Milliseconds, Better: Lower, Shown: Notable,
		Timed:   true,
		Meaning: "the mean time from a request's first Interest to its answer",
		Formula: func(i *Interval) float64 { return InMilliseconds(i.Latency.Mean()) },
	})
	LatencyP50 = declare(times, Metric{
		Name: "latency_p50_ms", Label: "median latency", Unit: Milliseconds, Better: Lower,
		Timed:   true,
		Meaning: "the time within which half of the answers came",
		Formula: latencyQuantile(0.5),
	})
	LatencyP95 = declare(times, Metric{
		Name: "latency_p95_ms", Label: "95th percentile of latency", Unit: Milliseconds, Better: Lower,
		Timed:   true,
		Meaning: "the same for 95% of them",
		Formula: latencyQuantile(0.95),
	})
	LatencyP99 = declare(times, Metric{
		Name: "latency_p99_ms", Label: "99th percentile of latency", Unit: Milliseconds, Better: Lower,
		Timed:   true,
		Meaning: "the same for 99% of them",
		Formula: latencyQuantile(0.99),
	})

	Downloads = declare(downloads, Metric{
		Name: "downloads", Label: "downloads", Unit: Count, Better: Higher, Shown: Notable,
		Redundant: true,
		Meaning:   "objects, or chunks of videos, that arrived whole",
		Formula:   func(i *Interval) float64 { return float64(i.Downloads.Times.Count) },
	})
	FailedDownloads = declare(downloads, Metric{
		Name: "failed_downloads", Label: "failed downloads", Unit: Count, Better: Lower, Shown: Notable,
		Meaning: "those that did not. Each segment that they lack counts as `failed`",
		Formula: func(i *Interval) float64 { return float64(i.Downloads.Failed) },
	})
	DownloadMean = declare(downloads, Metric{
		Name: "download_mean_ms", Label: "download time", Unit: Milliseconds, Better: Lower, Shown: Notable,
		Timed: true, Weight: Downloads,
		Meaning: "the mean time from a whole download's first Interest to its last Data",
		Formula: func(i *Interval) float64 { return InMilliseconds(i.Downloads.Times.Mean()) },
	})
	DownloadP50 = declare(downloads, Metric{
		Name: "download_p50_ms", Label: "median download time", Unit: Milliseconds, Better: Lower,
		Timed: true, Weight: Downloads,
		Meaning: "the time within which half of them ended",
		Formula: downloadQuantile(0.5),
	})
	DownloadP95 = declare(downloads, Metric{
		Name: "download_p95_ms", Label: "95th percentile of download time", Unit: Milliseconds, Better: Lower,
		Timed: true, Weight: Downloads,
		Meaning: "the same for 95% of them",
		Formula: downloadQuantile(0.95),
	})
	Goodput = declare(downloads, Metric{
		Name: "goodput_mbps", Label: "goodput", Unit: Megabits, Better: Higher, Shown: Notable,
		Timed: true, Weight: Downloads,
		Meaning: "the bits of their objects over the sum of their times: the speed of one download, not of all together",
		Formula: func(i *Interval) float64 {
			return Ratio(8*i.Downloads.Bytes, i.Downloads.Times.Sum/float64(time.Microsecond))
		},
	})

	Videos = declare(video, Metric{
		Name: "videos", Label: "videos", Unit: Count, Better: Higher,
		Redundant: true,
		Meaning:   "viewings that have ended, in whatever way",
		Formula:   func(i *Interval) float64 { return float64(i.Video.Ended) },
	})
	Startup = declare(video, Metric{
		Name: "startup_ms", Label: "start-up", Unit: Milliseconds, Better: Lower, Shown: Notable,
		Timed:   true,
		Meaning: "the mean time until the first chunk has arrived, and the video plays",
		Formula: func(i *Interval) float64 {
			return InMilliseconds(time.Duration(Ratio(i.Video.Startup, i.Video.Started) * float64(time.Second)))
		},
	})
	StallRatio = declare(video, Metric{
		Name: "stall_ratio", Label: "stalled", Unit: Share, Better: Lower, Shown: Notable,
		Timed: true,
		Meaning: "the time that viewers waited with an empty buffer, over that and the time that they watched. " +
			"If a chunk fails, all that its viewer had yet to see counts as waiting",
		Formula: func(i *Interval) float64 { return Ratio(i.Video.Stalled, i.Video.Stalled+i.Video.Played) },
	})
	Bitrate = declare(video, Metric{
		Name: "bitrate_mbps", Label: "bitrate", Unit: Megabits, Better: Higher, Shown: Notable,
		Timed:   true,
		Meaning: "the mean bitrate over the time watched",
		Formula: func(i *Interval) float64 { return Ratio(i.Video.Kilobits/1000, i.Video.Played) },
	})
	BitrateSwitches = declare(video, Metric{
		Name: "bitrate_switches", Label: "bitrate switches", Unit: Count, Better: Lower,
		Timed:   true,
		Meaning: "the changes of bitrate that all viewers together saw",
		Formula: func(i *Interval) float64 { return float64(i.Video.Switches) },
	})

	LinkByteReduction = declare(traffic, Metric{
		Name: "link_byte_reduction", Label: "traffic saved", Unit: Share, Better: Higher,
		Meaning: "1 − the bytes that crossed links / those that the same requests need with no cache, loss or " +
			"aggregation. Interests, Nacks, control and lost packets count, and Data at its whole " +
			"[size](workloads.md#sizes). A failed request saves nothing",
		Formula: trafficSaved,
	})
	LinkPackets = declare(traffic, Metric{
		Name: "link_packets", Label: "packets on links", Unit: Count, Better: Lower,
		Meaning: "NDNLPv2 frames put on links, both ways",
		Formula: linkTotal(func(c *link.Counters) uint64 { return c.Packets }),
	})
	LinkBytes = declare(traffic, Metric{
		Name: "link_bytes", Label: "bytes on links", Unit: Bytes, Better: Lower,
		Meaning: "the bytes of those frames, without UDP and IP headers",
		Formula: linkTotal(frameBytes),
	})
	MaxLinkBytes = declare(traffic, Metric{
		Name: "max_link_bytes", Label: "bytes on the busiest link", Unit: Bytes, Better: Lower,
		Meaning: "the same for the busiest link alone",
		Formula: func(i *Interval) float64 { return i.onLinks(frameBytes).largest },
	})
	LostPackets = declare(traffic, Metric{
		Name: "lost_packets", Label: "packets lost on links", Unit: Count, Better: Lower,
		Meaning: "the frames that were lost, or dropped behind a link's bandwidth",
		Formula: linkTotal(func(c *link.Counters) uint64 { return c.Lost + c.Dropped }),
	})
	ControlPackets = declare(traffic, Metric{
		Name: "control_packets", Label: "control packets", Unit: Count, Better: Lower,
		Meaning: "the frames that strategies sent each other: messages, pushed items and fetches. They are never a " +
			"hit or a miss",
		Formula: linkTotal(func(c *link.Counters) uint64 { return c.ControlPackets }),
	})
	ControlBytes = declare(traffic, Metric{
		Name: "control_bytes", Label: "control bytes", Unit: Bytes, Better: Lower,
		Meaning: "the bytes of those frames",
		Formula: linkTotal(func(c *link.Counters) uint64 { return c.ControlBytes }),
	})
	OriginLoad = declare(traffic, Metric{
		Name: "origin_load", Label: "load of the origins", Unit: Share, Better: Lower,
		Meaning: "the Data that all origins made, for each request. Answers to a strategy's fetches count too",
		Formula: func(i *Interval) float64 { return Ratio(i.atOrigins(served).total, i.All.Requests()) },
	})
	MaxOriginLoad = declare(traffic, Metric{
		Name: "max_origin_load", Label: "load of the busiest origin", Unit: Share, Better: Lower,
		Twin:    OriginLoad,
		Meaning: "the same for the busiest origin alone",
		Formula: func(i *Interval) float64 { return Ratio(i.atOrigins(served).largest, i.All.Requests()) },
	})
	OriginBytes = declare(traffic, Metric{
		Name: "origin_bytes", Label: "bytes from the origins", Unit: Bytes, Better: Lower,
		Meaning: "the whole sizes of the objects that the origins made",
		Formula: func(i *Interval) float64 {
			return i.atOrigins(func(c *forwarder.Counters) uint64 { return c.ServedBytes }).total
		},
	})

	TrackedRequests = declare(tracked, Metric{
		Name: "tracked_requests", Label: "tracked requests", Unit: Count, Better: Lower,
		Redundant: true, OmitZero: true,
		Meaning: "requests for the content that `--track` names",
		Formula: func(i *Interval) float64 { return float64(i.Tracked.Requests()) },
	})
	TrackedHitRatio = declare(tracked, Metric{
		Name: "tracked_hit_ratio", Label: "tracked hits", Unit: Share, Better: Higher, Shown: Notable,
		Weight: TrackedRequests, OmitZero: true,
		Meaning: "`hit_ratio` for that content alone",
		Formula: func(i *Interval) float64 { return hitRatio(&i.Tracked) },
	})
	TrackedHopReduction = declare(tracked, Metric{
		Name: "tracked_hop_reduction", Label: "tracked hops saved", Unit: Share, Better: Higher,
		Weight: TrackedRequests, OmitZero: true,
		Meaning: "`hop_reduction` for that content alone",
		Formula: func(i *Interval) float64 { return hopsSaved(&i.Tracked) },
	})
	TrackedPathStretch = declare(tracked, Metric{
		Name: "tracked_path_stretch", Label: "tracked path stretch", Unit: Share, Better: Lower,
		Weight: TrackedRequests, OmitZero: true,
		Meaning: "`path_stretch` for that content alone",
		Formula: func(i *Interval) float64 { return Ratio(i.Tracked.Stretch, i.Tracked.Stretched) },
	})
)
