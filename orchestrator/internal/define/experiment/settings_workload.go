package experiment

import (
	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/orchestrator/internal/define/transfer"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
)

const maxLifeHours = 10_000

// WorkloadSettings describe the requests and the contents.
type WorkloadSettings struct {
	Trace        string   `json:"trace"`
	TraceColumns string   `json:"trace_columns"`
	TraceFormat  string   `json:"trace_format"`
	TraceOrder   string   `json:"trace_order,omitempty"`
	TraceSample  Share    `json:"trace_sample,omitempty"`
	Catalog      int64    `json:"catalog"`
	Alpha        float64  `json:"alpha"`
	Plateau      float64  `json:"plateau"`
	Chunks       int64    `json:"chunks"`
	Requests     int64    `json:"requests"`
	Warmup       int64    `json:"warmup"`
	Payload      int64    `json:"payload"`
	Rate         float64  `json:"rate"`
	ConsumerRate []string `json:"consumer_rate"`
	FlashShare   float64  `json:"flash_share"`
	FlashRank    int64    `json:"flash_rank"`
	FlashAt      int64    `json:"flash_at"`
	FlashLength  int64    `json:"flash_length"`
	ShiftEvery   int64    `json:"shift_every"`
	ShiftBy      int64    `json:"shift_by"`
	Fade         Duration `json:"fade,omitempty"`
	Classes      []string `json:"classes,omitempty"`
	Sizes        string   `json:"sizes,omitempty"`
	Transfer     string   `json:"transfer,omitempty"`
	Video        string   `json:"video,omitempty"`
	Lifetime     Duration `json:"lifetime,omitempty"`
	Names        string   `json:"names,omitempty"`
	Track        string   `json:"track"`
}

