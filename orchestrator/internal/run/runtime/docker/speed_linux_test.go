package docker

import (
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/run/dockerclient"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// BenchmarkStartAgainstDockerRun starts att, wired and configured, and then as many bare containers
// with one `docker run -d` after another. The loop is spared Docker's bridge, which would slow it.
func BenchmarkStartAgainstDockerRun(b *testing.B) {
	testenv.NeedRuntime(b, "docker")
	docker := testenv.NeedProgram(b, "docker")
	b.Setenv("PATH", testenv.Programs(b)+string(os.PathListSeparator)+os.Getenv("PATH"))
	check := func(err error) {
		b.Helper()
		if err != nil {
			b.Fatal(err)
		}
	}
	planned, err := experiment.Load(experiment.Request{Flags: &pflag.FlagSet{}})
	check(err)
	jobs, err := sweep.Prepare(planned.Runs)
	check(err)
	client, err := dockerclient.Connect(b.Context())
	check(err)
	defer client.Close()
	img, err := dockerclient.RouterImage()
	check(err)
	check(client.EnsureImage(b.Context(), img, func(string) {}))

	var ours, teardown, loop time.Duration
	for b.Loop() {
		p, started := jobs[0].Plan(), time.Now()
		n, err := Runtime.Start(b.Context(), p, runtime.Options{})
		check(err)
		check(n.Configure(b.Context(), p))
		ours, started = ours+time.Since(started), time.Now()
		check(n.Close())
		teardown += time.Since(started)

		run, err := client.Begin(b.Context(), func(string) {})
		check(err)
		args := []string{"run", "-d", "--network", "none"}
		for key, value := range run.Labels() {
			args = append(args, "--label", key+"="+value)
		}
		started = time.Now()
		for range p.Routers() {
			check(exec.Command(docker, append(args, img.Name, "--listen", "@nobody", "--patience", "1h")...).Run())
		}
		loop += time.Since(started)
		check(run.End())
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ours.Seconds()/float64(b.N), "start-s")
	b.ReportMetric(teardown.Seconds()/float64(b.N), "teardown-s")
	b.ReportMetric(loop.Seconds()/float64(b.N), "docker-run-s")
	b.ReportMetric(float64(loop)/float64(ours), "times-faster")
}
