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
type peers struct{ baseline, ndnd, nfd, icarus, mininet string }

func (p *peers) check() error {
	switch {
	case p.ndnd+p.nfd != "" && p.baseline == "":
		return errors.New("NDND and NFD need BASELINE, whose driver runs them")
	case os.Geteuid() != 0 && (p.baseline != "" || p.mininet != ""):
		return errors.New("BASELINE and MININET need root; use sudo")
	}
	return nil
}

// runPeer runs a peer, and returns the numbers that pattern's groups find in what it printed.
func runPeer(cmd *exec.Cmd, pattern string) ([]float64, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	printed, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd.Path, err, &stderr)
	}
	match := regexp.MustCompile(pattern).FindStringSubmatch(string(printed))
	if match == nil {
		return nil, fmt.Errorf("%s printed %q, not %s", cmd.Path, printed, pattern)
	}
	numbers := make([]float64, len(match)-1)
	for i, text := range match[1:] {
		numbers[i], err = strconv.ParseFloat(text, 64)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", cmd.Path, err)
		}
	}
	return numbers, nil
}

// drive has the baseline's driver time a forwarder. It runs under SCHED_BATCH, which is its best case.
func (p *peers) drive(into *contender, forwarder, mode, requests string) error {
	cmd := exec.Command("chrt", "-b", "0", filepath.Join(p.baseline, "drive"), forwarder, mode, requests, "64")
	n, err := runPeer(cmd, `started (\S+)s down (\S+)s \| +(\S+) req/s lost (\S+) .*\| (\S+) MiB`)
	if err != nil {
		return err
	}
	// The driver's time includes the 2 to 4 seconds that it waits for lost requests. The peer is credited with 4.
	const maxWait = 4
	rate, lost := n[2], n[3]
	if sent, _ := strconv.ParseFloat(requests, 64); lost > 0 && (sent-lost)/rate > 2*maxWait {
		rate = (sent - lost) / ((sent-lost)/rate - maxWait)
	}
	into.record(rate, lost, n[4], n[0]+n[1])
	return nil
}

// buildWithMininet returns the seconds that Mininet takes to build and remove a graph of bare hosts.
func (p *peers) buildWithMininet(edges string) (float64, error) {
	cmd := exec.Command(p.mininet, "-c", timeMininet, edges)
	// Mininet makes its links in the namespace that it starts in.
	cmd.SysProcAttr = &syscall.SysProcAttr{Unshareflags: syscall.CLONE_NEWNET | syscall.CLONE_NEWNS}
	n, err := runPeer(cmd, `seconds (\S+)`)
	if err != nil {
		return 0, err
	}
	return n[0], nil
}

func (p *peers) simulateWithIcarus(n *network, requests string) (rate, hitRatio float64, err error) {
	cmd := exec.Command(p.icarus, "-c", timeIcarus, n.edges, n.gateway, requests)
	found, err := runPeer(cmd, `rate (\S+) hit_ratio (\S+)`)
	if err != nil {
		return 0, 0, err
	}
	return found[0], found[1], nil
}
