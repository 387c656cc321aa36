package containers

import (
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/docker/docker/api/types/container"
	"github.com/docker/docker/api/types/system"
	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/run/dockerclient"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

func TestStrategiesOnAttShare156Containers(t *testing.T) {
	tn := newTenant(t)
	file := filepath.Join(testenv.Root(t), "experiments", "emulate.yaml")
	// At this rate even a quick warm-up outlasts DPC's first period.
	r := tn.prepareRun(file, "--topo", "att", "--quick", "--rate", "200").Begin()
	seen, image := map[string]bool{}, ""
	for len(r.Processes("")) > 0 {
		for _, c := range tn.containers() {
			seen[c.ID], image = true, c.Image
		}
		time.Sleep(time.Second) // the replays alone take longer
	}
	r.Finish(0)
	tn.wantNone()
	runs := e2e.Load(t, r.Out).Runs
	for _, run := range runs {
		if run.Summary.Count(metric.Failed) > 0 || run.Summary.Count(metric.CacheHits) == 0 {
			t.Errorf("%s: %+v", run.Label(), run.Summary)
		}
	}
	about, err := tn.ImageInspect(t.Context(), image)
	if err != nil || about.Size >= 8e6 || len(seen) != 156 || len(runs) != 7 {
		t.Errorf("%d runs in %d containers, of an image of %d bytes (%v)", len(runs), len(seen), about.Size, err)
	}
}

func TestContainersAreConfinedAndGoWithCtrlC(t *testing.T) {
	t.Parallel()
	tn := newTenant(t)
	r := tn.prepareRun(append([]string{"--router-cpus", "0.5", "--router-memory", "32m"}, e2e.Endless...)...).Begin()
	for _, pid := range tn.awaitTraffic(4) {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		for _, want := range []string{"CapBnd:\t0000000000000000", "NoNewPrivs:\t1"} {
			if !strings.Contains(string(status), want) {
				t.Errorf("no %q in:\n%s", want, status)
			}
		}
		devices, _ := os.ReadFile(fmt.Sprintf("/proc/%d/net/dev", pid))
		if strings.Contains(string(devices), "eth") || !strings.Contains(string(devices), "link") {
			t.Errorf("a router has the devices:\n%s", devices)
		}
	}
	for _, c := range tn.containers() {
		found, err := tn.ContainerInspect(t.Context(), c.ID)
		e2e.OrFatal(t, err)
		host := found.HostConfig
		limited := host.NanoCPUs == 5e8 && host.Memory == 32<<20
		if !limited || !host.ReadonlyRootfs || found.Config.User != "65534:65534" {
			t.Errorf("%s runs as %s with %+v", found.Name, found.Config.User, host)
		}
	}
	r.Signal(-r.Process.Pid, syscall.SIGINT)
	r.Finish(e2e.ExitFailed, "interrupted")
	r.WantPartial(t)
	tn.wantNone()
}

func TestARouterOverItsMemoryIsNamed(t *testing.T) {
	t.Parallel()
	tn := newTenant(t)
	r := tn.prepareRun("--topo", "line:nodes=2", "--router-memory", "24m", "--cache", "1e6", "--catalog", "1e9",
		"--alpha", "0", "--payload", "8000", "--replay", "window:16", "--requests", "50000")
	r.Begin().Finish(e2e.ExitFailed, "router n2", "more than --router-memory")
	tn.wantNone()
}

func TestCtrlCWhileContainersStart(t *testing.T) {
	t.Parallel()
	tn := newTenant(t)
	r := tn.prepareRun("--topo", "att").Begin()
	e2e.WaitFor(t, "a container is made", func() bool { return len(tn.containers()) > 0 })
	r.Signal(-r.Process.Pid, syscall.SIGINT)
	r.Finish(e2e.ExitFailed, "interrupted")
	tn.wantNone()
}

func TestAContainerThatFailsTakesTheOthersWithIt(t *testing.T) {
	t.Parallel()
	for output, start := range map[string]http.HandlerFunc{
		"no space left": func(w http.ResponseWriter, _ *http.Request) {
			http.Error(w, "no space left", http.StatusInternalServerError)
		},
		"exited as it": func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusNoContent) },
	} {
		tn := newTenant(t)
		tn.behindProxy(start)
		tn.prepareRun(e2e.Endless...).Begin().Finish(e2e.ExitFailed, "the container of router n", output)
		tn.wantNone()
	}
}

