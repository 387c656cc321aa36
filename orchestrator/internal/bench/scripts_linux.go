package main

import (
	"fmt"
	"path/filepath"
)

// scripts times the example scripts beside Go's LCD, and weighs a router with and without one.
// Processor time is what is compared, since it counts the collector and not the machine's other work.
func (b *bench) scripts() (*table, error) {
	n, err := b.commonNetwork()
	if err != nil {
		return nil, err
	}
	type scheme struct {
		name, choice string
		rate, memory rounds
	}
	schemes := []*scheme{{name: "lcd", choice: "lcd"}}
	for _, name := range []string{"lcd.star", "patient.star"} {
		schemes = append(schemes, &scheme{name: name, choice: filepath.Join(b.examples, name)})
	}
	var icarus rounds
	for range b.rounds {
		for _, s := range schemes {
			flags := append(n.flags(), "--strategy", s.choice)
			simulated, err := b.run("--runtime sim --replay lockstep --requests "+b.count(2_000_000), flags...)
			if err != nil {
				return nil, err
			}
			emulated, err := b.run("--replay window:64 --requests "+b.count(100_000), flags...)
			if err != nil {
				return nil, err
			}
			s.rate, s.memory = append(s.rate, simulated.cpuRate()), append(s.memory, emulated.routerMiB)
		}
		if b.peers.icarus != "" {
			rate, _, err := b.peers.simulateWithIcarus(n, b.count(250_000))
			if err != nil {
				return nil, err
			}
			icarus = append(icarus, rate)
		}
	}
	t := newTable("", "simulated requests a second", "cost, with Go's `lcd` as 1", "speed over Icarus's LCE", "MiB an emulated router")
	for _, s := range schemes {
		t.add(fmt.Sprintf("`%s`", s.name), s.rate.show(0), schemes[0].rate.bestOver(s.rate), s.rate.bestOver(icarus), s.memory.show(2))
	}
	return t, nil
}
