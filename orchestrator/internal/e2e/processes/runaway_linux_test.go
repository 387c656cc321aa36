package processes

import (
	"fmt"
	"strings"
	"syscall"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

const (
	onData = "def on_data(router, data):\n    "
	// One operation of this never returns: it hashes a tuple of 2^60 parts.
	endlessHash = onData + "x = (1,)\n    for i in range(60):\n        x = (x, x)\n    d = {x: 1}\n"
	hoard       = onData + "router.state[len(router.state)] = ('x' * 5000000 + data.name)[:2]\n"
	giant       = onData + "x = [0] * 1000000000\n"
)

var smallRun = []string{"--topo=line:nodes=3", "--replay=lockstep", "--timeout=30s", "--requests=300"}

func TestARunawayScriptCostsOnlyItsOwnRun(t *testing.T) {
	type script struct{ name, text, wants string }
	scripts := []script{
		{"hoard.star", hoard, "runaway memory"},
		{"giant.star", giant, "runaway memory"},
		{"load.star", hugeAtLoad, "runaway memory"},
		{"endless.star", endlessHash, "endless.star:5: endless loop"},
	}
	for _, flags := range []string{"sim", "netns --pack=2"} {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			words := strings.Fields(flags)
			testenv.NeedRuntime(t, words[0])
			args := append(append([]string{"--runtime"}, words...), smallRun...)
			for _, s := range scripts {
				args = append(args, "--strategy", e2e.Save(t, s.name, s.text))
			}
			r := e2e.PrepareRun(t, append(args, "--strategy=lce")...).Begin()
			r.Finish(e2e.ExitFailed)
			runs := e2e.Load(t, r.Out).Runs
			showsCrash := strings.Contains(r.Printed.String(), "goroutine")
			if len(runs) != len(scripts)+1 || runs[len(scripts)].Partial || showsCrash {
				t.Fatalf("%d runs:\n%s", len(runs), &r.Printed)
			}
			for i, s := range scripts {
				got := runs[i].Error
				if !runs[i].Faulty || !strings.Contains(got, s.name) || !strings.Contains(got, s.wants) {
					t.Errorf("%s ends with %q", s.name, got)
				}
			}
		})
	}
}

func TestAScriptThatKeepsRunningAwayIsGivenUp(t *testing.T) {
	args := append([]string{"--runtime=sim", "--jobs=1", "--repetitions=5"}, smallRun...)
	r := e2e.PrepareRun(t, append(args, "--strategy", e2e.Save(t, "giant.star", giant))...).Begin()
	r.Finish(e2e.ExitFailed, "5 of 5 runs failed")
	for i, run := range e2e.Load(t, r.Out).Runs {
		if made := run.Timing.Replay > 0; made != (i < 2) || !run.Faulty {
			t.Errorf("run %d has %+v and the error %q", i, run.Timing, run.Error)
		}
	}
}

const hugeAtLoad = "ALL = list(range(1000000000))\n" + onData + "pass\n"

func TestAScriptThatRunsAwayAsItLoadsFailsADryRun(t *testing.T) {
	script := e2e.Save(t, "load.star", hugeAtLoad)
	r := e2e.PrepareRun(t, "--runtime=sim", "--topo=line:nodes=3", "--dry-run", "--strategy", script).Begin()
	r.Finish(2, "load.star", "runaway memory")
}

func TestASignalEndsARunWhoseScriptIsStuck(t *testing.T) {
	for signal, status := range map[syscall.Signal]int{syscall.SIGTERM: e2e.ExitFailed, syscall.SIGKILL: e2e.Killed} {
		script := e2e.Save(t, "endless.star", "def on_start(router):\n    print('up')\n"+endlessHash)
		r := e2e.PrepareRun(t, append([]string{"--runtime=sim", "--strategy", script}, smallRun...)...).Begin()
		e2e.WaitFor(t, "the script runs", func() bool { return strings.Contains(r.Printed.String(), "n3: up") })
		r.Signal(r.Process.Pid, signal)
		r.Finish(status)
		if strings.Contains(r.Printed.String(), "endless loop") {
			t.Errorf("after %v it waited for the limit:\n%s", signal, &r.Printed)
		}
	}
}

// The child gets a copy of the run, but must sort the trace for itself.
func TestAScriptInItsOwnProcessMeetsTheSameRun(t *testing.T) {
	trace := "time,content\n"
	for i := range 500 {
		trace += fmt.Sprintf("%d,%d\n", i*37%500, i*i%23)
	}
	runs := e2e.Run(t, "--runtime=sim", "--topo=line:nodes=4", "--cache=3", "--delay=0", "--trace-order=time",
		"--trace", e2e.Save(t, "trace.csv", trace), "--strategy=lcd", "--strategy", e2e.Example(t, "lcd"))
	if runs[0].Summary.Count(metric.CacheHits) == 0 || !runs[0].Summary.Equal(runs[1].Summary) {
		t.Errorf("lcd gives\n%v\nand its script\n%v", runs[0].Summary, runs[1].Summary)
	}
}