func neverStart(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }

// stuck starts a run that has two containers running, and two that are made but will never start.
func (tn *tenant) stuck() *e2e.Running {
	before := len(tn.containers("running"))
	tn.behindProxy(neverStart)
	r := tn.prepareRun(e2e.Endless...).Begin()
	e2e.Eventually(tn.t, "the run is stuck", func() bool {
		return len(tn.containers("running")) == before+2 && len(tn.containers()) == before+4
	})
	return r
}

func TestNoContainerSurvivesKill9(t *testing.T) {
	t.Parallel()
	tn := newTenant(t)
	r := tn.stuck()
	// A paused router cannot notice that its orchestrator has gone.
	e2e.OrFatal(t, tn.ContainerPause(t.Context(), tn.containers("running")[0].ID))
	r.Signal(-r.Process.Pid, syscall.SIGKILL)
	r.Finish(e2e.Killed)
	e2e.Eventually(t, "no container is left", func() bool { return len(tn.containers()) == 0 })
}

func TestCleanRemovesDeadRunsAlone(t *testing.T) {
	t.Parallel()
	tn := newTenant(t)
	tn.stuck().KillWithJanitor()
	for _, c := range tn.containers("running") {
		_ = tn.ContainerKill(t.Context(), c.ID, "KILL") // it may be leaving by itself
	}
	e2e.Eventually(t, "only those that never started are left", func() bool { return len(tn.containers()) == 2 })
	left := tn.containers()[0]
	key, value, _ := strings.Cut(tn.owner, "=")
	config := &container.Config{Image: left.Image, Labels: map[string]string{key: value}}
	stranger, err := tn.ContainerCreate(t.Context(), config, nil, nil, nil, left.Names[0]+"-copy")
	e2e.OrFatal(t, err)

	tn.behindProxy(nil)
	live, dead := tn.prepareRun(e2e.Endless...).Begin(), "run "+left.Labels[dockerclient.RunLabel]
	tn.awaitTraffic(4)
	e2e.WantOutput(t, testenv.Cachenet(t, "clean", "--dry-run"), tn.env, "would remove "+dead, "(2 containers)")
	e2e.WantOutput(t, testenv.Cachenet(t, "clean"), tn.env, "removed "+dead, "(4 containers): it is live")
	if n := len(tn.containers()); n != 5 || len(tn.containers("running")) != 4 {
		t.Errorf("%d containers are left", n)
	}
	live.Signal(live.Process.Pid, syscall.SIGINT)
	live.Finish(e2e.ExitFailed, "interrupted", dead, "`cachenet clean` removes")
	e2e.WantOutput(t, testenv.Cachenet(t, "clean"), tn.env, "no run has left anything")
	if got := tn.containers(); len(got) != 1 || got[0].ID != stranger.ID {
		t.Errorf("left: %+v", got)
	}
}

func wantOwner(t *testing.T, dir string, user uint32) {
	t.Helper()
	e2e.OrFatal(t, filepath.Walk(dir, func(path string, info os.FileInfo, err error) error {
		if err == nil && info.Sys().(*syscall.Stat_t).Uid != user {
			t.Errorf("%s is not the user's", path)
		}
		return err
	}))
}