var workloadOptions = []Option{
	{
		Name: "trace", Title: "Trace",
		Topic: OfTrace, Affects: Demand, Common: true, InLab: LabReplay,
		Help: "a file of requests to replay, in place of generated ones",
		Type: dataFile(func(s *Settings) *string { return &s.Trace }),
	},
	{
		Name: "trace-columns", Title: "Columns of the trace",
		Topic: OfTrace, Affects: Demand, InLab: LabReplay,
		Help: "the trace's columns, as in content=lbn,time=2",
		Type: text(func(s *Settings) *string { return &s.TraceColumns }),
	},
	{
		Name: "trace-format", Title: "Format of the trace",
		Topic: OfTrace, Affects: Demand, InLab: LabReplay,
		Help: "the trace's format: NAME, or a FILE.yaml that describes it (default: by its content)",
		Type: nameOrFile(func(s *Settings) *string { return &s.TraceFormat }, workload.IsFormatFile),
	},
	{
		Name: "trace-order", Default: "file", Title: "Order of the trace",
		Topic: OfTrace, Affects: Demand, InLab: LabReplay,
		Help: "the order of the trace's requests",
		Type: names(func(s *Settings) *string { return &s.TraceOrder }).
			among(workload.TraceOrders()).normalised(workload.NormalizeTraceOrder),
	},
	{
		Name: "trace-sample", Default: "100%", Title: "Sample of the trace",
		Topic: OfTrace, Affects: Demand, InLab: LabReplay,
		Help: "the share of the trace's contents to keep, each with all its requests",
		Type: share(func(s *Settings) *Share { return &s.TraceSample }).normalised(workload.NormalizeTraceSample),
	},
	{
		Name: "catalog", Default: "10000", Title: "Contents in the catalogue",
		Topic: OfRequests, Affects: Demand, Common: true, Defining: true, InLab: LabReplay,
		Help: "the number of contents",
		Type: whole(func(s *Settings) *int64 { return &s.Catalog }, 1, workload.MaxCatalog),
	},
	{
		Name: "alpha", Default: "0.8", Title: "Zipf exponent",
		Topic: OfRequests, Affects: Demand, Common: true, Defining: true, InLab: LabReplay,
		Help: "the Zipf exponent",
		Type: number(func(s *Settings) *float64 { return &s.Alpha }, 0, 1000),
	},
	{
		Name: "plateau", Default: "0", Title: "Mandelbrot-Zipf plateau",
		Topic: OfRequests, Affects: Demand, InLab: LabReplay,
		Help: "the q of Mandelbrot-Zipf",
		Type: number(func(s *Settings) *float64 { return &s.Plateau }, 0, workload.MaxCatalog),
	},
	{
		Name: "chunks", Default: "1", Title: "Chunks of a content",
		Topic: OfContents, Affects: Demand, InLab: LabReplay,
		Help: "the chunks of a content, each one request and one cached item",
		Type: whole(func(s *Settings) *int64 { return &s.Chunks }, 1, workload.MaxChunks),
	},
	{
		Name: "requests", Default: "10000", Title: "Requests",
		Topic: OfRequests, Affects: Demand, Common: true, Defining: true, InLab: LabReplay,
		Help: "requests to count, after the warm-up; of a trace, all unless set",
		Type: requestCount(func(s *Settings) *int64 { return &s.Requests }, 1),
	},
	{
		Name: "warmup", Default: "0", Title: "Warm-up requests",
		Topic: OfRequests, Affects: Demand, Common: true, Defining: true, InLab: LabReplay,
		Help: "requests that fill the caches first, and are counted nowhere",
		Type: requestCount(func(s *Settings) *int64 { return &s.Warmup }, 0),
	},
	{
		Name: "payload", Default: "1024", Title: "Payload", Unit: "bytes",
		Topic: OfContents, Affects: Demand,
		Help: "the bytes of a chunk",
		Type: byteCount(func(s *Settings) *int64 { return &s.Payload }, 1, content.MaxPayload),
	},
	{
		Name: "rate", Default: "1000", Title: "Requests a second",
		Topic: OfRequests, Affects: Demand, Defining: true, InLab: LabReplay,
		Help: "requests a second, of all consumers together",
		Type: number(func(s *Settings) *float64 { return &s.Rate }, 1e-6, 1e9),
	},
	{
		Name: "consumer-rate", Title: "Requests a second of a consumer",
		Topic: OfRequests, Affects: Demand, InLab: LabReplay, replaces: "rate",
		Help: "requests a second of each consumer, or ID=RATE for one",
		Type: list(func(s *Settings) *[]string { return &s.ConsumerRate }).withDecimals(),
	},
	{
		Name: "flash-share", Default: "0", Title: "Share of the flash crowd",
		Topic: OfChange, Affects: Demand, InLab: LabReplay,
		Help: "the share of requests that a flash crowd makes; 0 is no crowd",
		Type: shareNumber(func(s *Settings) *float64 { return &s.FlashShare }),
	},
	{
		Name: "flash-rank", Default: "1", Title: "Rank of the flash crowd's content",
		Topic: OfChange, Affects: Demand, InLab: LabReplay,
		Help: "the rank of the content that the crowd wants",
		Type: whole(func(s *Settings) *int64 { return &s.FlashRank }, 1, workload.MaxCatalog),
	},
	{
		Name: "flash-at", Default: "0", Title: "Start of the flash crowd", Unit: "requests",
		Topic: OfChange, Affects: Demand, InLab: LabReplay,
		Help: "the counted request at which the crowd comes",
		Type: requestCount(func(s *Settings) *int64 { return &s.FlashAt }, 0),
	},
	{
		Name: "flash-length", Default: "0", Title: "Length of the flash crowd", Unit: "requests",
		Topic: OfChange, Affects: Demand, InLab: LabReplay,
		Help: "the requests that the crowd lasts; 0 is to the end",
		Type: requestCount(func(s *Settings) *int64 { return &s.FlashLength }, 0),
	},
	{
		Name: "shift-every", Default: "0", Title: "Time between shifts", Unit: "requests",
		Topic: OfChange, Affects: Demand, InLab: LabReplay,
		Help: "the requests between shifts of popularity; 0 is never",
		Type: requestCount(func(s *Settings) *int64 { return &s.ShiftEvery }, 0),
	},
	{
		Name: "shift-by", Default: "1", Title: "Size of a shift", Unit: "ranks",
		Topic: OfChange, Affects: Demand, InLab: LabReplay,
		Help: "the ranks that popularity moves at each shift",
		Type: whole(func(s *Settings) *int64 { return &s.ShiftBy }, 1, workload.MaxCatalog),
	},
	{
		Name: "fade", Title: "Mean life of popularity",
		Topic: OfChange, Affects: Demand, InLab: LabReplay,
		Help: "contents are born, and fade with this mean life, as in 10s; --catalog is how many are born in that " +
			"time",
		Type: duration(func(s *Settings) *Duration { return &s.Fade }, maxLifeHours, true),
	},
	{
		Name: "classes", Title: "Classes of consumers",
		Topic: OfRequests, Affects: Demand, InLab: LabReplay,
		Help: `consumers with a workload of their own, as in "consumers=a,b alpha=1.2 rate=50 ranking=500"`,
		Type: list(func(s *Settings) *[]string { return &s.Classes }),
	},
	{
		Name: "sizes", Title: "Size of a content",
		Topic: OfContents, Affects: Demand,
		Help: "the contents' sizes: 20kB, or uniform, lognormal or pareto[:key=value,…] (default: the trace's, or " +
			"--payload)",
		Type: text(func(s *Settings) *string { return &s.Sizes }).withDecimals(),
	},
	{
		Name: "transfer", Default: transfer.None, Title: "Transfer",
		Topic: OfContents, Affects: Demand | Delivery, InLab: LabReplay,
		Help: "a request downloads its whole object, with the window cubic, aimd or fixed:window=8; each takes " +
			"segment=8000B",
		Type: names(func(s *Settings) *string { return &s.Transfer }).normalised(transfer.Normalize),
	},
	{
		Name: "video", Default: transfer.None, Title: "Video",
		Topic: OfContents, Affects: Demand | Delivery, InLab: LabReplay,
		Help: "a request watches a video, whose bitrate follows the throughput or the buffer, as in " +
			"buffer:ladder=1/2.5/5Mbps,length=60s,watch=30s",
		Type: names(func(s *Settings) *string { return &s.Video }).normalised(transfer.NormalizeVideo),
	},
	{
		Name: "lifetime", Title: "Lifetime of a content",
		Topic: OfContents, Affects: Demand,
		Help: "how long after leaving its origin a content goes stale, as in 30s (default: never)",
		Type: duration(func(s *Settings) *Duration { return &s.Lifetime }, maxLifeHours, true),
	},
	{
		Name: "names", Default: "rank", Title: "Names of the contents",
		Topic: OfContents, Affects: Demand,
		Help: "what routers see of a generated content; an opaque name tells nothing of its popularity",
		Type: names(func(s *Settings) *string { return &s.Names }).
			among(workload.NameKinds()).normalised(workload.PlainNameKind),
	},
	{
		Name: "track", Title: "Tracked content",
		Topic: OfResults, Affects: Measuring, InLab: LabReplay,
		Help: "a content to count apart: its rank, or its name in the trace",
		Type: text(func(s *Settings) *string { return &s.Track }),
	},
}
