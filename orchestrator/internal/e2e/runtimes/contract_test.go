package runtimes

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// TestContract runs all its experiments in one command, so that a runtime builds one network for them.
func TestContract(t *testing.T) {
	file := e2e.Save(t, "contract.yaml", `
topo: `+e2e.Save(t, "diamond.edges", e2e.Diamond)+`
producers: o
consumers: c
catalog: 50
cache: 5
timeout: 30s
experiments:
- name: lockstep
  replay: lockstep
  strategy: lcd
  producers: []
  gateways: [o, b]
  consumers: all
  chunks: 3
  warmup: 200
  requests: 600
- {name: window, replay: "window:32", consumers: all, requests: 3000, payload: 8000}
- {name: delay, strategy: none, catalog: 1e9, alpha: 0, delay: 10ms, requests: 100}
- {name: bandwidth, strategy: none, catalog: 1e9, alpha: 0, delay: 0ms, bandwidth: 2Mbps, rate: 1e5, requests: 100}
- {name: loss, loss: 5%, delay: 0ms, timeout: 30ms, retries: 200, requests: 400, rate: 2000}
- {name: dead, loss: 100%, timeout: 10ms, retries: 2, requests: 20}
- name: failures
  replay: lockstep
  strategy: none
  trace: `+e2e.Save(t, "five.csv", "time,content\n0,x\n1,x\n2,x\n3,x\n4,x\n")+`
  events: [0.5s link a o down, 1.5s node d stop, 2.5s node d start, 3.5s link a o up]
- name: reshaped
  events: [0s link a o delay=50ms, 1s link c a loss=100%]
  strategy: none
  timeout: 500ms
  retries: 2
  trace: `+e2e.Save(t, "two.csv", "time,content\n0,x\n1,y\n")+`
- {name: paced failure, events: 100ms link a o down, strategy: none, timeout: 100ms, retries: 200, requests: 300}
`)
	simulated := e2e.Run(t, file, "--runtime", "sim", "--only", "lockstep")[0]
	e2e.OnEveryRuntime(t, func(t *testing.T, runtime string) {
		got := map[string]*results.Run{}
		for _, r := range e2e.Run(t, file, "--runtime", runtime) {
			got[r.Experiment] = r
			if r.Fidelity.BadPayloads > 0 {
				t.Errorf("%s: %d bad payloads", r.Experiment, r.Fidelity.BadPayloads)
			}
		}
		check := func(experiment, claim string, holds func(s metric.Summary) bool) {
			if s := got[experiment].Summary; !holds(s) {
				t.Errorf("%s: %s, but: %+v", experiment, claim, s)
			}
		}
		diff := cmp.Diff(e2e.WithoutTimes(simulated.Summary), e2e.WithoutTimes(got["lockstep"].Summary))
		if diff != "" {
			t.Errorf("in lockstep, -sim +%s:\n%s", runtime, diff)
		}
		check("window", "requests meet and none fails", func(s metric.Summary) bool {
			return s.Count(metric.Aggregated) > 0 && s.Count(metric.Failed) == 0
		})
		// A slow machine can only add to these times, so the bounds are lower ones.
		check("delay", "two links of 10 ms take 40 ms", func(s metric.Summary) bool {
			return s.Value(metric.LatencyMean) >= 40
		})
		check("reshaped", "events slow the first request and lose the second", func(s metric.Summary) bool {
			return s.Value(metric.LatencyMean) >= 100 && s.Count(metric.Failed) == 1
		})
		check("bandwidth", "100 KB at 2 Mbit/s take 0.4 s", func(metric.Summary) bool {
			return got["bandwidth"].Timing.Replay >= 0.4 || runtime == "sim"
		})
		check("loss", "5% is lost and sent again", func(s metric.Summary) bool {
			expected := 0.05 * float64(s.Count(metric.LinkPackets))
			deviation := math.Abs(float64(s.Count(metric.LostPackets)) - expected)
			return s.Count(metric.Failed) == 0 && s.Count(metric.Retransmissions) > 0 &&
				deviation < 5*math.Sqrt(expected)
		})
		check("dead", "each fails after 2 retransmissions", func(s metric.Summary) bool {
			return s.Count(metric.Failed) == 20 && s.Count(metric.Retransmissions) == 40
		})
		check("failures", "the hops are 2, 3, none, 3, 2", func(s metric.Summary) bool {
			return s.Count(metric.Failed) == 1 && s.Count(metric.Hops) == 10 && s.Count(metric.OriginHops) == 10
		})
		check("paced failure", "routes follow", func(s metric.Summary) bool {
			return s.Count(metric.Failed) == 0 && s.Value(metric.MeanHops) > 2.3
		})
	})
}
