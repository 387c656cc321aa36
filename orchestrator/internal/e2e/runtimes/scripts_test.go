package runtimes

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

func TestAFailingScriptSpoilsOnlyItsOwnRun(t *testing.T) {
	const onData = "def on_data(router, data):\n    "
	scripts := []struct{ name, text, wants string }{
		{
			"typo.star", onData + "if data.hop:\n        pass\n",
			"typo.star:2: data has no .hop; did you mean .hops? (in on_data, at router n2, for the request /cachenet/n1/",
		},
		{"loop.star", onData + "while True:\n        pass\n", "loop.star:2: endless loop"},
		{
			"hoard.star", onData + "router.state.setdefault('all', []).append('x' * 5000000)\n",
			": runaway memory",
		},
		{
			"echo.star", onData + "router.send(0, 1)\ndef on_message(router, face, message):\n    router.send(face, 1)\n",
			"echo.star: endless loop: messages still fly",
		},
		{
			"start.star", "def on_start(router):\n    print(1 // (router.plan.number - 1))\n",
			"start.star:2: floored division by zero",
		},
	}
	e2e.OnEveryRuntime(t, func(t *testing.T, runtime string) {
		scripts := scripts
		if runtime == "docker" {
			scripts = scripts[:1] // each failure costs new containers
		}
		out := filepath.Join(t.TempDir(), "out")
		args := []string{
			"run", "--out", out, "--runtime", runtime,
			"--replay=lockstep", "--timeout=30s", "--topo=line:nodes=3", "--requests=300",
		}
		for _, s := range scripts {
			args = append(args, "--strategy", e2e.Save(t, s.name, s.text))
		}
		talk := e2e.Save(t, "talk.star", onData+"print('hops\\x1b', data.hops)\n")
		cmd := testenv.Cachenet(t, append(args, "--strategy", talk)...)
		printed, _ := cmd.CombinedOutput()
		output := string(printed)
		runs := e2e.Load(t, out).Runs
		for i, s := range scripts {
			if !strings.Contains(output, s.wants) || !strings.Contains(runs[i].Error, s.wants) || !runs[i].Faulty {
				t.Errorf("%s: the run has the error %q, and the output lacks %q", s.name, runs[i].Error, s.wants)
			}
		}
		groups := results.GroupBySeed(runs)
		if cmd.ProcessState.ExitCode() != e2e.ExitFailed || len(groups) != 1 || groups[0].Runs[0].Partial {
			t.Errorf("exit status %d, with the groups %v", cmd.ProcessState.ExitCode(), groups)
		}
		lines := strings.Count(output, "talk.star at n")
		cleaned := strings.Contains(output, "talk.star at n3: hops  2\n")
		if lines != 100 || !cleaned || !strings.Contains(output, "no more are shown") {
			t.Errorf("%d lines were printed", lines)
		}
		if t.Failed() {
			t.Log(output)
		}
	})
}

func TestASavedConfigRunsAgainWithoutItsScripts(t *testing.T) {
	text, err := os.ReadFile(e2e.Example(t, "patient"))
	if err != nil {
		t.Fatal(err)
	}
	strategy := e2e.Save(t, "Mine.star", string(text))
	first := e2e.Run(t, "--runtime=sim", "--topo=line:nodes=4", "--requests=500", "--cache=5",
		"--strategy", strategy+":after=2", "--policy", e2e.Example(t, "mru"))[0]
	e2e.OrFatal(t, os.Remove(strategy))
	config, err := json.Marshal(first.Config)
	if err != nil || first.Config.StrategyScript != string(text) || first.Label() != "Mine.star:after=2" {
		t.Fatalf("%+v: %v", first.Config, err)
	}
	saved := e2e.Save(t, "config.json", string(config))
	if again := e2e.Run(t, saved)[0]; again.ID != first.ID || !cmp.Equal(again.Summary, first.Summary) {
		t.Errorf("run %s became %s:\n%s", first.ID, again.ID, cmp.Diff(first.Summary, again.Summary))
	}
	other := e2e.Run(t, saved, "--strategy", e2e.Example(t, "lcd"))[0].Config
	if other.StrategySHA256 == first.Config.StrategySHA256 || other.PolicySHA256 != first.Config.PolicySHA256 {
		t.Errorf("the flag did not replace the strategy alone: %+v", other)
	}
}
