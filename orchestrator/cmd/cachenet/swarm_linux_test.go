package main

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
	"github.com/cachenet/cachenet/orchestrator/internal/results"
	"github.com/cachenet/cachenet/orchestrator/internal/runtime/veth"
)

// pair is a swarm of two machines, joined by one link.
type pair struct{ manager, worker *machine }

func (p pair) join(t *testing.T) {
	const managerAddress, workerAddress = "192.0.2.0", "192.0.2.1"
	var link veth.Layout
	orFatal(t, json.Unmarshal(fmt.Appendf(nil, `[{"Ends": [{"Peer": 1, "Own": %[1]q, "Far": %[2]q}]}, {"Ends": [{"Own": %[2]q, "Far": %[1]q}]}]`,
		managerAddress, workerAddress), &link))
	orFatal(t, link.Wire(t.Context(), []veth.Namespace{veth.NamespaceOf(p.manager.first.Process.Pid), veth.NamespaceOf(p.worker.first.Process.Pid)}))
	// A machine counts as down after three silent heartbeats.
	quick := swarm.Spec{Dispatcher: swarm.DispatcherConfig{HeartbeatPeriod: 2 * time.Second}}
	_, err := p.manager.SwarmInit(t.Context(), swarm.InitRequest{ListenAddr: managerAddress, Spec: quick})
	orFatal(t, err)
	formed, err := p.manager.SwarmInspect(t.Context())
	orFatal(t, err)
	orFatal(t, p.worker.SwarmJoin(t.Context(), swarm.JoinRequest{ListenAddr: workerAddress, RemoteAddrs: []string{managerAddress}, JoinToken: formed.JoinTokens.Worker}))
	eventually(t, "both machines are ready", func() bool {
		nodes, _ := p.manager.NodeList(t.Context(), swarm.NodeListOptions{})
		return len(slices.DeleteFunc(nodes, func(n swarm.Node) bool { return n.Status.State != swarm.NodeStateReady })) == 2
	})
}

func (m *machine) submit(t *testing.T, args ...string) *running {
	r := prepareRun(t, append([]string{"--swarm"}, args...)...)
	r.Env = m.env
	return r.start()
}

// jobs counts the containers on the machine: all, or those that run.
func (m *machine) jobs(t *testing.T, all bool) int {
	found, err := m.ContainerList(t.Context(), container.ListOptions{All: all})
	orFatal(t, err)
	return len(found)
}

// held counts the swarm's services and configs.
func (p pair) held(t *testing.T) int {
	services, err := p.manager.ServiceList(t.Context(), swarm.ServiceListOptions{})
	orFatal(t, err)
	configs, err := p.manager.ConfigList(t.Context(), swarm.ConfigListOptions{})
	orFatal(t, err)
	return len(services) + len(configs)
}

func (p pair) awaitBusy(t *testing.T) {
	eventually(t, "both machines have a job", func() bool { return p.manager.jobs(t, false) > 0 && p.worker.jobs(t, false) > 0 })
}

func (p pair) awaitEmpty(t *testing.T) {
	t.Helper()
	eventually(t, "nothing is left", func() bool { return p.held(t)+p.manager.jobs(t, true)+p.worker.jobs(t, true) == 0 })
}

func wantSameCounters(t *testing.T, want []*results.Run, got *results.File) {
	t.Helper()
	if len(got.Runs) != len(want) || got.Partial {
		t.Fatalf("%d runs, not %d", len(got.Runs), len(want))
	}
	for i, run := range got.Runs {
		diff := cmp.Diff(want[i].Config, run.Config) + cmp.Diff(withoutTimes(want[i].Summary), withoutTimes(run.Summary)) + cmp.Diff(want[i].Nodes, run.Nodes)
		if diff != "" || run.ID != want[i].ID {
			t.Errorf("%s, -one machine +swarm:\n%s", run.Label(), diff)
		}
	}
}

