package processes

import (
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
)

// after has a shell run a command of its own before it becomes cmd.
func after(command string, cmd *exec.Cmd) *exec.Cmd {
	cmd.Path = "/bin/sh"
	cmd.Args = append([]string{"sh", "-c", command + ` && exec "$@"`, "sh"}, cmd.Args...)
	return cmd
}

func TestIgnoredSignalsStayIgnored(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	for _, user := range []string{"this user", "nobody"} {
		t.Run(user, func(t *testing.T) {
			r := e2e.PrepareRun(t, "--topo", "line:nodes=3", "--requests", "1500", "--rate", "1000", "--warmup", "0")
			if user == "nobody" {
				r.AsNobody(t)
			}
			after("trap '' HUP INT", r.Cmd)
			r.Begin().AwaitTraffic()
			r.Signal(-r.Process.Pid, syscall.SIGHUP)
			r.Signal(-r.Process.Pid, syscall.SIGINT)
			r.Finish(0)
		})
	}
}

func TestAHangUpSavesWhatWasMeasured(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	r := e2e.PrepareRun(t, e2e.Endless...).Begin()
	r.AwaitTraffic()
	r.Signal(-r.Process.Pid, syscall.SIGHUP)
	r.Finish(e2e.ExitFailed, "interrupted")
	r.WantPartial(t)
}

func TestALimitOnAddressesIsNoCauseForWarnings(t *testing.T) {
	const limit = "ulimit -v 4000000"
	want, err := testenv.Cachenet(t, "version").CombinedOutput()
	e2e.OrFatal(t, err)
	got, err := after(limit, testenv.Cachenet(t, "version")).CombinedOutput()
	if err != nil || string(got) != string(want) {
		t.Errorf("%v: %s", err, got)
	}

	r := e2e.PrepareRun(t, "--runtime", "sim", "--topo", "line", "--requests", "100",
		"--strategy", e2e.Example(t, "lcd"))
	after(limit, r.Cmd)
	r.Begin().Finish(0)
	if strings.Contains(r.Printed.String(), "address space") {
		t.Error(&r.Printed)
	}
}
