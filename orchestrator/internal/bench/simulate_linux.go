package main

import "fmt"

// simulated is the figures of a scheme in the simulator.
type simulated struct {
	name, strategy string
	rate           rounds
	hitRatio       float64
	// These are Icarus's, just before each round, when the machine most likely had the same speed.
	icarus         rounds
	icarusHitRatio float64
}

// simulateOnce adds a round to s. Its rate is by the measure that is given.
func (b *bench) simulateOnce(n *network, s *simulated, rate func(*measured) float64) error {
	if b.peers.icarus != "" {
		rate, hitRatio, err := b.peers.simulateWithIcarus(n, b.count(100_000))
		if err != nil {
			return err
		}
		s.icarus, s.icarusHitRatio = append(s.icarus, rate), hitRatio
	}
	m, err := b.run("--runtime sim --replay lockstep --requests "+b.count(2_000_000), append(n.flags(), "--strategy", s.strategy)...)
	if err == nil {
		s.rate, s.hitRatio = append(s.rate, rate(m)), m.Summary.HitRatio
	}
	return err
}

// cost takes that of unit as 1. Their rounds lie further apart than each and its Icarus, so it goes by way of that.
func (s *simulated) cost(unit *simulated) string {
	if len(s.icarus) == 0 {
		return unit.rate.over(s.rate)
	}
	return fmt.Sprintf("%.2f", unit.rate.ratio(unit.icarus)/s.rate.ratio(s.icarus))
}

func (b *bench) simulate() (*table, error) {
	n, err := b.commonNetwork()
	if err != nil {
		return nil, err
	}
	var schemes []*simulated
	for _, name := range []string{"lce", "prl", "pcls", "mpc", "dpc", "tide"} {
		schemes = append(schemes, &simulated{name: name, strategy: name})
	}
	for range b.rounds {
		for _, s := range schemes {
			if err := b.simulateOnce(n, s, (*measured).rate); err != nil {
				return nil, err
			}
		}
	}
	t, lce := newTable("", "requests a second", "cost, with our `lce` as 1", "speed over Icarus", "hit ratio"), schemes[0]
	for _, s := range schemes {
		t.add("cachenet `"+s.name+"`", s.rate.show(0), s.cost(lce), s.rate.over(s.icarus), fmt.Sprintf("%.3f", s.hitRatio))
	}
	if len(lce.icarus) > 0 {
		t.add("Icarus LCE", lce.icarus.show(0), lce.rate.over(lce.icarus), "", fmt.Sprintf("%.3f", lce.icarusHitRatio))
	}
	return t, nil
}
