package e2e

import (
	"crypto/rand"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/run/dockerclient"
)

// Eventually is WaitFor with slower polling, for conditions that cost a Docker engine some work to check.
func Eventually(t testing.TB, what string, happened func() bool) {
	t.Helper()
	WaitFor(t, what, func() bool {
		time.Sleep(100 * time.Millisecond)
		return happened()
	})
}

// SocketPath is short enough for a Unix socket, which a path in t.TempDir may not be.
func SocketPath(t testing.TB) string {
	dir, err := os.MkdirTemp("", "engine")
	OrFatal(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	OrFatal(t, os.Chmod(dir, 0o755))
	return filepath.Join(dir, "docker.sock")
}

// WantOutput runs a command that must succeed and print each of wants.
func WantOutput(t *testing.T, cmd *exec.Cmd, env []string, wants ...string) string {
	t.Helper()
	cmd.Env = env
	output, err := cmd.CombinedOutput()
	isMissing := func(want string) bool { return !strings.Contains(string(output), want) }
	if err != nil || slices.ContainsFunc(wants, isMissing) {
		t.Fatalf("%s ended with %v, and should print %q:\n%s", cmd, err, wants, output)
	}
	return string(output)
}

// KillWithJanitor ends a run as a power cut would, with nobody left to clean up.
func (r *Running) KillWithJanitor() {
	r.Signal(r.Process.Pid, syscall.SIGSTOP)
	paths, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		var pid, parent int
		var command, state string
		_, err := fmt.Sscan(string(text), &pid, &command, &state, &parent)
		if err == nil && parent == r.Process.Pid {
			r.Signal(pid, syscall.SIGKILL)
		}
	}
	r.Signal(r.Process.Pid, syscall.SIGKILL)
	r.Finish(Killed)
}

// Machine is a Docker engine of the test's own. Its network, mounts and processes are in namespaces
// of its own, with no way out, and its data is in memory, so all of it goes with its first process.
type Machine struct {
	*dockerclient.Client
	name string
	Init *exec.Cmd // its first process
	Env  []string  // for commands that use it
}

const bootMachine = `set -e
mount --make-rprivate /
mount -t proc proc /proc
mount -t tmpfs tmpfs /run
[ ! -d /etc/docker ] || mount -t tmpfs tmpfs /etc/docker
echo "$1" >/proc/sys/kernel/hostname
echo {} >/run/daemon.json
"$4" --host "$2" --config-file /run/daemon.json --data-root /run/data --exec-root /run/exec --pidfile /run/pid \
	--storage-driver vfs --bridge none --iptables=false --ip-forward=false \
	--exec-opt native.cgroupdriver=cgroupfs --cgroup-parent "$3" &
read -r until_the_test_ends`

// NewMachine starts a Machine, which ends with the test.
func NewMachine(t *testing.T, name string) *Machine {
	testenv.NeedRoot(t, "start a Docker engine")
	dockerd := testenv.NeedProgram(t, "dockerd", "/usr/sbin/dockerd")
	address := "unix://" + SocketPath(t)
	cgroup := "/cachenet-test-" + rand.Text()[:8]
	m := &Machine{name: name, Env: append(os.Environ(), "DOCKER_HOST="+address)}
	var output transcript
	m.Init = exec.Command("sh", "-c", bootMachine, "sh", name, address, cgroup, dockerd)
	m.Init.Env = []string{"PATH=" + os.Getenv("PATH") + ":/usr/sbin:/sbin"}
	m.Init.Stdout, m.Init.Stderr = &output, &output
	const namespaces = syscall.CLONE_NEWNET | syscall.CLONE_NEWNS | syscall.CLONE_NEWPID | syscall.CLONE_NEWUTS
	m.Init.SysProcAttr = &syscall.SysProcAttr{Cloneflags: namespaces}
	_, err := m.Init.StdinPipe()
	OrFatal(t, err)
	OrFatal(t, m.Init.Start())
	// While its namespace is open, the other end of its link survives SwitchOff.
	network, err := os.Open(fmt.Sprintf("/proc/%d/ns/net", m.Init.Process.Pid))
	t.Cleanup(func() {
		m.SwitchOff()
		_ = network.Close()
		removeCgroups(t, cgroup)
		if text := output.String(); t.Failed() {
			t.Logf("the end of the log of %s:\n%s", name, text[max(0, len(text)-2000):])
		}
	})
	OrFatal(t, err)
	Eventually(t, name+" answers", func() bool {
		m.Client, err = dockerclient.Endpoint{Address: address}.Connect(t.Context())
		return err == nil
	})
	return m
}

// SwitchOff kills the machine and all that runs in it.
func (m *Machine) SwitchOff() {
	_ = m.Init.Process.Kill()
	_ = m.Init.Wait() // it says that it was killed
}

// removeCgroups removes the cgroup that held a machine's containers, in either layout.
func removeCgroups(t *testing.T, name string) {
	tops, _ := filepath.Glob("/sys/fs/cgroup/*" + name)
	for _, top := range append(tops, "/sys/fs/cgroup"+name) {
		var dirs []string
		_ = filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && entry.IsDir() {
				dirs = append(dirs, path)
			}
			return nil
		})
		for _, dir := range slices.Backward(dirs) {
			WaitFor(t, dir+" can be removed", func() bool { return os.Remove(dir) == nil })
		}
	}
}
