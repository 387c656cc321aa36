package processes

import (
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
)

func TestEachRouterHasItsOwnNamespace(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	r := e2e.PrepareRun(t, "--topo", "att", "--requests", "1e6").Begin()
	r.AwaitTraffic()
	namespaces := map[string]bool{}
	for _, pid := range r.Routers() {
		namespace, _ := os.Readlink(fmt.Sprintf("/proc/%d/ns/net", pid))
		namespaces[namespace] = true
	}
	own, _ := os.Readlink("/proc/self/ns/net")
	if len(namespaces) != 156 || len(r.Routers()) != 156 || namespaces[own] {
		t.Errorf("%d routers in %d namespaces", len(r.Routers()), len(namespaces))
	}
	interfaces, _ := net.Interfaces()
	for _, i := range interfaces {
		if strings.HasPrefix(i.Name, "link") {
			t.Errorf("%s is in the host's namespace", i.Name)
		}
	}
	r.Signal(-r.Process.Pid, syscall.SIGINT) // to the whole group, as a terminal sends it
	r.Finish(e2e.ExitFailed, "interrupted", "(partial)", "--resume")
	r.WantPartial(t)
}

func TestALostRouterIsNamed(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	messages := map[syscall.Signal]string{syscall.SIGKILL: "exited or was killed", syscall.SIGSTOP: "is frozen"}
	for signal, wants := range messages {
		for _, replay := range []string{"paced", "lockstep"} {
			t.Run(wants+"/"+replay, func(t *testing.T) {
				t.Parallel()
				r := e2e.PrepareRun(t, append([]string{"--replay", replay}, e2e.Endless...)...).Begin()
				r.AwaitTraffic()
				r.Signal(r.Routers()[1], signal)
				r.Finish(e2e.ExitFailed, wants)
				r.WantPartial(t)
				if run := e2e.Load(t, r.Out).Runs[0]; !strings.HasPrefix(run.Error, "router n") {
					t.Errorf("error %q", run.Error)
				}
			})
		}
	}
}

func TestAHundredRunsLeaveNothingBehind(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	random, took := rand.New(rand.NewPCG(5, 6)), time.Second
	for i := range 100 {
		started := time.Now()
		r := e2e.PrepareRun(t, "--topo", "ring:nodes=5", "--catalog", "100", "--requests", "300",
			"--replay", "window:8", "--samples", "0").Begin()
		if i%3 != 2 {
			r.Finish(0)
			took = time.Since(started)
			continue
		}
		time.Sleep(time.Duration(random.Int64N(int64(took))))
		r.Signal(r.Process.Pid, syscall.SIGKILL)
		e2e.WaitFor(t, "no process is left", func() bool { return len(r.Processes("")) == 0 })
		_ = r.Wait() // it may have finished first
	}
}

func TestAFailedStartLeavesNothing(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	// This router program works three times, and then exits at once.
	dir := t.TempDir()
	const format = "#!/bin/sh\nfor n in 1 2 3; do mkdir %s/$n 2>/dev/null && exec %s/cachenet-node \"$@\"; done\n"
	script := fmt.Sprintf(format, dir, testenv.Programs(t))
	program, err := os.ReadFile(filepath.Join(testenv.Programs(t), "cachenet"))
	for name, content := range map[string][]byte{"cachenet": program, "cachenet-node": []byte(script)} {
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name), content, 0o700)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	r := e2e.PrepareRun(t, e2e.Endless...)
	r.Path = filepath.Join(dir, "cachenet")
	r.Begin().Finish(e2e.ExitFailed, "router n")
	if _, err := os.Stat(r.Out); err == nil {
		t.Error("an empty results folder is left")
	}
}

func TestTwoRunsAtOnce(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	args := []string{"--topo", "bintree:tiers=3", "--replay", "lockstep", "--requests", "2000", "--timeout", "30s"}
	want := e2e.WithoutTimes(e2e.Run(t, append(args, "--runtime", "sim")...)[0].Summary)
	for _, r := range []*e2e.Running{e2e.PrepareRun(t, args...).Begin(), e2e.PrepareRun(t, args...).Begin()} {
		r.Finish(0)
		if diff := cmp.Diff(want, e2e.WithoutTimes(e2e.Load(t, r.Out).Runs[0].Summary)); diff != "" {
			t.Error(diff)
		}
	}
}

func TestWithoutRoot(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	interrupted := e2e.PrepareRun(t, e2e.Endless...).AsNobody(t).Begin()
	interrupted.AwaitTraffic()
	interrupted.Signal(-interrupted.Process.Pid, syscall.SIGINT)
	interrupted.Finish(e2e.ExitFailed, "interrupted")
	interrupted.WantPartial(t)

	r := e2e.PrepareRun(t, e2e.Endless...).AsNobody(t).Begin()
	r.AwaitTraffic()
	r.Signal(r.Process.Pid, syscall.SIGKILL)
	r.Finish(e2e.Killed)
}

