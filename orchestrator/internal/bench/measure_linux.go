package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

const mebibyte = 1 << 20

// measurement is the results and resource use of one `cachenet run`.
type measurement struct {
	*results.Run
	seconds    float64 // of the whole command
	cpuSeconds float64 // that it spent on a processor
	peakMiB    float64 // the orchestrator's resident memory, which in sim is all of it
	routerMiB  float64 // the peak of the routers' mean PSS
	machineMiB float64 // the largest drop in the machine's available memory
}

func (m *measurement) rate() float64 {
	return float64(m.Summary.Count(metric.Requests)) / m.Timing.Replay
}

// cpuRate is the rate that a simulation would have had with a processor to itself.
func (m *measurement) cpuRate() float64 { return m.rate() * m.seconds / m.cpuSeconds }

// count is a number of requests or routers, as a flag's value. It stays large enough for any generator.
func (b *bench) count(n int) string { return strconv.Itoa(max(50, n/b.shrink)) }

// run measures one `cachenet run`. flags is split at spaces, and more is passed as it is, since paths may hold spaces.
func (b *bench) run(flags string, more ...string) (*measurement, error) {
	out := filepath.Join(b.scratch, "out")
	args := slices.Concat([]string{"run", "--overwrite", "--out", out}, strings.Fields(flags), more)
	cmd := exec.Command(b.cachenet, args...)
	if strings.Contains(flags, "--runtime sim") {
		cmd.Env = append(os.Environ(), "GOMAXPROCS=1")
	}
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM}
	m := &measurement{}
	available := kibibytes("/proc/meminfo", "MemAvailable:")
	started := time.Now()
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	ended := make(chan error)
	go func() { ended <- cmd.Wait() }()
	// Reading every router's memory map takes time from the run, so it is done ever more rarely.
	for pause := 2 * time.Second; ; pause += pause / 4 {
		select {
		case <-time.After(pause):
			m.machineMiB = max(m.machineMiB, (available-kibibytes("/proc/meminfo", "MemAvailable:"))/1024)
			m.routerMiB = max(m.routerMiB, routerPSS(cmd.Process.Pid))
		case err := <-ended:
			if err != nil {
				return nil, fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
			}
			m.seconds = time.Since(started).Seconds()
			m.peakMiB = float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / mebibyte
			m.cpuSeconds = (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
			file, err := results.Load(out)
			if err == nil {
				m.Run = file.Runs[0]
				if processes := m.Config.Resolved.Processes; processes > 0 {
					m.routerMiB *= float64(processes) / float64(len(m.Nodes))
				}
			}
			return m, err
		}
	}
}

// routerPSS is the mean, in MiB, over up to 200 of the routers under a process.
func routerPSS(pid int) float64 {
	const sample = 200
	routers := routersUnder(strconv.Itoa(pid))
	routers = routers[:min(len(routers), sample)]
	var sum float64
	for _, router := range routers {
		sum += kibibytes("/proc/"+router+"/smaps_rollup", "\nPss:")
	}
	return sum / 1024 / float64(max(1, len(routers)))
}

// routersUnder lists the children of a process. Without root, cachenet runs itself again in a user namespace,
// and the routers are then the children of that one child.
func routersUnder(pid string) (children []string) {
	lists, _ := filepath.Glob("/proc/" + pid + "/task/*/children")
	for _, list := range lists {
		text, _ := os.ReadFile(list)
		children = append(children, strings.Fields(string(text))...)
	}
	if len(children) == 1 {
		return routersUnder(children[0])
	}
	return children
}

func kibibytes(path, label string) (n float64) {
	text, _ := os.ReadFile(path)
	_, after, _ := strings.Cut(string(text), label)
	_, _ = fmt.Sscan(after, &n) // a process that has ended has none
	return n
}
