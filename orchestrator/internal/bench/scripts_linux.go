package main

import (
	"fmt"
	"path/filepath"
)

// scripts times the example scripts beside Go's LCD, and measures a router's memory with each.
// It compares processor time, which includes the garbage collector and excludes the machine's other work.
func (b *bench) scripts() (*table, error) {
	n, err := b.commonNetwork()
	if err != nil {
		return nil, err
	}
	schemes := []*simulated{{name: "lcd", strategy: "lcd"}}
	for _, name := range []string{"lcd.star", "patient.star"} {
		schemes = append(schemes, &simulated{name: name, strategy: filepath.Join(b.examples, name)})
	}
	memory := make([]rounds, len(schemes))
	for range b.rounds {
		for i, s := range schemes {
			if err := b.simulateOnce(n, s, (*measurement).cpuRate); err != nil {
				return nil, err
			}
			flags := append(n.flags(), "--strategy", s.strategy)
			emulated, err := b.run("--replay window:64 --requests "+b.count(100_000), flags...)
			if err != nil {
				return nil, err
			}
			memory[i] = append(memory[i], emulated.routerMiB)
		}
	}
	t := newTable("", "simulated requests a second", "cost, with Go's `lcd` as 1", "speed over Icarus's LCE",
		"MiB an emulated router")
	for i, s := range schemes {
		t.add(fmt.Sprintf("`%s`", s.name), s.rate.show(0), s.cost(schemes[0]), s.rate.over(s.icarus), memory[i].show(2))
	}
	return t, nil
}
