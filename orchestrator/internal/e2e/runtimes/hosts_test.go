package runtimes

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// A host is no router, so every scheme must treat it as it does a consumer on the router itself.
func TestAHostAddsOneLinkAndNothingElse(t *testing.T) {
	var schemes []string
	for _, d := range strategy.All() {
		if d.Needs&(strategy.NeedsBetweenness|strategy.NeedsEgoBetweenness) == 0 {
			schemes = append(schemes, d.Name)
		}
	}
	common := []string{
		"--runtime", "sim", "--replay", "lockstep", "--topo", "bintree:tiers=3",
		"--catalog", "100", "--cache-total", "70", "--requests", "1500", "--rate", "100", "--samples", "0",
		"--strategy", strings.Join(schemes, ","), "--placement", e2e.Save(t, "placed.csv", "n1,1\n"),
	}
	on, behind := e2e.Run(t, append(common, "--consumers", "all")...), e2e.Run(t, append(common, "--hosts", "all")...)
	for i := range on {
		if diff := cmp.Diff(on[i].Nodes, behind[i].Nodes); diff != "" {
			t.Errorf("%s: -consumers +hosts:\n%s", on[i].Label(), diff)
		}
		a, b := on[i].Summary, behind[i].Summary
		if b.Count(metric.Hops) != a.Count(metric.Hops)+1500 ||
			b.Count(metric.OriginHops) != a.Count(metric.OriginHops)+1500 ||
			b.Count(metric.LinkPackets) != a.Count(metric.LinkPackets)+2*1500 ||
			b.Value(metric.RouterHitRatio) != a.Value(metric.RouterHitRatio) ||
			b.Value(metric.EvictionsPerRouter) != a.Value(metric.EvictionsPerRouter) {
			t.Errorf("%s: with consumers %+v\nwith hosts %+v", on[i].Label(), a, b)
		}
	}
}

// On o - a - b, a alone lies between others. With a host behind b, a and b tie, and b is nearer to it.
func TestHostsCountInCentralities(t *testing.T) {
	for role, cacher := range map[string]string{"consumers": "a", "hosts": "b"} {
		topo := e2e.Save(t, "line.yaml", "links: [o a, a b]\nproducers: [o]\n"+role+": [b]\n")
		runs := e2e.Run(t, "--runtime", "sim", "--topo", topo, "--strategy", "betw,egobetw",
			"--catalog", "1", "--requests", "1")
		for _, r := range runs {
			for _, node := range r.Nodes {
				if (node.Stored == 1) != (node.ID == cacher) {
					t.Errorf("%s with %s: %s stores %d", r.Label(), role, node.ID, node.Stored)
				}
			}
		}
	}
}

func TestHostsAndFastWarmupsOnEveryRuntime(t *testing.T) {
	file := e2e.Save(t, "hosts.yaml", `
topo: `+e2e.Save(t, "diamond.edges", e2e.Diamond)+`
producers: o
hosts: [c, o]
catalog: 50
cache: 5
timeout: 30s
experiments:
- {name: lockstep, replay: lockstep, strategy: lcd, requests: 300}
- {name: delay, hosts: c, strategy: none, catalog: 1e9, alpha: 0, delay: 10ms, requests: 50}
- {name: loss, hosts: o, loss: 20%, delay: 0ms, timeout: 20ms, retries: 200, requests: 100}
# At its pace the warm-up would take five minutes. DPC's periods must go on across its end.
- {name: warm, strategy: "dpc:period=0.1", warmup-replay: lockstep, rate: 10, warmup: 3000, requests: 10, delay: 1ms}
`)
	simulated := e2e.Run(t, file, "--runtime", "sim", "--only", "lockstep")[0]
	e2e.OnEveryRuntime(t, func(t *testing.T, runtime string) {
		runs := e2e.Run(t, file, "--runtime", runtime)
		diff := cmp.Diff(simulated.Links, runs[0].Links)
		if diff != "" || runs[0].Summary.Count(metric.Hops) != simulated.Summary.Count(metric.Hops) {
			t.Errorf("%d hops for %d; -sim +%s:\n%s",
				runs[0].Summary.Count(metric.Hops), simulated.Summary.Count(metric.Hops), runtime, diff)
		}
		if s := runs[1].Summary; s.Value(metric.LatencyMean) < 60 || s.Value(metric.MeanHops) != 3 ||
			runtime == "sim" && s.Value(metric.LatencyMean) > 60 {
			t.Errorf("three links of 10 ms take 60 ms, but: %+v", s)
		}
		if s := runs[2].Summary; s.Count(metric.LostPackets) == 0 || s.Count(metric.Failed) > 0 {
			t.Errorf("a host's link loses packets, which are sent again, but: %+v", s)
		}
		timeline := runs[3].Timeline
		if s := runs[3].Summary; s.Value(metric.LatencyMean) < 2 || s.Count(metric.ControlPackets) == 0 ||
			timeline[len(timeline)-1].Time > 5 {
			t.Errorf("after a fast warm-up links have their delay and timers ring, but: %+v", s)
		}
	})
}

func TestAFastWarmupLeavesWhatAPacedOneDoes(t *testing.T) {
	// Without delay, paced requests never meet, so they are served as in lockstep.
	runs := e2e.Run(t, "--runtime", "sim", "--topo", "bintree:tiers=3", "--strategy", "lcd,prl,dpc,mpc",
		"--delay", "0ms", "--catalog", "200", "--cache", "5", "--rate", "100", "--warmup", "4000", "--requests", "3000",
		"--warmup-replay", "paced", "--warmup-replay", "lockstep")
	for i, paced := range runs[:4] {
		if diff := cmp.Diff(paced.Nodes, runs[4+i].Nodes); diff != "" {
			t.Errorf("%s: -paced +fast:\n%s", paced.Label(), diff)
		}
	}
}
