package main

import (
	"fmt"

	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// simulated holds the measurements of one scheme in the simulator.
type simulated struct {
	name, strategy string
	rate           rounds
	hitRatio       float64
	// Icarus runs just before each round, so that the machine most likely has the same speed for both.
	icarus         rounds
	icarusHitRatio float64
}

// simulateOnce adds a round to s. rate chooses between wall-clock and processor time.
func (b *bench) simulateOnce(n *network, s *simulated, rate func(*measurement) float64) error {
	if b.peers.icarus != "" {
		rate, hitRatio, err := b.peers.simulateWithIcarus(n, b.count(100_000))
		if err != nil {
			return err
		}
		s.icarus = append(s.icarus, rate)
		s.icarusHitRatio = hitRatio
	}
	flags := append(n.flags(), "--strategy", s.strategy)
	m, err := b.run("--runtime sim --replay lockstep --requests "+b.count(2_000_000), flags...)
	if err != nil {
		return err
	}
	s.rate = append(s.rate, rate(m))
	s.hitRatio = m.Summary.Value(metric.HitRatio)
	return nil
}

// cost is the time that s takes for a request, with unit's as 1. If Icarus ran, each is first divided by its own
// Icarus rounds, which ran closer in time to it than the other scheme's did.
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
			if err := b.simulateOnce(n, s, (*measurement).rate); err != nil {
				return nil, err
			}
		}
	}
	t := newTable("", "requests a second", "cost, with our `lce` as 1", "speed over Icarus", "hit ratio")
	lce := schemes[0]
	for _, s := range schemes {
		hitRatio := fmt.Sprintf("%.3f", s.hitRatio)
		t.add("cachenet `"+s.name+"`", s.rate.show(0), s.cost(lce), s.rate.over(s.icarus), hitRatio)
	}
	if len(lce.icarus) > 0 {
		t.add("Icarus LCE", lce.icarus.show(0), lce.rate.over(lce.icarus), "", fmt.Sprintf("%.3f", lce.icarusHitRatio))
	}
	return t, nil
}
