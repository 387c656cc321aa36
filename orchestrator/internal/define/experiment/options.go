package experiment

import (
	"math"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
)

// Runtimes are the values of --runtime.
var Runtimes = []string{"netns", "docker", "sim"}

const (
	mostRequests = 1e12
	mostSeed     = 1 << 53 // what any reader of JSON holds exactly
)

// Options lists every setting. A sweep varies the later ones faster, so that runs which can share a
// built network follow each other, and the strategies of one point stand together.
var Options = []Option{
	choice("runtime", func(s *Settings) *string { return &s.Runtime }, Runtimes, "what the routers run as"),
	text("pack", "", func(s *Settings) *string { return &s.Pack }, "on netns, the number of processes that share the routers, or auto for one a core (default: one a router)"),
	number("router-cpus", "0", func(s *Settings) *float64 { return &s.RouterCPUs }, 0, 1024, "cores that each router's container may use; 0 is no limit"),
	text("router-memory", "", func(s *Settings) *string { return &s.RouterMemory }, "memory that each router's container may use, as in 64m"),
	text("topo", "att", func(s *Settings) *string { return &s.Topo }, "the topology: NAME[:key=value,…] or a file"),
	whole("seed", "1", func(s *Settings) *int64 { return &s.Seed }, 0, mostSeed, "the source of all randomness"),
	set("producers", func(s *Settings) *[]string { return &s.Producers }, "routers that are origins: ids, all, leaves or random:N (default: the topology's)"),
	set("gateways", func(s *Settings) *[]string { return &s.Gateways }, "routers with an origin behind them: ids, all, leaves or random:N"),
	set("consumers", func(s *Settings) *[]string { return &s.Consumers }, "routers that send requests: ids, all, leaves or random:N (default: the topology's)"),
	set("hosts", func(s *Settings) *[]string { return &s.Hosts }, "routers with a host behind them, a consumer with no cache one link away: ids, all, leaves or random:N"),
	choice("routing", func(s *Settings) *string { return &s.Routing }, []string{"hops", "delay", "weight"}, "what routes are shortest in"),
	text("delay", "", func(s *Settings) *string { return &s.Delay }, "every link's delay, as in 5ms (default: the topology's)"),
	text("origin-delay", "", func(s *Settings) *string { return &s.OriginDelay }, "the delay of the link from a gateway to its origin, as in 40ms (default: 1ms, or --delay)"),
	text("loss", "", func(s *Settings) *string { return &s.Loss }, "every link's loss, as in 2% (default: the topology's)"),
	text("bandwidth", "", func(s *Settings) *string { return &s.Bandwidth }, "every link's bandwidth, as in 10Mbps (default: the topology's)"),
	set("events", func(s *Settings) *[]string { return &s.Events }, `changes during the run, as in "5s link a b down" or "8s node c stop"`),

	text("trace", "", func(s *Settings) *string { return &s.Trace }, "a file of requests to replay, in place of generated ones"),
	text("trace-columns", "", func(s *Settings) *string { return &s.TraceColumns }, "the trace's columns, as in content=lbn,time=2"),
	text("trace-format", "", func(s *Settings) *string { return &s.TraceFormat }, "the trace's format (default: by its content)"),
	spelled("trace-order", "file", func(s *Settings) *string { return &s.TraceOrder }, workload.PlainTraceOrder, workload.TraceOrders(), "the order of the trace's requests"),
	spelled("trace-sample", "100%", func(s *Settings) *string { return &s.TraceSample }, workload.PlainTraceSample, nil, "the share of the trace's contents to keep, each with all its requests"),
	whole("catalog", "10000", func(s *Settings) *int64 { return &s.Catalog }, 1, workload.MaxCatalog, "the number of contents"),
	number("alpha", "0.8", func(s *Settings) *float64 { return &s.Alpha }, 0, 1000, "the Zipf exponent"),
	number("plateau", "0", func(s *Settings) *float64 { return &s.Plateau }, 0, workload.MaxCatalog, "the q of Mandelbrot-Zipf"),
	whole("chunks", "1", func(s *Settings) *int64 { return &s.Chunks }, 1, workload.MaxChunks, "the chunks of a content, each one request and one cached item"),
	whole("requests", "10000", func(s *Settings) *int64 { return &s.Requests }, 1, mostRequests, "requests to count, after the warm-up; of a trace, all unless set"),
	whole("warmup", "0", func(s *Settings) *int64 { return &s.Warmup }, 0, mostRequests, "requests that fill the caches first, and are counted nowhere"),
	whole("payload", "1024", func(s *Settings) *int64 { return &s.Payload }, 1, content.MaxPayload, "the bytes of a chunk"),
	number("rate", "1000", func(s *Settings) *float64 { return &s.Rate }, 1e-6, 1e9, "requests a second, of all consumers together"),
	set("consumer-rate", func(s *Settings) *[]string { return &s.ConsumerRate }, "requests a second of each consumer, or ID=RATE for one"),
	number("flash-share", "0", func(s *Settings) *float64 { return &s.FlashShare }, 0, 1, "the share of requests that a flash crowd makes; 0 is no crowd"),
	whole("flash-rank", "1", func(s *Settings) *int64 { return &s.FlashRank }, 1, workload.MaxCatalog, "the rank of the content that the crowd wants"),
	whole("flash-at", "0", func(s *Settings) *int64 { return &s.FlashAt }, 0, mostRequests, "the counted request at which the crowd comes"),
	whole("flash-length", "0", func(s *Settings) *int64 { return &s.FlashLength }, 0, mostRequests, "the requests that the crowd lasts; 0 is to the end"),
	whole("shift-every", "0", func(s *Settings) *int64 { return &s.ShiftEvery }, 0, mostRequests, "the requests between shifts of popularity; 0 is never"),
	whole("shift-by", "1", func(s *Settings) *int64 { return &s.ShiftBy }, 1, workload.MaxCatalog, "the ranks that popularity moves at each shift"),
	text("fade", "", func(s *Settings) *string { return &s.Fade }, "contents are born, and fade with this mean life, as in 10s; --catalog is how many are born in that time"),
	set("classes", func(s *Settings) *[]string { return &s.Classes }, `consumers with a workload of their own, as in "consumers=a,b alpha=1.2 rate=50 ranking=500"`),
	text("sizes", "", func(s *Settings) *string { return &s.Sizes }, "the contents' sizes: 20kB, or uniform, lognormal or pareto[:key=value,…] (default: the trace's, or --payload)"),
	text("lifetime", "", func(s *Settings) *string { return &s.Lifetime }, "how long after leaving its origin a content goes stale, as in 30s (default: never)"),
	text("track", "", func(s *Settings) *string { return &s.Track }, "a content to count apart: its rank, or its name in the trace"),

	text("replay", "paced", func(s *Settings) *string { return &s.Replay }, "when requests are sent: paced, window:N or lockstep"),
	text("warmup-replay", "", func(s *Settings) *string { return &s.WarmupReplay }, "how a paced run sends its warm-up: window:N or lockstep go at the machine's speed (default: paced)"),
	number("speed", "1", func(s *Settings) *float64 { return &s.Speed }, 1e-6, 1e9, "how many times faster than its timestamps a paced run goes"),
	text("timeout", "", func(s *Settings) *string { return &s.Timeout }, "when a consumer asks again (default: 1s, or four of the longest round trips)"),
	whole("retries", "15", func(s *Settings) *int64 { return &s.Retries }, 0, math.MaxUint8, "how often a consumer asks again before the request fails"),
	whole("samples", "20", func(s *Settings) *int64 { return &s.Samples }, 0, 10_000, "the points of the timeline"),

	text("cache", "20", func(s *Settings) *string { return &s.Cache }, "what each router holds: items, bytes as in 4MB, or a share of the catalogue as in 10%"),
	text("cache-total", "", func(s *Settings) *string { return &s.CacheTotal }, "what all routers hold together: items, bytes or a share of the catalogue"),
	choice("cache-share", func(s *Settings) *string { return &s.CacheShare }, []string{"even", "degree", "betweenness"}, "how the total is shared out"),
	set("cache-node", func(s *Settings) *[]string { return &s.CacheNode }, "one router's cache, as ID=SIZE"),
	text("placement", "", func(s *Settings) *string { return &s.Placement }, "a table of router and content, for the strategy static"),
	names("policy", "", func(s *Settings) *string { return &s.Policy }, "the replacement policy: NAME or FILE.star (default: the strategy's, mostly lru)"),
	names("strategy", "lce", func(s *Settings) *string { return &s.Strategy }, "the caching scheme: NAME or FILE.star, then [:key=value,…]; lce,lcd compares two"),
}

// alternatives are settings that say the same thing in two ways. The one from the stronger source wins.
var alternatives = [][2]string{{"cache", "cache-total"}, {"producers", "gateways"}, {"consumers", "hosts"}, {"rate", "consumer-rate"}}
