package processes

import (
	"strings"
	"syscall"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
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
	endless := script{"endless.star", endlessHash, "endless.star:5: endless loop"}
	hungry := []script{{"hoard.star", hoard, "runaway memory"}, {"giant.star", giant, "runaway memory"}}
	for flags, scripts := range map[string][]script{
		"sim":            append(hungry, endless),
		"netns --pack=2": append(hungry, endless),
	} {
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
			if len(runs) != len(scripts)+1 || runs[len(scripts)].Partial || strings.Contains(r.Printed.String(), "goroutine") {
				t.Fatalf("%d runs:\n%s", len(runs), &r.Printed)
			}
			for i, s := range scripts {
				if got := runs[i].Error; !runs[i].Faulty || !strings.Contains(got, s.name) || !strings.Contains(got, s.wants) {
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

func TestAScriptThatRunsAwayAsItLoadsIsBadInput(t *testing.T) {
	script := e2e.Save(t, "load.star", "ALL = list(range(1000000000))\n"+onData+"pass\n")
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
