package main

import (
	"fmt"
	"path/filepath"

	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// contender holds the measurements of one emulator.
type contender struct {
	name                   string
	rate, memory, building rounds
	lost                   float64
}

func (c *contender) record(rate, lost, memory, building float64) {
	c.rate = append(c.rate, rate)
	c.memory = append(c.memory, memory)
	c.building = append(c.building, building)
	c.lost += lost
}

func (b *bench) emulate() (*table, error) {
	n, err := b.commonNetwork()
	if err != nil {
		return nil, err
	}
	ours := &contender{name: "cachenet"}
	packed := &contender{name: "cachenet, packed"}
	relay := &contender{name: "minimal relay"}
	ndnd := &contender{name: "NDNd"}
	nfd := &contender{name: "NFD"}
	mininet := &contender{name: "Mininet"}
	for range b.rounds {
		if err := b.emulateOnce(n, ours, "", 100_000); err != nil {
			return nil, err
		}
		if err := b.emulateOnce(n, packed, "--pack auto ", 200_000); err != nil {
			return nil, err
		}
		if b.peers.baseline != "" {
			err = b.peers.drive(relay, filepath.Join(b.peers.baseline, "relay"), "pack", b.count(100_000))
		}
		if err == nil && b.peers.ndnd != "" {
			err = b.peers.drive(ndnd, b.peers.ndnd, "ndnd", b.count(25_000))
		}
		if err == nil && b.peers.nfd != "" {
			err = b.peers.drive(nfd, b.peers.nfd, "nfd", b.count(25_000))
		}
		if err == nil && b.peers.mininet != "" {
			var seconds float64
			seconds, err = b.peers.buildWithMininet(n.edges)
			mininet.building = append(mininet.building, seconds)
		}
		if err != nil {
			return nil, err
		}
	}
	t := newTable("", "requests a second", "ours over it", "packed over it", "lost", "MiB a router",
		"seconds to build and remove")
	for _, c := range []*contender{ours, packed, relay, ndnd, nfd} {
		if len(c.rate) > 0 {
			t.add(c.name, c.rate.show(0), ours.rate.over(c.rate), packed.rate.over(c.rate), fmt.Sprint(c.lost),
				c.memory.show(2), c.building.show(2))
		}
	}
	if len(mininet.building) > 0 {
		t.add(mininet.name, "", "", "", "", "", mininet.building.show(2))
	}
	return t, nil
}

// emulateOnce adds a round of cachenet, with the given extra flags, to c.
func (b *bench) emulateOnce(n *network, c *contender, flags string, requests int) error {
	m, err := b.run(flags+"--strategy lce --replay window:64 --requests "+b.count(requests), n.flags()...)
	if err != nil {
		return err
	}
	lost := float64(m.Summary.Count(metric.Failed) + m.Summary.Count(metric.Retransmissions))
	c.record(m.rate(), lost, m.routerMiB, m.Timing.Setup+m.Timing.Teardown)
	return nil
}
