package conformance

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/sim"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func save(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// network is a simulation in this process, described by the flags of `cachenet run`.
type network struct {
	runtime.Network
	t        testing.TB
	scenario *scenario.Scenario
	plan     *plan.Plan
	stream   workload.Stream
}

func simulate(t testing.TB, args ...string) *network {
	t.Helper()
	flags := pflag.NewFlagSet("run", pflag.ContinueOnError)
	experiment.AddFlags(flags)
	must(t, flags.Parse(append([]string{"--runtime=sim"}, args...)))
	sweep, err := experiment.Load(experiment.Request{Flags: flags})
	must(t, err)
	n := &network{t: t}
	n.scenario, err = new(scenario.Inputs).Prepare(sweep.Runs[0])
	must(t, err)
	n.plan = n.scenario.Plan()
	must(t, n.scenario.AddFutureRequests(n.plan))
	n.Network, err = sim.Runtime.Start(t.Context(), n.plan, runtime.Options{})
	must(t, err)
	must(t, n.Configure(t.Context(), n.plan))
	n.stream, err = workload.Open(n.scenario.Workload)
	must(t, err)
	t.Cleanup(func() { must(t, n.stream.Close()) })
	return n
}

// replay sends so many more requests, and returns the last snapshot. Watch, if not nil, sees ten.
func (n *network) replay(requests int, watch func(*replay.Snapshot)) (last *replay.Snapshot) {
	n.t.Helper()
	timedOut := fmt.Errorf("packets still fly after %v", trialTimeout)
	ctx, cancel := context.WithTimeoutCause(n.t.Context(), trialTimeout, timedOut)
	defer cancel()
	job := replay.Job{
		Plan:     n.plan,
		Stream:   n.stream,
		Mode:     n.scenario.Mode,
		Changes:  n.scenario.Changes,
		Requests: int64(requests),
	}
	job.OnSample = func(s *replay.Snapshot) {
		last = s
		if watch != nil {
			watch(s)
		}
	}
	if watch != nil {
		job.Samples = 10
	}
	_, err := replay.Run(ctx, n, job)
	must(n.t, err)
	return last
}

func (n *network) router(id string) int {
	n.t.Helper()
	number, err := n.plan.Graph.Find(id)
	must(n.t, err)
	return number
}

func hitRatio(s *replay.Snapshot) float64 {
	return float64(s.Tally.All.ByOutcome[control.CacheHit]) / float64(s.Tally.All.Requests())
}

// runProgram makes runs with the built cachenet, which the race detector does not slow.
func runProgram(t *testing.T, args ...string) []*results.Run {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	cmd := testenv.Cachenet(t, append([]string{"run", "--out", out}, args...)...)
	if said, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	file, err := results.Load(out)
	must(t, err)
	return file.Runs
}

func randomNetwork(t testing.TB, mesh bool, seed uint64) []string {
	links, args := drawNetwork(mesh, seed)
	return append(args, "--topo="+save(t, "random.edges", links))
}
