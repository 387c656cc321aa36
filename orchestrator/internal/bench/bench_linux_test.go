package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// The figures of so small a run mean nothing. This keeps the benchmarks' commands in step with the program.
func TestEveryPartGivesItsTable(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	b := &bench{
		cachenet: filepath.Join(testenv.Programs(t), "cachenet"),
		examples: filepath.Join(testenv.Root(t), "docs", "examples"),
		ndnget:   filepath.Join(testenv.Root(t), ndngetTimes),
		scratch:  t.TempDir(),
		rounds:   1,
		shrink:   1000,
		topo:     "isp:nodes=12,links=20",
	}
	for _, p := range parts {
		table, err := p.run(b)
		if err != nil {
			t.Fatalf("%s: %v", p.name, err)
		}
		if len(table.rows) < 3 || strings.Contains(table.String(), "NaN") {
			t.Errorf("%s:\n%s", p.name, table)
		}
	}
}

// The machine slowed down in the middle of the third round, so the medians' ratio would be 10.
func TestARatioIsOfRoundsThatRanTogether(t *testing.T) {
	if got := (rounds{40, 40, 20, 20, 20}).over(rounds{2, 2, 2, 1, 1}); got != "20.00" {
		t.Error(got)
	}
}

func TestAPeerThatPrintsNoFigureIsAnError(t *testing.T) {
	if got, err := runPeer(exec.Command("echo", "rate 12.5"), `rate (\S+)`); err != nil || got[0] != 12.5 {
		t.Errorf("%v, %v", got, err)
	}
	for _, said := range []string{"no rate", "rate high"} {
		if got, err := runPeer(exec.Command("echo", said), `^rate (\S+)`); err == nil {
			t.Errorf("%q was read as %v", said, got)
		}
	}
}
