package swarms

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/docker/docker/api/types/container"
	"github.com/docker/docker/api/types/filters"
	"github.com/docker/docker/api/types/image"
	"github.com/docker/docker/api/types/swarm"
	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/veth"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// pair is a swarm of two machines, joined by one link.
type pair struct{ manager, worker *e2e.Machine }

func (p pair) join(t *testing.T) {
	const managerAddress, workerAddress = "192.0.2.0", "192.0.2.1"
	var link veth.Layout
	const layout = `[{"Ends": [{"Peer": 1, "Own": %[1]q, "Far": %[2]q}]}, {"Ends": [{"Own": %[2]q, "Far": %[1]q}]}]`
	e2e.OrFatal(t, json.Unmarshal(fmt.Appendf(nil, layout, managerAddress, workerAddress), &link))
	e2e.OrFatal(t, link.Wire(t.Context(), []veth.Namespace{
		veth.NamespaceOf(p.manager.Init.Process.Pid),
		veth.NamespaceOf(p.worker.Init.Process.Pid),
	}))
	// A machine counts as down after three silent heartbeats.
	quick := swarm.Spec{Dispatcher: swarm.DispatcherConfig{HeartbeatPeriod: 2 * time.Second}}
	_, err := p.manager.SwarmInit(t.Context(), swarm.InitRequest{ListenAddr: managerAddress, Spec: quick})
	e2e.OrFatal(t, err)
	formed, err := p.manager.SwarmInspect(t.Context())
	e2e.OrFatal(t, err)
	e2e.OrFatal(t, p.worker.SwarmJoin(t.Context(), swarm.JoinRequest{
		ListenAddr:  workerAddress,
		RemoteAddrs: []string{managerAddress},
		JoinToken:   formed.JoinTokens.Worker,
	}))
	e2e.Eventually(t, "both machines are ready", func() bool {
		nodes, _ := p.manager.NodeList(t.Context(), swarm.NodeListOptions{})
		notReady := func(n swarm.Node) bool { return n.Status.State != swarm.NodeStateReady }
		return len(slices.DeleteFunc(nodes, notReady)) == 2
	})
}

func submit(t *testing.T, m *e2e.Machine, args ...string) *e2e.Running {
	r := e2e.PrepareRun(t, append([]string{"--swarm"}, args...)...)
	r.Env = m.Env
	return r.Begin()
}

// jobs counts the containers on the machine: all, or those that run.
func jobs(t *testing.T, m *e2e.Machine, all bool) int {
	found, err := m.ContainerList(t.Context(), container.ListOptions{All: all})
	e2e.OrFatal(t, err)
	return len(found)
}

// held counts the swarm's services and configs.
func (p pair) held(t *testing.T) int {
	services, err := p.manager.ServiceList(t.Context(), swarm.ServiceListOptions{})
	e2e.OrFatal(t, err)
	configs, err := p.manager.ConfigList(t.Context(), swarm.ConfigListOptions{})
	e2e.OrFatal(t, err)
	return len(services) + len(configs)
}

func (p pair) awaitBusy(t *testing.T) {
	e2e.Eventually(t, "both machines have a job", func() bool {
		return jobs(t, p.manager, false) > 0 && jobs(t, p.worker, false) > 0
	})
}

func (p pair) awaitEmpty(t *testing.T) {
	t.Helper()
	e2e.Eventually(t, "nothing is left", func() bool {
		return p.held(t)+jobs(t, p.manager, true)+jobs(t, p.worker, true) == 0
	})
}

func wantSameCounters(t *testing.T, want []*results.Run, got *results.File) {
	t.Helper()
	if len(got.Runs) != len(want) || got.Partial {
		t.Fatalf("%d runs, not %d", len(got.Runs), len(want))
	}
	for i, run := range got.Runs {
		diff := cmp.Diff(want[i].Config, run.Config) +
			cmp.Diff(e2e.WithoutTimes(want[i].Summary), e2e.WithoutTimes(run.Summary)) +
			cmp.Diff(want[i].Nodes, run.Nodes)
		if diff != "" || run.ID != want[i].ID {
			t.Errorf("%s, -one machine +swarm:\n%s", run.Label(), diff)
		}
	}
}

