package sweep

import (
	"runtime"
	"testing"

	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/sim"
)

// simulation returns a function that replays so many more requests through one simulated network.
func simulation(t testing.TB, args ...string) func(requests int) {
	flags := pflag.NewFlagSet("run", pflag.ContinueOnError)
	experiment.AddFlags(flags)
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	must(flags.Parse(append(args, "--runtime", "sim", "--consumers", "all")))
	planned, err := experiment.Load(experiment.Request{Flags: flags})
	must(err)
	jobs, err := Prepare(planned.Runs)
	must(err)
	job, p := jobs[0], jobs[0].Plan()
	network, err := sim.Runtime.Start(t.Context(), p, job.Limits)
	must(err)
	must(network.Configure(t.Context(), p))
	stream, err := workload.Open(job.Workload)
	must(err)
	return func(requests int) {
		_, err := replay.Run(t.Context(), network, replay.Job{
			Plan: p, Stream: stream, Mode: job.Mode, Requests: int64(requests), OnSample: func(*replay.Snapshot) {},
		})
		must(err)
	}
}

func BenchmarkRequest(b *testing.B) {
	for _, c := range [][2]string{
		{"lce", "lockstep"}, {"prl", "lockstep"}, {"pcls", "lockstep"}, {"lce", "window:64"}, {"lce", "paced"},
	} {
		b.Run(c[0]+"/"+c[1], func(b *testing.B) {
			send := simulation(b, "--strategy", c[0], "--replay", c[1])
			b.ReportAllocs()
			b.ResetTimer()
			send(b.N)
		})
	}
}

func TestForwardingAllocatesNothingPerPacket(t *testing.T) {
	const requests = 20_000
	for _, mode := range []string{"lockstep", "window:64", "paced"} {
		send := simulation(t, "--topo", "ring:nodes=8", "--replay", mode, "--catalog", "1000")
		send(requests)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		send(requests)
		runtime.ReadMemStats(&after)
		// Starting a replay and sampling at its end allocate a little.
		if allocations := after.Mallocs - before.Mallocs; allocations > requests/50 {
			t.Errorf("%s: %d allocations for %d requests", mode, allocations, requests)
		}
	}
}
