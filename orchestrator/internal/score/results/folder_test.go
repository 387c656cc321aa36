package results

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

func runOf(strategy string, seed int64, change func(*Config)) *Run {
	var config Config
	config.Strategy = strategy
	config.Seed = seed
	change(&config)
	run := NewRun("", nil, config, config.Corrections)
	run.Summary = run.Summary.With(metric.HitRatio, 0.5)
	return run
}

func unchanged(*Config) {}

func openFolder(t *testing.T, dir string, existing Existing) *Folder {
	t.Helper()
	f, err := OpenFolder(dir, File{}, existing)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestAKilledSweepIsTakenUpAndLeavesNothingBehind(t *testing.T) {
	dir := t.TempDir()
	killed := openFolder(t, dir, Refuse)
	if err := killed.Save(runOf("lce", 1, unchanged)); err != nil {
		t.Fatal(err)
	}
	killed.Close()
	names := []string{"results.json.tmp1", "runs.csv.tmp77", "unfinished/000002-ab.json.tmp1", "mine.tmp1"}
	for _, name := range names {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("{"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := OpenFolder(dir, File{}, Refuse); err == nil {
		t.Fatal("the saved run would have been lost")
	}
	resumed := openFolder(t, dir, Resume)
	defer resumed.Close()
	resumed.File.Runs = resumed.Earlier.Runs
	if err := resumed.Finish(); err != nil || len(resumed.File.Runs) != 1 {
		t.Fatalf("%d runs, %v", len(resumed.File.Runs), err)
	}
	left, _ := filepath.Glob(filepath.Join(dir, "*.tmp*"))
	if _, err := os.Stat(filepath.Join(dir, journalName)); err == nil || len(left) != 1 {
		t.Errorf("only the user's file should stay, and these do: %v", left)
	}
}

func TestACorrectedRunIsNeverAveragedWithItsOldSelf(t *testing.T) {
	corrected := func(c *Config) { c.Corrections = []string{"outage-hops"} }
	runs := []*Run{runOf("lce", 1, unchanged), runOf("lce", 1, corrected), runOf("lce", 2, corrected)}
	groups := GroupBySeed(runs)
	if len(groups) != 2 || len(groups[1].Runs) != 2 || groups[0].Label == groups[1].Label || runs[0].ID == runs[1].ID {
		t.Errorf("the groups are %+v", groups)
	}
}

func TestANameStaysOneCellOfText(t *testing.T) {
	run := runOf("a\nb\x1b[2J.star", 1, unchanged)
	run.Point = []experiment.Swept{{Setting: "topo", Value: "x\ty"}}
	var table strings.Builder
	if err := WriteRunsCSV(&table, []*Run{run}); err != nil {
		t.Fatal(err)
	}
	if text := table.String() + run.Label(); strings.Count(text, "\n") != 2 || strings.ContainsAny(text, "\x1b\t") {
		t.Errorf("%q", text)
	}
}

func TestShardsOfTwoSweepsAreToldApart(t *testing.T) {
	shard := func(count int, change func(*Config)) *File {
		return &File{Shards: &Shards{Count: count, Runs: 4}, Runs: []*Run{runOf("mine.star", 1, change)}}
	}
	for want, other := range map[string]*File{
		"strategy's file": shard(2, func(c *Config) { c.StrategySHA256 = "edited" }),
		"cache":           shard(2, func(c *Config) { c.Cache = "5" }),
		"by 2 and by 3":   shard(3, unchanged),
	} {
		if got := shard(2, unchanged).ContrastSweep(other); !strings.Contains(got, want) {
			t.Errorf("%q does not say %q", got, want)
		}
	}
}