// TestSwarm's steps follow from each other, since a swarm is slow to make.
func TestSwarm(t *testing.T) {
	t.Parallel()
	p := pair{e2e.NewMachine(t, "manager"), e2e.NewMachine(t, "worker")}
	step := func(name string, test func(t *testing.T)) {
		if !t.Run(name, test) {
			t.FailNow()
		}
	}
	forever := append([]string{"--repetitions", "3"}, e2e.Endless...)

	step("needs a manager", func(t *testing.T) {
		submit(t, p.manager, forever...).Finish(e2e.ExitFailed, "docker swarm init")
		p.join(t)
		submit(t, p.worker, forever...).Finish(e2e.ExitFailed, "only a manager takes jobs")
	})

	var imageName string
	step("a worker lacks the image", func(t *testing.T) {
		r := submit(t, p.manager, forever...)
		r.Finish(e2e.ExitFailed, "the machine worker lacks the image cachenet:", "| ssh worker docker load")
		p.awaitEmpty(t)
		made, err := p.manager.ImageList(t.Context(), image.ListOptions{})
		e2e.OrFatal(t, err)
		imageName = made[0].RepoTags[0]
		docker := testenv.NeedProgram(t, "docker")
		const send = `"$0" save "$1" | "$0" -H "$2" load`
		e2e.WantOutput(t, exec.Command("sh", "-c", send, docker, imageName, p.worker.DaemonHost()), p.manager.Env)
	})

	step("a run has its machine to itself, until Ctrl-C", func(t *testing.T) {
		r := submit(t, p.manager, forever...)
		p.awaitBusy(t)
		e2e.Eventually(t, "the third job waits", func() bool {
			tasks, _ := p.manager.TaskList(t.Context(), swarm.TaskListOptions{})
			waits := func(task swarm.Task) bool { return strings.Contains(task.Status.Err, "no suitable node") }
			return slices.ContainsFunc(tasks, waits)
		})
		r.Signal(-r.Process.Pid, syscall.SIGINT)
		r.Finish(e2e.ExitFailed, "interrupted")
		if n := p.held(t); n > 0 {
			t.Errorf("%d services and configs are left", n)
		}
		p.awaitEmpty(t)
	})

	step("clean, and kill -9", func(t *testing.T) {
		dead := submit(t, p.manager, e2e.Endless...)
		e2e.Eventually(t, "a job is submitted", func() bool { return p.held(t) == 2 })
		dead.KillWithJanitor()
		live := submit(t, p.manager, e2e.Endless...)
		p.awaitBusy(t)
		clean := testenv.Cachenet(t, "clean")
		e2e.WantOutput(t, clean, p.manager.Env, "removed run", "kept run", "1 Swarm job, 1 Swarm config")
		if n := p.held(t); n != 2 {
			t.Errorf("%d services and configs are left", n)
		}
		live.Signal(live.Process.Pid, syscall.SIGKILL)
		live.Finish(e2e.Killed, "`cachenet clean` removes")
		p.awaitEmpty(t)
	})

	step("large inputs and results, resumed", func(t *testing.T) {
		// Random names keep this trace above the size of one config, however it is compressed.
		var trace strings.Builder
		random := rand.New(rand.NewPCG(1, 2))
		for trace.WriteString("content\n"); trace.Len() < 1<<21; {
			fmt.Fprintf(&trace, "%x%x%x\nc%d\n", random.Uint64(), random.Uint64(), random.Uint64(), random.IntN(40))
		}
		args := []string{
			"--topo", e2e.Save(t, "diamond.edges", e2e.Diamond), "--producers", "o", "--consumers", "all",
			"--trace", e2e.Save(t, "big.csv", trace.String()), "--requests", "2000", "--samples", "1000",
			"--replay", "lockstep", "--timeout", "30s", "--runtime", "netns,sim", "--strategy", "lce",
		}
		first := submit(t, p.manager, append(args, "--image", imageName)...)
		first.Finish(0)
		args[len(args)-1] = "lce,lcd"
		resumed := submit(t, p.manager, append(args, "--out", first.Out, "--resume")...)
		resumed.Finish(0, "resuming: 2 of 4", "2 of 2 runs done")
		wantSameCounters(t, e2e.Run(t, args...), e2e.Load(t, first.Out))
		p.awaitEmpty(t)
	})

	step("a job that keeps failing says why", func(t *testing.T) {
		// The routers' image stands for one that does not hold cachenet.
		for _, m := range []*e2e.Machine{p.manager, p.worker} {
			const load = `tar -C "$0" -c cachenet-node | docker import -c 'ENTRYPOINT ["/cachenet-node"]' - wrong:1`
			e2e.WantOutput(t, exec.Command("sh", "-c", load, testenv.Programs(t)), m.Env)
		}
		r := submit(t, p.manager, append([]string{"--image", "wrong:1"}, e2e.Endless...)...)
		r.Finish(e2e.ExitFailed, "failed 3 times", "cachenet starts this router itself")
	})

	step("a worker is stopped half-way", func(t *testing.T) {
		args := []string{
			"--topo", "bintree:tiers=3", "--strategy", "lce,lcd", "--seed", "1", "--seed", "2", "--seed", "3",
			"--requests", "2000", "--replay", "lockstep", "--timeout", "30s",
		}
		r := submit(t, p.manager, args...)
		seen := map[string]bool{}
		e2e.WaitFor(t, "the worker begins its second job", func() bool {
			ofImage := filters.NewArgs(filters.Arg("ancestor", imageName))
			found, _ := p.worker.ContainerList(t.Context(), container.ListOptions{All: true, Filters: ofImage})
			for _, c := range found {
				seen[c.ID] = true
			}
			return len(seen) >= 2
		})
		p.worker.SwitchOff()
		r.Finish(0, "lost its job when worker went down")
		got := e2e.Load(t, r.Out)
		wantSameCounters(t, e2e.Run(t, args...), got)
		made := map[string]int{}
		for _, run := range got.Runs {
			made[run.Machine]++
		}
		if made["worker"] == 0 || made["manager"] == 0 || p.held(t) > 0 {
			t.Errorf("the runs were made by %v, and %d services and configs are left", made, p.held(t))
		}
	})
}
