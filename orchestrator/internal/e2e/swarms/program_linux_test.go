package swarms

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// ownProgram is the path of a program that calls orchestrator.Main.
type ownProgram string

// buildOwnProgram follows the guide, without a network, and wants what the guide shows.
func buildOwnProgram(t *testing.T) ownProgram {
	guide, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "writing-a-strategy.md"))
	e2e.OrFatal(t, err)
	_, section, _ := strings.Cut(string(guide), "### A program of your own")
	_, block, _ := strings.Cut(section, "```console\n")
	block, _, _ = strings.Cut(block, "```")
	var script string
	var shown []string
	for line := range strings.Lines(block) {
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			script += command
		} else {
			shown = append(shown, line)
		}
	}
	// A new module reads the go.mod of every module that ours builds on, which a build of ours has no need to fetch.
	graph := exec.Command("go", "mod", "graph")
	graph.Dir = testenv.Root(t)
	e2e.WantOutput(t, graph, os.Environ())
	parent := t.TempDir()
	shell := exec.Command("sh", "-e", "-c", script)
	shell.Dir = filepath.Join(parent, "mine")
	e2e.OrFatal(t, os.Chmod(filepath.Dir(parent), 0o755))
	e2e.OrFatal(t, os.Mkdir(shell.Dir, 0o755))
	e2e.OrFatal(t, os.Symlink(testenv.Root(t), filepath.Join(parent, "cachenet")))
	// These are the flags of testenv.Programs, which has compiled the libraries.
	env := append(os.Environ(),
		"CGO_ENABLED=0", "GOFLAGS=-trimpath -buildvcs=false -ldflags=-s", "GOPROXY=off", "GOWORK=off")
	e2e.WantOutput(t, shell, env, shown...)
	return ownProgram(filepath.Join(shell.Dir, "mine"))
}

// takeOver has the program make a run that was prepared for cachenet.
func (p ownProgram) takeOver(r *e2e.Running) *e2e.Running {
	r.Path, r.Args[0] = string(p), string(p)
	return r
}

func TestAProgramOfOnesOwnIsAWholeCachenet(t *testing.T) {
	// The stock router lies in wait, on PATH and beside the program.
	stock := testenv.Programs(t)
	t.Setenv("PATH", stock+":"+os.Getenv("PATH"))
	program := buildOwnProgram(t)
	beside := filepath.Join(filepath.Dir(string(program)), "cachenet-node")
	e2e.OrFatal(t, os.Symlink(filepath.Join(stock, "cachenet-node"), beside))

	examples := filepath.Join(testenv.Root(t), "docs", "examples")
	common := []string{
		"--topo=line:nodes=3", "--replay=lockstep", "--timeout=1m", "--cache=5", "--catalog=50", "--requests=500",
	}
	strategy, policy := filepath.Join(examples, "patient.star"), filepath.Join(examples, "mru.star")
	twin := e2e.Run(t, append(common, "--runtime=sim", "--strategy", strategy, "--policy", policy)...)[0]
	common = append(common, "--strategy=wary", "--policy=latest")
	wantTwin := func(t *testing.T, r *e2e.Running) *results.Run {
		t.Helper()
		program.takeOver(r).Begin().Finish(0)
		got := e2e.Load(t, r.Out).Runs[0]
		for i, node := range got.Nodes {
			want := twin.Nodes[i]
			diff := cmp.Diff(want.Counters, node.Counters) + cmp.Diff(want.TableEntries, node.TableEntries)
			if diff != "" {
				t.Errorf("router %s, -script +program:\n%s", node.ID, diff)
			}
		}
		return got
	}

	e2e.OnEveryRuntime(t, func(t *testing.T, runtime string) {
		wantTwin(t, e2e.PrepareRun(t, append(common, "--runtime", runtime)...))
	})
	t.Run("without root", func(t *testing.T) {
		testenv.NeedRuntime(t, "netns")
		wantTwin(t, e2e.PrepareRun(t, common...).AsNobody(t))
	})
	t.Run("a swarm", func(t *testing.T) {
		m := e2e.NewMachine(t, "alone")
		docker := testenv.NeedProgram(t, "docker")
		swarmInit := exec.Command(docker, "swarm", "init", "--advertise-addr=127.0.0.1", "--listen-addr=127.0.0.1")
		e2e.WantOutput(t, swarmInit, m.Env)
		r := e2e.PrepareRun(t, append(common, "--swarm")...)
		r.Env = m.Env
		if got := wantTwin(t, r); got.Machine != "alone" {
			t.Errorf("it ran on %q", got.Machine)
		}
		giant := e2e.Save(t, "giant.star", "def on_data(router, data):\n    x = [0] * 1000000000\n")
		r = e2e.PrepareRun(t, append(common, "--swarm", "--runtime=sim", "--strategy", giant)...)
		r.Env = m.Env
		program.takeOver(r).Begin().Finish(e2e.ExitFailed, "giant.star: runaway memory", "1 of 2 runs failed")
	})
	t.Run("a lab", func(t *testing.T) {
		testenv.NeedRuntime(t, "netns")
		env := append(os.Environ(), "CACHENET_LAB_DIR="+e2e.SocketPath(t))
		lab := func(args ...string) *exec.Cmd {
			return exec.Command(string(program), append([]string{"lab"}, args...)...)
		}
		e2e.WantOutput(t, lab("up", "--topo=line:nodes=3", "--strategy=wary"), env)
		defer e2e.WantOutput(t, lab("down"), env)
		e2e.WantOutput(t, lab("get", "n3", "film"), env)
		e2e.WantOutput(t, lab("show", "n2"), env, "popularity", "count 1")
	})
	t.Run("resumed by another build", func(t *testing.T) {
		args := append(common, "--runtime=sim")
		first := e2e.PrepareRun(t, args...)
		version := wantTwin(t, first).Config.Version
		content, err := os.ReadFile(string(program))
		e2e.OrFatal(t, err)
		other := program + "2"
		e2e.OrFatal(t, os.WriteFile(string(other), append(content, 0), 0o755))
		resumed := other.takeOver(e2e.PrepareRun(t, append(args, "--out", first.Out, "--resume")...))
		resumed.Begin().Finish(0, "another build of this program ("+version+")")
	})
}
