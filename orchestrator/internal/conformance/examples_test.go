package conformance

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

func examplePath(t testing.TB, name string) string {
	return filepath.Join(testenv.Root(t), "docs", "examples", name)
}

func TestEveryExampleConforms(t *testing.T) {
	paths, _ := filepath.Glob(examplePath(t, "*.star"))
	if len(paths) == 0 {
		t.Fatal("there are no examples")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			script, err := Open(path)
			must(t, err)
			report, err := script.Check(t.Context())
			must(t, err)
			if report.Passed != len(Conditions) || !report.Cached {
				t.Errorf("%+v", report)
			}
		})
	}
}

func sameCounters(t *testing.T, twin, script *results.Run) {
	t.Helper()
	diff := cmp.Diff(e2e.WithoutTimes(twin.Summary), e2e.WithoutTimes(script.Summary)) +
		cmp.Diff(twin.Nodes, script.Nodes) +
		cmp.Diff(twin.Links, script.Links) +
		cmp.Diff(twin.StrategyCounters, script.StrategyCounters)
	if diff != "" || twin.Summary.Count(metric.CacheHits) == 0 {
		t.Errorf("-%s +%s:\n%s", twin.Label(), script.Label(), diff)
	}
}

// The twins of patient.star and mru.star are in the guide, whose test compares them.
func TestExamplesCountAsTheirGoTwins(t *testing.T) {
	for _, runtime := range []string{"sim", "netns"} {
		t.Run(runtime, func(t *testing.T) {
			t.Parallel()
			testenv.NeedRuntime(t, runtime)
			args := append(randomNetwork(t, true, 1), "--runtime="+runtime, "--replay=lockstep", "--timeout=1m",
				"--samples=1", fmt.Sprint("--requests=", suiteRequests), suiteRate)
			for _, name := range []string{"lcd", "betw", "mpc", "hashrouting"} {
				args = append(args, "--strategy="+name, "--strategy="+examplePath(t, name+".star"))
			}
			scripted := "--strategy=lce:policy=" + examplePath(t, "lru.star")
			runs := runProgram(t, append(args, "--strategy=lce", scripted)...)
			for i := 0; i < len(runs); i += 2 {
				sameCounters(t, runs[i], runs[i+1])
			}
		})
	}
}
