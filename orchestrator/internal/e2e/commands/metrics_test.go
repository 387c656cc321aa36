package commands

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// On c - a - o with caches of one item under lcd: x comes from the origin and stays at a; x again
// hits at a and stays at c; x hits at c; y comes from the origin and evicts x from a.
func TestMetricsOfAWorkedExample(t *testing.T) {
	r := e2e.Run(t, "--runtime", "sim", "--topo", e2e.Save(t, "line.edges", "c a\na o\n"),
		"--producers", "o", "--consumers", "c", "--delay", "5ms",
		"--trace", e2e.Save(t, "t.csv", "time,content\n1,x\n2,x\n3,x\n4,y\n"),
		"--strategy", "lcd", "--cache", "1", "--track", "x", "--samples", "2")[0]
	want := map[*metric.Metric]float64{
		metric.Requests: 4, metric.CacheHits: 2, metric.OriginHits: 2, metric.HitRatio: 0.5, metric.ByteHitRatio: 0.5,
		metric.RouterHitRatio: (1.0/4 + 1.0/3) / 2, metric.ReducedTraffic: 0.5,
		metric.Hops: 5, metric.OriginHops: 8, metric.MeanHops: 1.25, metric.HopReduction: 3.0 / 8,
		metric.ByteHopReduction: 3.0 / 8, metric.PathStretch: 2.5 / 4, metric.HopGainRatio: 2.5 / 4,
		metric.Insertions: 3, metric.Evictions: 1, metric.EvictionsPerRouter: 1.0 / 3, metric.CachedRatio: 3.0 / 5,
		metric.Diversity: 1, metric.CacheFill: 2.0 / 3,
		metric.PathDelay: 12.5, metric.LatencyMean: 12.5,
		metric.LatencyP50: 10, metric.LatencyP95: 20, metric.LatencyP99: 20,
		metric.LinkPackets: 10, metric.LinkBytes: float64(r.Links[0].Bytes + r.Links[1].Bytes),
		metric.MaxLinkBytes:      float64(r.Links[0].Bytes),
		metric.LinkByteReduction: 3.0 / 8,
		metric.OriginLoad:        0.5, metric.MaxOriginLoad: 0.5, metric.OriginBytes: 2048,
		metric.TrackedRequests: 3, metric.TrackedHitRatio: 2.0 / 3,
		metric.TrackedHopReduction: 0.5, metric.TrackedPathStretch: 0.5,
	}
	for _, m := range metric.All {
		if got := r.Summary.Value(m); !cmp.Equal(want[m], got, cmpopts.EquateApprox(0.005, 0)) {
			t.Errorf("%s is %v, want %v", m.Name, got, want[m])
		}
	}
	bytes := r.Summary.Count(metric.LinkBytes)
	if bytes < 5*1024 || bytes > 5*1024+10*150 || r.Links[0].Packets != 6 || r.Links[1].Packets != 4 {
		t.Errorf("%d bytes for five Interests and five Data, on %+v", bytes, r.Links)
	}
	first, last := r.Timeline[0].Summary, r.Timeline[1].Summary
	if first.Value(metric.Diversity) != 0.5 || first.Count(metric.Hops) != 3 ||
		last.Count(metric.Hops) != 2 || last.Count(metric.Evictions) != 1 {
		t.Errorf("timeline %+v", r.Timeline)
	}
}

func TestWarmUpIsCountedNowhere(t *testing.T) {
	r := e2e.Run(t, "--runtime", "sim", "--topo", "line:nodes=3", "--catalog", "5", "--cache", "5",
		"--warmup", "500", "--requests", "100")[0]
	interests := r.Nodes[0].Interests + r.Nodes[1].Interests + r.Nodes[2].Interests
	if s := r.Summary; s.Count(metric.CacheHits) != 100 || s.Count(metric.Insertions) != 0 ||
		s.Count(metric.LinkPackets) != 0 || interests != 100 {
		t.Errorf("%+v", s)
	}
}

func TestSimulatedLinksKeepToTheirModel(t *testing.T) {
	r := e2e.Run(t, "--runtime", "sim", "--topo", "line:nodes=2", "--strategy", "none",
		"--catalog", "1e9", "--alpha", "0",
		"--delay", "1ms", "--bandwidth", "10Mbps", "--rate", "500", "--requests", "100000")[0]
	// The Data queue is M/D/1, whose mean wait is s·ρ/2(1-ρ). An Interest is a fourteenth of an exchange.
	exchange := 8 * float64(r.Summary.Count(metric.LinkBytes)) / float64(r.Summary.Count(metric.Requests)) / 10e3
	service := exchange * 13 / 14
	load := 0.5 * service
	if want := 2 + exchange + service*load/2/(1-load); math.Abs(r.Summary.Value(metric.LatencyMean)-want) > 0.03 {
		t.Errorf("mean latency %.3f ms, want %.3f", r.Summary.Value(metric.LatencyMean), want)
	}
}

func TestAResultsConfigRunsItAgain(t *testing.T) {
	args := []string{"--runtime", "sim", "--topo", "kary:depth=3", "--gateways", "random:2",
		"--consumers", "random:5", "--loss", "1%",
		"--cache-total", "2%", "--cache-share", "degree", "--consumer-rate", "50", "--requests", "3000", "--seed", "9"}
	first := e2e.Run(t, args...)[0]
	config, err := json.Marshal(first.Config)
	if err != nil {
		t.Fatal(err)
	}
	again := e2e.Run(t, e2e.Save(t, "again.json", string(config)))[0]
	if diff := cmp.Diff(first, again, cmpopts.IgnoreTypes(results.Timing{})); diff != "" {
		t.Error(diff)
	}
	if other := e2e.Run(t, append(args[:len(args)-1], "10")...)[0]; cmp.Equal(other.Summary, first.Summary) {
		t.Error("another seed gives the same counters")
	}
}

func TestCacheBudgets(t *testing.T) {
	star := e2e.Save(t, "star.edges", "hub a\nhub b\nhub c\nc d\n")
	for _, c := range []struct {
		args []string
		want map[string]int
	}{
		{[]string{"--cache", "10%", "--chunks", "2"}, map[string]int{"hub": 20, "a": 20, "b": 20, "c": 20, "d": 20}},
		{
			[]string{"--cache-total", "16%", "--cache-share", "degree"},
			map[string]int{"hub": 6, "a": 2, "b": 2, "c": 4, "d": 2},
		},
		{
			[]string{"--cache", "8", "--cache-share", "betweenness"},
			map[string]int{"hub": 25, "a": 0, "b": 0, "c": 15, "d": 0},
		},
		{
			[]string{"--cache-total", "10", "--cache-node", "a=7,d=1%"},
			map[string]int{"hub": 2, "a": 7, "b": 2, "c": 2, "d": 1},
		},
	} {
		got := map[string]int{}
		args := append(c.args, "--runtime", "sim", "--topo", star, "--catalog", "100", "--requests", "1")
		for _, node := range e2e.Run(t, args...)[0].Nodes {
			got[node.ID] = node.Capacity
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("%v:\n%s", c.args, diff)
		}
	}
}
