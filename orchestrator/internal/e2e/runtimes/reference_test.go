package runtimes

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

type icarusRun struct {
	Strategy, Policy string
	Cache            int
	OriginHits       uint64            `json:"origin_hits"`
	Hops             uint64            `json:"hops"`
	NodeHits         map[string]uint64 `json:"node_hits"`
}

func TestCountersEqualIcarus(t *testing.T) {
	e2e.OnEveryRuntime(t, func(t *testing.T, runtime string) {
		cases := []string{"line", "mesh", "trees"}
		if runtime == "docker" {
			cases = cases[:1] // containers are slow to start, and hold the same routers
		}
		for _, name := range cases {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				compareWithIcarus(t, runtime, filepath.Join("testdata", "icarus", name))
			})
		}
	})
}

func compareWithIcarus(t *testing.T, runtime, dir string) {
	var want []icarusRun
	text, err := os.ReadFile(filepath.Join(dir, "expected.json"))
	if err == nil {
		err = json.Unmarshal(text, &want)
	}
	if err != nil || len(want) == 0 {
		t.Fatal("no expected counters:", err)
	}
	for _, w := range want {
		if w.Strategy == "lcd" && runtime != "docker" {
			w.Strategy = "lcd.star"
			want = append(want, w)
		}
	}
	var experiments strings.Builder
	experiments.WriteString("experiments:\n")
	for i, w := range want {
		if w.Strategy == "lcd.star" {
			w.Strategy = strconv.Quote(e2e.Example(t, "lcd"))
		}
		pack := `""`
		if runtime == "netns" && i != 0 { // waking a process for each hop is most of this test's time
			pack = "1"
		}
		const format = "- {name: run%d, strategy: %s, policy: %s, cache: %d, pack: %s}\n"
		fmt.Fprintf(&experiments, format, i, w.Strategy, w.Policy, w.Cache, pack)
	}
	file := filepath.Join(t.TempDir(), "reference.yaml")
	if err := os.WriteFile(file, []byte(experiments.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	var got []icarusRun
	for _, r := range e2e.Run(t, file, "--runtime", runtime, "--replay", "lockstep", "--timeout", "30s",
		"--topo", filepath.Join(dir, "topology.edges"), "--trace", filepath.Join(dir, "trace.csv.gz")) {
		ours := icarusRun{
			r.Config.Strategy, r.Config.Policy, r.Nodes[0].Capacity,
			r.Summary.Count(metric.OriginHits), r.Summary.Count(metric.Hops), map[string]uint64{},
		}
		for _, node := range r.Nodes {
			if node.Hits > 0 {
				ours.NodeHits[node.ID] = node.Hits
			}
		}
		got = append(got, ours)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-Icarus +ours:\n%s", diff)
	}
}
