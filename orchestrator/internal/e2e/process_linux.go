package e2e

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// waitTimeout limits a wait for something that must happen. It is no test of speed.
const waitTimeout = time.Minute

// WaitFor fails the test if something has not happened in time.
func WaitFor(t testing.TB, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(waitTimeout); !happened(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting until", what)
		}
	}
}

// transcript collects what a running command prints.
type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (tr *transcript) Write(b []byte) (int, error) {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return tr.text.Write(b)
}

func (tr *transcript) String() string {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return tr.text.String()
}

// Running is a `cachenet run` in a session of its own, by which all that it starts can be found.
type Running struct {
	*exec.Cmd
	t       testing.TB
	Out     string
	Printed transcript
}

// PrepareRun makes a command that has not started yet.
func PrepareRun(t testing.TB, args ...string) *Running {
	r := &Running{t: t, Out: filepath.Join(t.TempDir(), "out")}
	r.Cmd = testenv.Cachenet(t, append([]string{"run", "--out", r.Out}, args...)...)
	r.Stdout, r.Stderr = &r.Printed, &r.Printed
	r.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	return r
}

// Begin starts the run, and has it killed when the test ends.
func (r *Running) Begin() *Running {
	if err := r.Start(); err != nil {
		r.t.Fatal(err)
	}
	r.t.Cleanup(func() { _ = r.Process.Kill() })
	return r
}

// Processes returns the live processes of the run's session that have this name, or all for "".
func (r *Running) Processes(name string) (pids []int) {
	paths, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		var pid, parent, group, session int
		var command, state string
		if _, err := fmt.Sscan(string(text), &pid, &command, &state, &parent, &group, &session); err == nil &&
			session == r.Process.Pid && state != "Z" && (name == "" || command == "("+name+")") {
			pids = append(pids, pid)
		}
	}
	return pids
}

// Routers returns the run's router processes.
func (r *Running) Routers() []int { return r.Processes("cachenet-node") }

// HasTraffic reports whether a router has been sent a hundred datagrams.
func HasTraffic(pid int) bool {
	text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/net/snmp", pid))
	lines := strings.Split(string(text), "\nUdp: ")
	if len(lines) != 3 {
		return false
	}
	n, _ := strconv.Atoi(strings.Fields(lines[2])[0])
	return n > 100
}

// AwaitTraffic waits until requests flow.
func (r *Running) AwaitTraffic() {
	WaitFor(r.t, "requests flow", func() bool { return slices.ContainsFunc(r.Routers(), HasTraffic) })
}

// Signal sends a signal to a process, or with a negative id to a group.
func (r *Running) Signal(pid int, signal syscall.Signal) {
	if err := syscall.Kill(pid, signal); err != nil {
		r.t.Fatal(err)
	}
}

// Finish waits for the end, and checks the exit status and that nothing is left. A namespace
// without a name, and its interfaces, last only as long as their processes.
func (r *Running) Finish(status int, wants ...string) {
	r.t.Helper()
	ended := make(chan struct{})
	go func() {
		_ = r.Wait() // the exit status is checked below
		close(ended)
	}()
	select {
	case <-ended:
	case <-time.After(waitTimeout):
		r.t.Fatalf("it hangs, with processes %v:\n%s", r.Processes(""), &r.Printed)
	}
	if got := r.ProcessState.ExitCode(); got != status {
		r.t.Errorf("exit status %d, not %d:\n%s", got, status, &r.Printed)
	}
	for _, want := range wants {
		if !strings.Contains(r.Printed.String(), want) {
			r.t.Errorf("no %q in:\n%s", want, &r.Printed)
		}
	}
	WaitFor(r.t, "no process is left", func() bool { return len(r.Processes("")) == 0 })
}

const (
	// Killed stands for the exit status of a process that a signal ended.
	Killed = -1
	// Nobody is a user without rights.
	Nobody = 65534
)

// Endless is a run that lasts until something ends it.
var Endless = []string{"--topo", "line:nodes=4", "--requests", "1e6", "--samples", "2000"}

// WantPartial checks that what was measured before the end was saved.
func (r *Running) WantPartial(t *testing.T) {
	t.Helper()
	file := Load(t, r.Out)
	run := file.Runs[0]
	idle := run.Summary.Count(metric.Requests) == 0 || run.Summary.Count(metric.Insertions) == 0
	if !file.Partial || !run.Partial || idle {
		t.Errorf("partial: %t and %t, with %+v", file.Partial, run.Partial, run.Summary)
	}
}

// AsNobody makes the run use an unprivileged user, unless the test already is one.
func (r *Running) AsNobody(t *testing.T) *Running {
	if os.Geteuid() != 0 {
		return r
	}
	r.SysProcAttr.Credential = &syscall.Credential{Uid: Nobody, Gid: Nobody}
	r.Dir = filepath.Dir(r.Out)
	for _, dir := range []string{r.Dir, filepath.Dir(r.Dir)} {
		if err := os.Chmod(dir, 0o777); err != nil {
			t.Fatal(err)
		}
	}
	probe := testenv.Cachenet(t, "doctor")
	probe.SysProcAttr, probe.Dir = r.SysProcAttr, r.Dir
	if output, err := probe.CombinedOutput(); err != nil {
		testenv.Missing(t, "no namespaces without root:\n"+string(output))
	}
	return r
}

// InUserNamespace runs it as root of a new user namespace, and in the other new namespaces that the flags name.
func (r *Running) InUserNamespace(flags uintptr) *Running {
	r.SysProcAttr.Cloneflags = syscall.CLONE_NEWUSER | flags
	r.SysProcAttr.UidMappings = []syscall.SysProcIDMap{{HostID: os.Geteuid(), Size: 1}}
	r.SysProcAttr.GidMappings = []syscall.SysProcIDMap{{HostID: os.Getegid(), Size: 1}}
	return r
}
