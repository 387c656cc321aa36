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

	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

const mebibyte = 1 << 20

// measured is one `cachenet run`.
type measured struct {
	*results.Run
	seconds    float64 // of the whole command
	cpuSeconds float64 // that it spent on a processor
	peakMiB    float64 // the orchestrator's resident memory, which in sim is all of it
	// routerMiB is the mean PSS of a router, and machineMiB what the machine had less of, at their highest.
	routerMiB, machineMiB float64
}

func (m *measured) rate() float64 { return float64(m.Summary.Requests) / m.Timing.Replay }

// cpuRate is rate for a simulation, by the share of the command's time that it had a processor.
func (m *measured) cpuRate() float64 { return m.rate() * m.seconds / m.cpuSeconds }

// count is a number of requests or routers, as a flag's value. It stays large enough for any generator.
func (b *bench) count(n int) string { return strconv.Itoa(max(50, n/b.shrink)) }

// run makes one run, from flags that are split at spaces and then those that may hold some.
func (b *bench) run(flags string, more ...string) (*measured, error) {
	out := filepath.Join(b.scratch, "out")
	cmd := exec.Command(b.cachenet, slices.Concat([]string{"run", "--overwrite", "--out", out}, strings.Fields(flags), more)...)
	if strings.Contains(flags, "--runtime sim") {
		cmd.Env = append(os.Environ(), "GOMAXPROCS=1")
	}
	var said bytes.Buffer
	cmd.Stderr, cmd.SysProcAttr = &said, &syscall.SysProcAttr{Pdeathsig: syscall.SIGINT}
	m, available, started := &measured{}, kibibytes("/proc/meminfo", "MemAvailable:"), time.Now()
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
				return nil, fmt.Errorf("%s: %w\n%s", cmd, err, &said)
			}
			m.seconds, m.peakMiB = time.Since(started).Seconds(), float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)*1024/mebibyte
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

// routersUnder finds the children of a process or, if it has run itself again without root, its child's.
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

// rounds holds one figure from each round.
type rounds []float64

func (r rounds) median() float64 { return slices.Sorted(slices.Values(r))[len(r)/2] }

// show gives the median, and the range in brackets.
func (r rounds) show(decimals int) string {
	if len(r) == 0 {
		return ""
	}
	return fmt.Sprintf("%.*f (%.*f to %.*f)", decimals, r.median(), decimals, slices.Min(r), decimals, slices.Max(r))
}

// ratio is the median of the rounds' own ratios. Other work on the host slows whole rounds,
// so of two medians one may be of slowed rounds and the other not.
func (r rounds) ratio(other rounds) float64 {
	ratios := make(rounds, len(r))
	for i := range r {
		ratios[i] = r[i] / other[i]
	}
	return ratios.median()
}

// over shows the ratio, if both were measured.
func (r rounds) over(other rounds) string {
	if len(r) == 0 || len(other) == 0 {
		return ""
	}
	return fmt.Sprintf("%.2f", r.ratio(other))
}