func TestDockerWithoutRoot(t *testing.T) {
	t.Parallel()
	tn := newTenant(t)
	args := []string{"--topo", "ring:nodes=4", "--replay", "lockstep", "--requests", "500", "--timeout", "30s"}
	r, user := tn.prepareRun(args...), uint32(os.Geteuid())
	if user == 0 {
		var socket syscall.Stat_t
		path, _ := dockerclient.SocketPath(tn.DaemonHost())
		e2e.OrFatal(t, syscall.Stat(path, &socket))
		user = e2e.Nobody
		r.AsNobody(t).SysProcAttr.Credential.Groups = []uint32{socket.Gid}
	}
	r.Begin().Finish(0)
	tn.wantNone()
	wantOwner(t, r.Out, user)
	got, want := e2e.Load(t, r.Out).Runs[0].Summary, e2e.Run(t, append(args, "--runtime", "sim")...)[0].Summary
	if !cmp.Equal(e2e.WithoutTimes(got), e2e.WithoutTimes(want)) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}

func TestDoctorSaysWhatIsWrongWithTheEngine(t *testing.T) {
	answering := func(about system.Info) string {
		handler := func(w http.ResponseWriter, _ *http.Request) { _ = json.NewEncoder(w).Encode(about) }
		return "unix://" + serveEngine(t, handler)
	}
	kernel, _ := os.ReadFile("/proc/sys/kernel/osrelease")
	desktop := system.Info{KernelVersion: "6.0-linuxkit", OperatingSystem: "Docker Desktop"}
	rootless := system.Info{
		KernelVersion:   strings.TrimSpace(string(kernel)),
		SecurityOptions: []string{"name=rootless"},
	}
	stale, closed := e2e.SocketPath(t), e2e.SocketPath(t)
	for path, mode := range map[string]os.FileMode{stale: 0o666, closed: 0} {
		listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: path})
		e2e.OrFatal(t, err)
		listener.SetUnlinkOnClose(false)
		e2e.OrFatal(t, os.Chmod(path, mode))
		e2e.OrFatal(t, listener.Close())
	}
	loopback, err := net.Listen("tcp", "127.0.0.1:0")
	e2e.OrFatal(t, err)
	defer loopback.Close()
	anyones := filepath.Dir(e2e.SocketPath(t))
	e2e.OrFatal(t, os.Chmod(anyones, 0o777))
	for _, c := range []struct{ host, cause, cure string }{
		{"unix://" + e2e.SocketPath(t), "no Docker engine is installed", "docs.docker.com"},
		{"unix://" + stale, "is not running", "systemctl start docker"},
		{"unix://" + closed, "no permission", "usermod -aG docker"},
		{"tcp://" + loopback.Addr().String(), "is remote", "unset DOCKER_HOST"},
		{answering(desktop), "virtual machine (Docker Desktop", "docker compose up"},
		{answering(rootless), "rootless", "--runtime netns"},
		{"nonsense", "cannot use the Docker address", "DOCKER_HOST"},
	} {
		for _, args := range [][]string{{"doctor"}, {"run", "--topo", "line", "--out", filepath.Join(anyones, "out")}} {
			cmd := testenv.Cachenet(t, append(args, "--runtime", "docker")...)
			cmd.Env = []string{"DOCKER_HOST=" + c.host} // and no docker command on PATH
			if os.Geteuid() == 0 && c.cause == "no permission" {
				nobody := &syscall.Credential{Uid: e2e.Nobody, Gid: e2e.Nobody}
				cmd.SysProcAttr = &syscall.SysProcAttr{Credential: nobody}
			}
			output, _ := cmd.CombinedOutput()
			explained := strings.Contains(string(output), c.cause) && strings.Contains(string(output), c.cure)
			if cmd.ProcessState.ExitCode() != e2e.ExitFailed || !explained {
				t.Errorf("%s with %s: want %q and %q, but after %s:\n%s",
					args[0], c.host, c.cause, c.cure, cmd.ProcessState, output)
			}
		}
	}
	noEngine := []string{"DOCKER_HOST=unix://" + e2e.SocketPath(t)}
	e2e.WantOutput(t, testenv.Cachenet(t, "clean"), noEngine, "nothing to remove")
}
