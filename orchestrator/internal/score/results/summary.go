package results

import (
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
)

// Summary holds the metrics of a run, or of one interval of it. docs/metrics.md defines them.
type Summary struct {
	Requests     uint64  `json:"requests" title:"Requests"`
	CacheHits    uint64  `json:"cache_hits" title:"Cache hits"`
	OriginHits   uint64  `json:"origin_hits" title:"Origin hits"`
	Aggregated   uint64  `json:"aggregated" title:"Aggregated requests"`
	Failed       uint64  `json:"failed" title:"Failed requests"`
	Hops         uint64  `json:"hops" title:"Hops"`
	OriginHops   uint64  `json:"origin_hops" title:"Origin hops"`
	Insertions   uint64  `json:"insertions" title:"Insertions"`
	Evictions    uint64  `json:"evictions" title:"Evictions"`
	HitRatio     float64 `json:"hit_ratio" title:"Hit ratio"`
	HopReduction float64 `json:"hop_reduction" title:"Hop reduction"`

	RouterHitRatio     float64 `json:"router_hit_ratio" title:"Mean hit ratio of a router"`
	MeanHops           float64 `json:"mean_hops" title:"Hops a request"`
	PathStretch        float64 `json:"path_stretch" title:"Path stretch"`
	HopGainRatio       float64 `json:"hop_gain_ratio" title:"Hop gain ratio"`
	ReducedTraffic     float64 `json:"reduced_traffic" title:"Ratio of reduced traffic"`
	EvictionsPerRouter float64 `json:"evictions_per_router" title:"Evictions a router"`
	CascadeEvictions   uint64  `json:"cascade_evictions" title:"Cascade evictions"`
	CachedRatio        float64 `json:"cached_ratio" title:"Ratio of cached elements"`
	Diversity          float64 `json:"diversity" title:"Diversity"`
	CacheFill          float64 `json:"cache_fill" title:"Cache fill"`

	LatencyMean     float64 `json:"latency_mean_ms" title:"Mean latency (ms)"`
	LatencyP50      float64 `json:"latency_p50_ms" title:"Median latency (ms)"`
	LatencyP95      float64 `json:"latency_p95_ms" title:"95th percentile of latency (ms)"`
	LatencyP99      float64 `json:"latency_p99_ms" title:"99th percentile of latency (ms)"`
	Retransmissions uint64  `json:"retransmissions" title:"Retransmissions"`

	LinkPackets    uint64 `json:"link_packets" title:"Packets on links"`
	LinkBytes      uint64 `json:"link_bytes" title:"Bytes on links"`
	LostPackets    uint64 `json:"lost_packets" title:"Packets lost on links"`
	ControlPackets uint64 `json:"control_packets" title:"Control packets"`
	ControlBytes   uint64 `json:"control_bytes" title:"Control bytes"`
	TableEntries   uint64 `json:"table_entries" title:"Entries in strategy tables"`

	TrackedRequests     uint64  `json:"tracked_requests,omitempty" title:"Requests for the tracked content"`
	TrackedHitRatio     float64 `json:"tracked_hit_ratio,omitempty" title:"Hit ratio of the tracked content"`
	TrackedHopReduction float64 `json:"tracked_hop_reduction,omitempty" title:"Hop reduction of the tracked content"`
	TrackedPathStretch  float64 `json:"tracked_path_stretch,omitempty" title:"Path stretch of the tracked content"`

	*Loads
}

// Loads are the metrics that the first results of format 1 lack. There it is nil.
type Loads struct {
	ByteHitRatio     float64 `json:"byte_hit_ratio" title:"Byte hit ratio"`
	ByteHopReduction float64 `json:"byte_hop_reduction" title:"Hop reduction, by bytes"`
	PathDelay        float64 `json:"path_delay_ms" title:"Round trip by the links' delays (ms)"`
	MaxLinkBytes     uint64  `json:"max_link_bytes" title:"Bytes on the busiest link"`
	OriginLoad       float64 `json:"origin_load" title:"Load of the origins"`
	MaxOriginLoad    float64 `json:"max_origin_load" title:"Load of the busiest origin"`
	OriginBytes      uint64  `json:"origin_bytes" title:"Bytes from the origins"`
	StaleMisses      uint64  `json:"stale_misses" title:"Stale copies found"`
}

// Metric is one field of Summary.
type Metric struct {
	Name, Title string
	field       []int
}

// Metrics lists the fields of Summary, in order.
var Metrics = func() (metrics []Metric) {
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Summary]()) {
		if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "" {
			metrics = append(metrics, Metric{Name: name, Title: field.Tag.Get("title"), field: field.Index})
		}
	}
	return metrics
}()

// FindMetric finds a metric by its JSON name.
func FindMetric(name string) (Metric, bool) {
	at := metricIndex(name)
	return Metrics[max(0, at)], at >= 0
}

func metricIndex(name string) int {
	return slices.IndexFunc(Metrics, func(m Metric) bool { return m.Name == name })
}

// IsShare reports whether the metric reads best as a percentage.
func (m Metric) IsShare() bool {
	return slices.ContainsFunc([]string{"ratio", "reduction", "stretch", "traffic", "diversity", "fill", "load"},
		func(ending string) bool { return strings.HasSuffix(m.Name, ending) })
}

// HigherIsBetter reports whether the metric is a gain, and not a cost.
func (m Metric) HigherIsBetter() bool {
	return strings.HasSuffix(m.Name, "hit_ratio") || strings.HasSuffix(m.Name, "hop_reduction") ||
		slices.Contains([]string{"cache_hits", "reduced_traffic", "diversity", "cache_fill"}, m.Name)
}

// CountsAggregation reports whether the metric credits a run with its aggregated requests, which need no cache.
func (m Metric) CountsAggregation() bool { return m.Name == "reduced_traffic" }

// Of reads the metric from a summary. It is NaN in one that was saved without it.
func (m Metric) Of(s *Summary) float64 {
	switch value, absent := reflect.ValueOf(s).Elem().FieldByIndexErr(m.field); {
	case absent != nil:
		return math.NaN()
	case value.CanUint():
		return float64(value.Uint())
	default:
		return value.Float()
	}
}

// MeasuredIn reports whether the metric is known, and not 0, in any of the runs.
func (m Metric) MeasuredIn(runs []*Run) bool {
	return slices.ContainsFunc(runs, func(r *Run) bool { return math.Abs(m.Of(&r.Summary)) > 0 })
}

// CheckMetric refuses a name that no metric has.
func CheckMetric(name string) error {
	var names []string
	for _, m := range Metrics {
		names = append(names, m.Name)
	}
	if !slices.Contains(names, name) {
		return spec.Unknown("metric", name, names)
	}
	return nil
}

func ratio[T uint64 | float64](part T, whole uint64) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}
