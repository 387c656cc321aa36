// Package e2e runs the built programs as a user would. The packages below it hold those tests, by subject.
package e2e

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/define/capability"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// ExitFailed is the status of a run that went wrong after its input was checked.
const ExitFailed = 1

// Run makes a run that must succeed, checks what holds for every run, and returns what it saved.
func Run(t *testing.T, args ...string) []*results.Run {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	cmd := testenv.Cachenet(t, append([]string{"run", "--out", out}, args...)...)
	var output bytes.Buffer
	cmd.Stdout, cmd.Stderr = &output, &output
	if err := cmd.Run(); err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, &output)
	}
	return Load(t, out).Runs
}

// Load reads a folder of results, and checks what holds for every run.
func Load(t *testing.T, dir string) *results.File {
	t.Helper()
	file, err := results.Load(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range file.Runs {
		s := r.Summary
		hitsAnywhere := s.Count(metric.CacheHits) + s.Count(metric.OriginHits)
		outcomes := hitsAnywhere + s.Count(metric.Aggregated) + s.Count(metric.Failed)
		if s.Count(metric.Requests) != outcomes || !r.Partial && r.Ended() != uint64(r.Config.Requests) {
			t.Errorf("%s: the outcomes of %d requests do not add up: %+v", r.Label(), r.Config.Requests, s)
		}
		var hits uint64
		for _, node := range r.Nodes {
			hits += node.Hits
		}
		if hits != s.Count(metric.CacheHits) && s.Count(metric.Retransmissions) == 0 && !r.Partial {
			t.Errorf("%s: the nodes count %d hits, and the consumers %d", r.Label(), hits, s.Count(metric.CacheHits))
		}
	}
	return file
}

// OnEveryRuntime runs a test of the contract that all runtimes keep.
func OnEveryRuntime(t *testing.T, test func(t *testing.T, runtime string)) {
	for _, runtime := range capability.Names() {
		t.Run(runtime, func(t *testing.T) {
			testenv.NeedRuntime(t, runtime)
			test(t, runtime)
		})
	}
}

// Save writes a file into the test's folder, and returns its path.
func Save(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// Diamond has a short way from c to o, by a, and a longer one by b and d.
const Diamond = "c a\na o\nc b\nb d\nd o\n"

// WithoutTimes leaves what must be equal on every runtime.
func WithoutTimes(s metric.Summary) metric.Summary {
	for _, m := range metric.All {
		if m.Timed {
			s = s.With(m, 0)
		}
	}
	return s
}

// Example returns the path of one of the manual's scripts.
func Example(t *testing.T, name string) string {
	return filepath.Join(testenv.Root(t), "docs", "examples", name+".star")
}

// OrFatal ends the test on an error.
func OrFatal(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
