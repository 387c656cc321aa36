package runtimes

import (
	"fmt"
	"math"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

func TestQueuesAndDirections(t *testing.T) {
	burst := "time,content\n"
	for i := range 30 {
		burst += fmt.Sprintf("0,x%d\n", i)
	}
	// An Interest takes 30 ms at 20 kbit/s, so even a slow machine sends the burst almost as one.
	file := e2e.Save(t, "links.yaml", `
topo: `+e2e.Save(t, "links.csv", "source,target,delay,bandwidth,queue\no,c,30ms,50Mbps,\nc,o,2ms,20kbps,10\n")+`
producers: o
consumers: c
strategy: none
retries: 0
timeout: 1s
trace: `+e2e.Save(t, "burst.csv", burst)+`
experiments:
- {name: file}
- {name: event, events: 0s link c o one-way delay=7ms queue=4}
- {name: lockstep, replay: lockstep}
`)
	e2e.OnEveryRuntime(t, func(t *testing.T, runtime string) {
		got := map[string]*results.Run{}
		for _, r := range e2e.Run(t, file, "--runtime", runtime) {
			got[r.Experiment] = r
		}
		slack := 5.0 // the Interests that a real link may send while the burst arrives
		if runtime == "sim" {
			slack = 0
		}
		for name, want := range map[string]struct{ failed, delay float64 }{
			"file": {19, 32}, "event": {25, 37}, "lockstep": {0, 32},
		} {
			s := got[name].Summary
			spared := want.failed - s.Value(metric.Failed)
			if spared < 0 || spared > slack || s.Value(metric.PathDelay) != want.delay {
				t.Errorf("%s: %g failed, with a path delay of %g; want %+v",
					name, s.Value(metric.Failed), s.Value(metric.PathDelay), want)
			}
		}
		run := got["file"]
		down, up := run.Links[0].Forth, run.Links[0].Back
		failed := run.Summary.Count(metric.Failed)
		if down.Dropped != 0 || up.Dropped != failed || run.Fidelity.QueueDrops != failed {
			t.Errorf("down %+v, up %+v", down, up)
		}
		// The run lasts for the timeout, or longer on a slow machine.
		use := 8 * float64(up.Bytes) * float64(30-failed) / 30 / 20e3
		if *up.Use > 1.02*use || *up.Use < use/5 || runtime == "sim" && math.Abs(*up.Use-use) > 0.02*use {
			t.Errorf("the way up has a use of %g, want %g", *up.Use, use)
		}
	})
}
