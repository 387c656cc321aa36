package playground

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestLaterSourcesOverrideEarlierOnes(t *testing.T) {
	runs, command, err := Setup{
		Fields: []Setting{{"topo", "line:nodes=3"}, {"cache", "2"}, {"strategy", "betw"}, {"seed", " "}},
		Flags:  `--cache=5 --strategy prl --events "1s link n1 n2 down" --runtime docker`,
		Fixed:  []Setting{{"strategy", "lce"}, {"strategy", "lcd"}, {"cache", ""}},
	}.load("run")
	const want = "cachenet run --topo line:nodes=3 --cache 5 --events '1s link n1 n2 down' " +
		"--strategy lce --strategy lcd --runtime sim"
	if err != nil || command != want {
		t.Fatalf("the command is %s (%v)", command, err)
	}
	if len(runs) != 2 {
		t.Fatalf("the runs are %+v", runs)
	}
	if run := runs[1]; run.Strategy != "lcd" || run.Cache != "5" || run.Runtime != "sim" || run.Seed != 1 {
		t.Errorf("the runs are %+v", runs)
	}
}

func TestABadSetupStartsNoLab(t *testing.T) {
	for flags, want := range map[string]string{
		"--cahce 5":                     `"cache"`,
		"--help":                        "docs/experiments.md",
		"--cache":                       "needs an argument",
		"--cache 5 6":                   `"6" is no flag`,
		`--events "1s`:                  "quoted",
		"--cache 1 --cache 2":           "2 runs",
		"--topo line:nodes=6000":        "choose a smaller topology",
		"--topo line --consumers <nul>": "<nul>",
	} {
		var p Playground
		setup, _ := json.Marshal(Setup{Flags: flags})
		if _, err := p.Call(t.Context(), "up", setup); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: no %s in %v", flags, want, err)
		}
		if _, err := p.Call(t.Context(), "network", []byte("{}")); err == nil {
			t.Errorf("%s: a lab is up", flags)
		}
	}
}
