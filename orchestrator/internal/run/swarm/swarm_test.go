package swarm

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/docker/docker/api/types/swarm"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/sim"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func write(t testing.TB, dir, name string, content []byte) string {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(dir, name)
}

func prepare(quick bool, args ...string) []sweep.Job {
	flags := &pflag.FlagSet{}
	experiment.AddFlags(flags)
	must(0, flags.Parse(append(args, "--runtime=sim")))
	return must(sweep.Prepare(must(experiment.Load(experiment.Request{Flags: flags, Quick: quick})).Runs))
}

func simulator(string) runtime.Runtime { return sim.Runtime }

type notes []string

func (*notes) Advanced(int64)          {}
func (n *notes) Notify(message string) { *n = append(*n, message) }

// travel takes a job to a worker and its log back, as Swarm would.
func travel(t testing.TB, cargo *Inputs, job sweep.Job) (log []byte) {
	configs, o := t.TempDir(), cargo.specFor(job)
	write(t, configs, specName, must(json.Marshal(o)))
	for _, part := range o.parts() {
		write(t, configs, part, cargo.parts[part])
	}
	var out bytes.Buffer
	if err := work(t.Context(), configs, t.TempDir(), &out, simulator); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestAJobMakesTheRunThatThisMachineWould(t *testing.T) {
	dir := t.TempDir()
	topo := write(t, dir, "my net, {{1}}.edges", []byte("007 no\nno 1e3\n1e3 007\n1e3 o\n"))
	trace := write(t, dir, "t.csv", []byte("content\n"+strings.Repeat("a\nb\nc\na\nd\n", 600)))
	examples := filepath.Join("..", "..", "..", "..", "docs", "examples")
	const failsLate = "def on_data(router, data):\n    if router.now() > 0.5:\n        fail('too late')\n"
	late := write(t, dir, "late.star", []byte(failsLate))
	for name, c := range map[string]struct {
		quick bool
		args  []string
	}{
		"files": {false, []string{
			"--topo", topo, "--trace", trace, "--requests=700", "--warmup=9",
			"--producers=o", "--consumers=007,no", "--cache=2", "--cache=50%",
		}},
		"a quick trace": {true, []string{
			"--topo", topo, "--trace", trace, "--producers=o", "--warmup=1000", "--track=a",
		}},
		"scripts": {false, []string{
			"--topo=line", "--requests=500", "--cache=2",
			"--strategy", filepath.Join(examples, "patient.star:after=2"),
			"--policy", filepath.Join(examples, "mru.star"),
		}},
		"a script that fails": {false, []string{"--topo=line", "--rate=100", "--strategy", late}},
		"rivals": {false, []string{
			"--topo=kary:k=3,depth=3", "--seed=7", "--gateways=random:2",
			"--cache-total=3%", "--consumer-rate=40", "--requests=500",
		}},
		"events": {true, []string{
			"--topo=ring:nodes=5", "--events=1s link n1 n2 down", "--loss=1%",
			"--shift-every=3000", "--strategy=lcd,probcache",
		}},
	} {
		t.Run(name, func(t *testing.T) {
			here, there := prepare(c.quick, c.args...), prepare(c.quick, c.args...)
			discard := func(*results.Run) error { return nil }
			must(0, (&sweep.Executor{Runtime: simulator, Observer: &notes{}, Save: discard}).Run(t.Context(), here))
			e := Executor{Inputs: must(Pack(there)), Save: discard}
			for i, job := range there {
				must(0, e.saveResult(job, must(readLog(bytes.NewReader(travel(t, e.Inputs, job)), func(logLine) {}))))
				want, got := here[i].Result, job.Result
				// A worker knows a script by its label.
				want.Error = strings.TrimPrefix(want.Error, dir+string(filepath.Separator))
				diff := cmp.Diff(want, got, cmpopts.IgnoreTypes(results.Timing{}), cmpopts.EquateEmpty())
				if diff != "" || got.Summary.Count(metric.Requests) == 0 {
					t.Errorf("%d requests, -here +there:\n%s", got.Summary.Count(metric.Requests), diff)
				}
			}
		})
	}
}

func TestAResultOfOtherInputsOrAnotherVersionIsNoticed(t *testing.T) {
	said, job := &notes{}, prepare(false, "--topo=line")[0]
	e := Executor{Observer: said, Save: func(*results.Run) error { return nil }}
	if err := e.saveResult(job, &results.Run{Config: results.Config{TraceSHA256: "0f"}}); err == nil {
		t.Error("the result of another trace was kept")
	}
	must(0, e.saveResult(job, &results.Run{Config: results.Config{Version: "v0.1"}}))
	if len(*said) != 1 || job.Result.Config.Version != "v0.1" {
		t.Errorf("version %s, with the notes %q", job.Result.Config.Version, *said)
	}
}

func noise(size int) []byte {
	content := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(content)
	return content
}

func TestInputsFitInConfigs(t *testing.T) {
	const configLimit = 500 * 1024
	dir, content := t.TempDir(), noise(3*configLimit)
	cargo := &Inputs{inputs: map[string]input{}, parts: map[string][]byte{}, room: 4 * configLimit}
	file := write(t, dir, "trace.gz", content)
	must(0, errors.Join(cargo.add(file), cargo.add(file)))
	for name, part := range cargo.parts {
		write(t, dir, name, part)
		if len(part) >= configLimit {
			t.Errorf("%s has %d bytes", name, len(part))
		}
	}
	must(0, cargo.inputs[file].unpack(dir, dir))
	got := must(os.ReadFile(filepath.Join(dir, "0", "trace.gz")))
	if !bytes.Equal(got, content) || len(cargo.parts) != 4 {
		t.Errorf("%d bytes came back from %d parts", len(got), len(cargo.parts))
	}
	err := cargo.add(write(t, dir, "second", content))
	if !strings.Contains(fmt.Sprint(err), "second the sweep's inputs pass") {
		t.Errorf("past the limit: %v", err)
	}
}

func logOf(run *results.Run) (string, error) {
	var log strings.Builder
	err := (&logWriter{out: json.NewEncoder(&log)}).sendResult(run)
	return log.String(), err
}

func TestAResultComesWholeOrNotAtAll(t *testing.T) {
	sent := &results.Run{ID: "r", Error: fmt.Sprintf("%x", noise(50_000))}
	lines := strings.SplitAfter(must(logOf(sent)), "\n")
	for _, line := range lines {
		if len(line) >= 16<<10 {
			t.Errorf("Docker would split a line of %d bytes", len(line))
		}
	}
	got, err := readLog(strings.NewReader("a strategy's chatter\n"+strings.Join(lines, "")), func(logLine) {})
	if err != nil || got.Error != sent.Error || len(lines) < 6 {
		t.Fatalf("%d lines: %v", len(lines), err)
	}
	for lost := range len(lines) - 1 {
		others := strings.Join(lines[:lost], "") + strings.Join(lines[lost+1:], "")
		if _, err := readLog(strings.NewReader(others), func(logLine) {}); err == nil {
			t.Errorf("nobody missed line %d", lost)
		}
	}
}

func TestAResultTooLargeForALogIsAnError(t *testing.T) {
	log, err := logOf(&results.Run{Error: base64.StdEncoding.EncodeToString(noise(maxResultBytes))})
	if log != "" || !strings.Contains(fmt.Sprint(err), "lower --samples") {
		t.Errorf("%d bytes were written, with the error %v", len(log), err)
	}
}

func FuzzReadLog(f *testing.F) {
	f.Add(`{"ended":5}` + "\n" + must(logOf(&results.Run{ID: "r"})))
	f.Add(`{"last":true}`)
	f.Fuzz(func(t *testing.T, log string) {
		if run, err := readLog(strings.NewReader(log), func(logLine) {}); (run == nil) == (err == nil) {
			t.Errorf("%v, with the error %v", run, err)
		}
	})
}

func TestOnlyReadyLinuxMachinesCount(t *testing.T) {
	node := func(cores int64, system string, state swarm.NodeState, availability swarm.NodeAvailability) swarm.Node {
		var n swarm.Node
		n.Description.Resources.NanoCPUs = cores * oneCore
		n.Description.Platform.OS = system
		n.Status.State = state
		n.Spec.Availability = availability
		return n
	}
	got := usable([]swarm.Node{
		node(16, "linux", "ready", "active"), node(4, "linux", "ready", "active"), node(8, "linux", "ready", "active"),
		node(1, "windows", "ready", "active"), node(1, "linux", "down", "active"), node(1, "linux", "ready", "drain"),
	})
	if want := (machines{count: 3, cores: 28, smallest: 4 * oneCore}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestADescriptionOfTheTraceTravelsWithTheJob(t *testing.T) {
	dir := t.TempDir()
	trace := write(t, dir, "player.log", []byte("1 a\n"))
	description := write(t, dir, "player.yaml", []byte("pattern: $time $content\nsample: 1 a\n"))
	for format, files := range map[string]int{description: 2, "names": 1} {
		jobs := prepare(false, "--topo=line", "--trace="+trace, "--trace-format="+format)
		sent := must(Pack(jobs)).specFor(jobs[0])
		if len(sent.Inputs) != files || files == 2 && sent.Settings.TraceFormat != sent.Inputs[1].Path {
			t.Errorf("with %s, the job gets %+v as %s", format, sent.Inputs, sent.Settings.TraceFormat)
		}
	}
}