func TestUnderSudoTheResultsAreTheUsers(t *testing.T) {
	testenv.NeedRoot(t, "give files away")
	r := e2e.PrepareRun(t, "--runtime", "sim", "--topo", "line", "--requests", "100")
	r.Env = append(os.Environ(), "SUDO_UID=1234", "SUDO_GID=5678")
	r.Begin().Finish(0)
	err := filepath.Walk(r.Out, func(path string, info os.FileInfo, err error) error {
		if err == nil && (info.Sys().(*syscall.Stat_t).Uid != 1234 || info.Sys().(*syscall.Stat_t).Gid != 5678) {
			t.Errorf("%s is not the user's", path)
		}
		return err
	})
	if err != nil {
		t.Error(err)
	}
}

func TestForbiddenNamespacesAreExplained(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	// A user namespace has limits of its own, which harm nobody else.
	r := e2e.PrepareRun(t, e2e.Endless...)
	const withoutNamespaces = `echo 0 >/proc/sys/user/max_net_namespaces && exec "$@"`
	r.Path = "/bin/sh"
	r.Args = append([]string{"sh", "-c", withoutNamespaces, "sh"}, r.Args...)
	r.InUserNamespace(0).Begin().Finish(e2e.ExitFailed, "cannot make network namespaces", "--runtime sim")
}

func TestAnOverloadedRunIsFlagged(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	// No machine sends a hundred million requests a second.
	r := e2e.PrepareRun(t, "--topo", "line:nodes=6", "--rate", "1e8", "--requests", "30000", "--timeout", "200ms")
	r.Begin().Finish(0, "the machine did not keep up", "try --rate")
	f := e2e.Load(t, r.Out).Runs[0].Fidelity
	if f.OK || f.SuggestedRate <= 0 || f.SuggestedRate >= f.AchievedRate || f.AchievedRate >= f.RequestedRate {
		t.Errorf("%+v", f)
	}
}

var sweepArgs = []string{
	"--runtime", "sim", "--topo", "kary:depth=3", "--strategy", "lce,lcd",
	"--repetitions", "10", "--requests", "30000", "--samples", "0",
}

func resume(t *testing.T, r *e2e.Running) {
	t.Helper()
	before := e2e.Load(t, r.Out).Runs
	again := testenv.Cachenet(t, append([]string{"run", "--resume", "--out", r.Out}, sweepArgs...)...)
	if output, err := again.CombinedOutput(); err != nil || !strings.Contains(string(output), "resuming:") {
		t.Fatalf("%v:\n%s", err, output)
	}
	resumed, unbroken := e2e.Load(t, r.Out), e2e.Run(t, sweepArgs...)
	if len(before) == len(unbroken) || len(resumed.Runs) != len(unbroken) || resumed.Partial {
		t.Fatalf("%d runs, then %d of %d", len(before), len(resumed.Runs), len(unbroken))
	}
	for i, got := range resumed.Runs {
		if diff := cmp.Diff(unbroken[i].Nodes, got.Nodes); diff != "" || !cmp.Equal(got.Summary, unbroken[i].Summary) {
			t.Errorf("%s differs from an unbroken sweep's:\n%s", got.Label(), diff)
		}
		for _, earlier := range before {
			if earlier.ID == got.ID && !earlier.Partial && earlier.Timing != got.Timing {
				t.Errorf("%s was made twice", got.Label())
			}
		}
	}
}

func TestAKilledSweepResumes(t *testing.T) {
	r := e2e.PrepareRun(t, sweepArgs...).Begin()
	e2e.WaitFor(t, "some runs are done", func() bool { return strings.Contains(r.Printed.String(), "3 of 20") })
	r.Signal(r.Process.Pid, syscall.SIGKILL)
	r.Finish(e2e.Killed)
	resume(t, r)
}

func TestFinishedRunsSurviveAFullDisk(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	r, small := e2e.PrepareRun(t), t.TempDir()
	const onASmallDisk = `disk=$1 keep=$2; shift 2
		mount -t tmpfs -o size=64k tmpfs "$disk" && "$@" --out "$disk"
		status=$?; cp -r "$disk" "$keep"; exit $status`
	r.Args = append([]string{"sh", "-c", onASmallDisk, "sh", small, r.Out, r.Path, "run"}, sweepArgs...)
	r.Path = "/bin/sh"
	r.InUserNamespace(syscall.CLONE_NEWNS).Begin().Finish(e2e.ExitFailed, "the disk is full", "--resume")
	resume(t, r)
}
