package main

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"syscall"
)

var (
	//go:embed peers/time_icarus.py
	timeIcarus string
	//go:embed peers/time_mininet.py
	timeMininet string
)

// peers says where the other programs are. Any may be missing.
type peers struct{ baseline, ndnd, icarus, mininet string }

func (p *peers) check() error {
	switch {
	case p.ndnd != "" && p.baseline == "":
		return errors.New("NDND needs BASELINE, whose driver runs it")
	case os.Geteuid() != 0 && (p.baseline != "" || p.mininet != ""):
		return errors.New("BASELINE and MININET need root; use sudo")
	}
	return nil
}

// figures runs a peer, and returns the numbers that pattern's groups find in what it printed.
func figures(cmd *exec.Cmd, pattern string) ([]float64, error) {
	var complaints bytes.Buffer
	cmd.Stderr = &complaints
	said, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd.Path, err, &complaints)
	}
	match := regexp.MustCompile(pattern).FindStringSubmatch(string(said))
	if match == nil {
		return nil, fmt.Errorf("%s printed %q, not %s", cmd.Path, said, pattern)
	}
	numbers := make([]float64, len(match)-1)
	for i, text := range match[1:] {
		if numbers[i], err = strconv.ParseFloat(text, 64); err != nil {
			return nil, fmt.Errorf("%s: %w", cmd.Path, err)
		}
	}
	return numbers, nil
}

// drive has the baseline's driver time a forwarder. It runs under SCHED_BATCH, which is its best case.
func (p *peers) drive(into *contender, forwarder, mode, requests string) error {
	cmd := exec.Command("chrt", "-b", "0", filepath.Join(p.baseline, "drive"), forwarder, mode, requests, "64")
	n, err := figures(cmd, `started (\S+)s down (\S+)s \| +(\S+) req/s lost (\S+) .*\| (\S+) MiB`)
	if err != nil {
		return err
	}
	// The driver counts the 2 to 4 seconds for which it waits for lost requests. The peer is credited with all 4.
	const longestWait = 4
	rate, lost := n[2], n[3]
	if sent, _ := strconv.ParseFloat(requests, 64); lost > 0 && (sent-lost)/rate > 2*longestWait {
		rate = (sent - lost) / ((sent-lost)/rate - longestWait)
	}
	into.record(rate, lost, n[4], n[0]+n[1])
	return nil
}

// buildWithMininet returns the seconds that Mininet takes to build and remove a graph of bare hosts.
func (p *peers) buildWithMininet(edges string) (float64, error) {
	cmd := exec.Command(p.mininet, "-c", timeMininet, edges)
	// Mininet makes its links in the namespace that it starts in.
	cmd.SysProcAttr = &syscall.SysProcAttr{Unshareflags: syscall.CLONE_NEWNET | syscall.CLONE_NEWNS}
	n, err := figures(cmd, `seconds (\S+)`)
	if err != nil {
		return 0, err
	}
	return n[0], nil
}

func (p *peers) simulateWithIcarus(n *network, requests string) (rate, hitRatio float64, err error) {
	found, err := figures(exec.Command(p.icarus, "-c", timeIcarus, n.edges, n.gateway, requests), `rate (\S+) hit_ratio (\S+)`)
	if err != nil {
		return 0, 0, err
	}
	return found[0], found[1], nil
}