// TestSwarm's steps follow from each other, since a swarm is slow to make.
func TestSwarm(t *testing.T) {
	t.Parallel()
	p := pair{newMachine(t, "manager"), newMachine(t, "worker")}
	step := func(name string, test func(t *testing.T)) {
		if !t.Run(name, test) {
			t.FailNow()
		}
	}
	forever := append([]string{"--repetitions", "3"}, endless...)

	step("needs a manager", func(t *testing.T) {
		p.manager.submit(t, forever...).finish(exitFailed, "docker swarm init")
		p.join(t)
		p.worker.submit(t, forever...).finish(exitFailed, "only a manager takes jobs")
	})

	var imageName string
	step("a worker lacks the image", func(t *testing.T) {
		r := p.manager.submit(t, forever...)
		r.finish(exitFailed, "the machine worker lacks the image cachenet:", "| ssh worker docker load")
		p.awaitEmpty(t)
		made, err := p.manager.ImageList(t.Context(), image.ListOptions{})
		orFatal(t, err)
		imageName = made[0].RepoTags[0]
		docker := testenv.NeedProgram(t, "docker")
		says(t, exec.Command("sh", "-c", `"$0" save "$1" | "$0" -H "$2" load`, docker, imageName, p.worker.DaemonHost()), p.manager.env)
	})

	step("a run has its machine to itself, until Ctrl-C", func(t *testing.T) {
		r := p.manager.submit(t, forever...)
		p.awaitBusy(t)
		eventually(t, "the third job waits", func() bool {
			tasks, _ := p.manager.TaskList(t.Context(), swarm.TaskListOptions{})
			return slices.ContainsFunc(tasks, func(task swarm.Task) bool { return strings.Contains(task.Status.Err, "no suitable node") })
		})
		r.signal(-r.Process.Pid, syscall.SIGINT)
		r.finish(exitFailed, "interrupted")
		if n := p.held(t); n > 0 {
			t.Errorf("%d services and configs are left", n)
		}
		p.awaitEmpty(t)
	})

	step("clean, and kill -9", func(t *testing.T) {
		dead := p.manager.submit(t, endless...)
		eventually(t, "a job is submitted", func() bool { return p.held(t) == 2 })
		dead.killWithJanitor()
		live := p.manager.submit(t, endless...)
		p.awaitBusy(t)
		says(t, testenv.Cachenet(t, "clean"), p.manager.env, "removed run", "kept run", "1 Swarm job, 1 Swarm config")
		if n := p.held(t); n != 2 {
			t.Errorf("%d services and configs are left", n)
		}
		live.signal(live.Process.Pid, syscall.SIGKILL)
		live.finish(killed, "`cachenet clean` removes")
		p.awaitEmpty(t)
	})

	step("large inputs and results, resumed", func(t *testing.T) {
		// Random names keep this trace above the size of one config, however it is compressed.
		var trace strings.Builder
		random := rand.New(rand.NewPCG(1, 2))
		for trace.WriteString("content\n"); trace.Len() < 1<<21; {
			fmt.Fprintf(&trace, "%x%x%x\nc%d\n", random.Uint64(), random.Uint64(), random.Uint64(), random.IntN(40))
		}
		args := []string{"--topo", save(t, "diamond.edges", diamond), "--producers", "o", "--consumers", "all", "--trace", save(t, "big.csv", trace.String()),
			"--requests", "2000", "--samples", "1000", "--replay", "lockstep", "--timeout", "30s", "--runtime", "netns,sim", "--strategy", "lce"}
		first := p.manager.submit(t, append(args, "--image", imageName)...)
		first.finish(0)
		args[len(args)-1] = "lce,lcd"
		p.manager.submit(t, append(args, "--out", first.out, "--resume")...).finish(0, "resuming: 2 of 4", "2 of 2 runs done")
		wantSameCounters(t, run(t, args...), load(t, first.out))
		p.awaitEmpty(t)
	})

	step("a job that keeps failing says why", func(t *testing.T) {
		// The routers' image stands for one that does not hold cachenet.
		for _, m := range []*machine{p.manager, p.worker} {
			says(t, exec.Command("sh", "-c", `tar -C "$0" -c cachenet-node | docker import -c 'ENTRYPOINT ["/cachenet-node"]' - wrong:1`, testenv.Programs(t)), m.env)
		}
		p.manager.submit(t, append([]string{"--image", "wrong:1"}, endless...)...).finish(exitFailed, "failed 3 times", "cachenet starts this router itself")
	})

	step("a worker is stopped half-way", func(t *testing.T) {
		args := []string{"--topo", "bintree:tiers=3", "--strategy", "lce,lcd", "--seed", "1", "--seed", "2", "--seed", "3", "--requests", "2000", "--replay", "lockstep", "--timeout", "30s"}
		r := p.manager.submit(t, args...)
		seen := map[string]bool{}
		waitFor(t, "the worker begins its second job", func() bool {
			found, _ := p.worker.ContainerList(t.Context(), container.ListOptions{All: true, Filters: filters.NewArgs(filters.Arg("ancestor", imageName))})
			for _, c := range found {
				seen[c.ID] = true
			}
			return len(seen) >= 2
		})
		p.worker.switchOff()
		r.finish(0, "lost its job when worker went down")
		got := load(t, r.out)
		wantSameCounters(t, run(t, args...), got)
		made := map[string]int{}
		for _, run := range got.Runs {
			made[run.Machine]++
		}
		if made["worker"] == 0 || made["manager"] == 0 || p.held(t) > 0 {
			t.Errorf("the runs were made by %v, and %d services and configs are left", made, p.held(t))
		}
	})
}
