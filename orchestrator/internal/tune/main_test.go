package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestTheHalfLifeFollowsTheDemand(t *testing.T) {
	path := filepath.Join(t.TempDir(), "league.yaml")
	const text = `runtime: sim
replay: lockstep
topo: line:nodes=2
catalog: 500
cache: 10
requests: 20000
rate: 100
experiments:
  - name: steady
    tuned: ["mpc:threshold=7"]
  - name: shifting
    shift-every: 1000
    shift-by: 50
    tuned: [prl]
`
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := tuneFile(path, []string{"prl"}); err != nil {
		t.Fatal(err)
	}
	tuned, _ := os.ReadFile(path)
	steady, shifting, _ := strings.Cut(string(tuned), "name: shifting")
	short := regexp.MustCompile(`halflife=\d"`) // popularity shifts every ten seconds
	if short.MatchString(steady) || !short.MatchString(shifting) || !strings.Contains(steady, `"mpc:threshold=7"`) {
		t.Errorf("it is tuned as\n%s", tuned)
	}
}
