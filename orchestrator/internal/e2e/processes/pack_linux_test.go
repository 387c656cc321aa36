package processes

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
)

// awaitPacked waits until a packed run of four routers has begun, and returns the namespaces that it holds.
func awaitPacked(t *testing.T, r *e2e.Running) (namespaces []string) {
	e2e.WaitFor(t, "its routers have their namespaces", func() bool {
		namespaces = nil
		for _, pid := range r.Processes("") {
			files, _ := filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", pid))
			for _, file := range files {
				target, _ := os.Readlink(file)
				if strings.HasPrefix(target, "net:") && !slices.Contains(namespaces, target) {
					namespaces = append(namespaces, target)
				}
			}
		}
		return len(namespaces) == 4
	})
	return namespaces
}

func TestPackedRoutersKeepTheirNamespacesAndGoWithKill9(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	r := e2e.PrepareRun(t, append([]string{"--pack", "2"}, e2e.Endless...)...).Begin()
	own, _ := os.Readlink("/proc/self/ns/net")
	if namespaces := awaitPacked(t, r); len(r.Routers()) != 2 || slices.Contains(namespaces, own) {
		t.Errorf("%d processes, in %v", len(r.Routers()), namespaces)
	}
	r.Signal(r.Process.Pid, syscall.SIGKILL)
	r.Finish(e2e.Killed)
}

func TestALostPackIsNamed(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	r := e2e.PrepareRun(t, append([]string{"--pack", "2"}, e2e.Endless...)...).Begin()
	awaitPacked(t, r)
	r.Signal(r.Routers()[0], syscall.SIGKILL)
	r.Finish(e2e.ExitFailed, "the process of router n", "and 1 more")
}

func TestPackedWithoutRootAndWithEvents(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	args := []string{
		"--topo", "ring:nodes=6", "--replay", "lockstep", "--requests", "1000", "--timeout", "30s",
		"--events", "0.2s link n1 n2 down", "--events", "0.5s node n4 stop",
	}
	r := e2e.PrepareRun(t, append(args, "--pack", "2")...).AsNobody(t).Begin()
	r.Finish(0, "packed into 2 processes")
	got, want := e2e.Load(t, r.Out).Runs[0], e2e.Run(t, append(args, "--runtime", "sim")...)[0]
	diff := cmp.Diff(e2e.WithoutTimes(want.Summary), e2e.WithoutTimes(got.Summary))
	if diff != "" || got.Config.Resolved.Processes != 2 {
		t.Errorf("in %d processes, -sim +packed:\n%s", got.Config.Resolved.Processes, diff)
	}
}

func TestAPackedLabsPacketsCrossItsLinks(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	env := append(os.Environ(), "CACHENET_LAB_DIR="+e2e.SocketPath(t))
	lab := func(args ...string) *exec.Cmd { return testenv.Cachenet(t, append([]string{"lab"}, args...)...) }
	e2e.WantOutput(t, lab("up", "--topo=line:nodes=3", "--pack=1"), env)
	defer e2e.WantOutput(t, lab("down"), env)
	e2e.WantOutput(t, lab("get", "n3", "film"), env, "n1")
	// The kernel's own count: n2 has had the Interest and the Data, and has sent both on.
	e2e.WantOutput(t, lab("exec", "n2", "--", "cat", "/proc/net/snmp"), env, "\nUdp: 2 0 0 2 ")
	devices := e2e.WantOutput(t, lab("exec", "n3", "--", "cat", "/proc/net/dev"), env, "link1")
	if strings.Contains(devices, "link0") {
		t.Errorf("n3 has the devices:\n%s", devices)
	}
	e2e.WantOutput(t, lab("reload", "--strategy=lcd"), env)
	e2e.WantOutput(t, lab("get", "n3", "film"), env, "n1")
}
