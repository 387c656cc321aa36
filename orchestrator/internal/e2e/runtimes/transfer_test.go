package runtimes

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

func TestDownloadsAndVideosOnEveryRuntime(t *testing.T) {
	file := e2e.Save(t, "transfers.yaml", `
topo: `+e2e.Save(t, "diamond.edges", e2e.Diamond)+`
producers: o
consumers: [c, d]
catalog: 10
cache: 100kB
sizes: "uniform:min=1kB,max=90kB"
transfer: cubic
timeout: 30s
experiments:
- {name: lockstep, replay: lockstep, requests: 60, strategy: [pcls, "mpc:threshold=2", `+e2e.Example(t, "lcd")+`]}
- {name: paced, cache: 0, consumers: c, sizes: 500kB, requests: 1, delay: 1ms, bandwidth: 20Mbps, loss: 2%}
- {name: video, video: "buffer:ladder=1/2,chunk=100ms,buffer=300ms,length=600ms", requests: 3, bandwidth: 20Mbps}
`)
	simulated := e2e.Run(t, file, "--runtime", "sim", "--only", "lockstep")
	e2e.OnEveryRuntime(t, func(t *testing.T, runtime string) {
		runs := e2e.Run(t, file, "--runtime", runtime)
		for i, want := range simulated {
			if diff := cmp.Diff(e2e.WithoutTimes(want.Summary), e2e.WithoutTimes(runs[i].Summary)); diff != "" {
				t.Errorf("%s in lockstep, -sim +%s:\n%s", want.Label(), runtime, diff)
			}
		}
		// A slow machine can only add to the time.
		paced, video := runs[len(simulated)].Summary, runs[len(simulated)+1].Summary
		if paced.Count(metric.OriginHits) != 63 || paced.Value(metric.DownloadMean) < 200 {
			t.Errorf("500 kB are 63 segments, and take 0.2 s at 20 Mbit/s, but: %v", paced)
		}
		if video.Count(metric.Downloads) != 18 || video.Value(metric.Bitrate) < 1 || video.Value(metric.Startup) == 0 {
			t.Errorf("three viewers see six chunks each, but: %v", video)
		}
	})
}
