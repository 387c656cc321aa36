package main

import (
	"fmt"
	"path/filepath"
)

// contender is an emulator's figures.
type contender struct {
	name                   string
	rate, memory, building rounds
	lost                   float64
}

func (c *contender) record(rate, lost, memory, building float64) {
	c.rate, c.memory, c.building = append(c.rate, rate), append(c.memory, memory), append(c.building, building)
	c.lost += lost
}

func (b *bench) emulate() (*table, error) {
	n, err := b.commonNetwork()
	if err != nil {
		return nil, err
	}
	ours, packed := &contender{name: "cachenet"}, &contender{name: "cachenet, packed"}
	relay, ndnd, mininet := &contender{name: "minimal relay"}, &contender{name: "NDNd"}, &contender{name: "Mininet"}
	for range b.rounds {
		for i, c := range []*contender{ours, packed} {
			m, err := b.run([]string{"", "--pack auto "}[i]+"--strategy lce --replay window:64 --requests "+b.count(100_000*(1+i)), n.flags()...)
			if err != nil {
				return nil, err
			}
			c.record(m.rate(), float64(m.Summary.Failed+m.Summary.Retransmissions), m.routerMiB, m.Timing.Setup+m.Timing.Teardown)
		}
		if b.peers.baseline != "" {
			err = b.peers.drive(relay, filepath.Join(b.peers.baseline, "relay"), "pack", b.count(100_000))
		}
		if err == nil && b.peers.ndnd != "" {
			err = b.peers.drive(ndnd, b.peers.ndnd, "ndnd", b.count(25_000))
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
	t := newTable("", "requests a second", "ours over it", "packed over it", "lost", "MiB a router", "seconds to build and remove")
	for _, c := range []*contender{ours, packed, relay, ndnd} {
		if len(c.rate) > 0 {
			t.add(c.name, c.rate.show(0), ours.rate.over(c.rate), packed.rate.over(c.rate), fmt.Sprint(c.lost), c.memory.show(2), c.building.show(2))
		}
	}
	if len(mininet.building) > 0 {
		t.add(mininet.name, "", "", "", "", "", mininet.building.show(2))
	}
	return t, nil
}
