package main

import (
	"fmt"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// fidelity compares what att does in namespaces with what was configured, or with the simulator.
func (b *bench) fidelity() (*table, error) {
	t := newTable("what", "wanted", "measured", "`fidelity.ok`")
	for _, check := range []func(*table) error{b.delayAndHits, b.bandwidth, b.loss, b.overload, b.packedPace} {
		if err := check(t); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (b *bench) delayAndHits(t *table) error {
	flags := "--topo " + b.topo + " --catalog 1000 --warmup " + b.count(5000) + " --requests " + b.count(10_000)
	model, err := b.run(flags + " --runtime sim")
	if err != nil {
		return err
	}
	m, err := b.run(flags)
	if err != nil {
		return err
	}
	ok := fmt.Sprint(m.Fidelity.OK)
	ms := func(x float64) string { return fmt.Sprintf("%.2f ms", x) }
	compare := func(name string, of *metric.Metric, format func(float64) string) {
		t.add(name, format(model.Summary.Value(of)), format(m.Summary.Value(of)), ok)
	}
	compare("mean round trip at the default rate", metric.LatencyMean, ms)
	compare("its 99th percentile", metric.LatencyP99, ms)
	compare("hit ratio of that run", metric.HitRatio, percent)
	return nil
}

func percent(share float64) string { return fmt.Sprintf("%.2f%%", 100*share) }

// bandwidth has one consumer ask for twice what its path carries, and counts the payload that
// arrives once the queues have filled.
func (b *bench) bandwidth(t *table) error {
	const payload = 8000
	flags := fmt.Sprintf("--payload %d --rate 310 --retries 0 --samples 10 --requests %s", payload, b.count(3100))
	m, err := b.run("--topo " + b.topo +
		" --consumers random:1 --strategy none --catalog 1e9 --alpha 0 --bandwidth 10Mbps " + flags)
	if err != nil {
		return err
	}
	var answered uint64
	for _, point := range m.Timeline[2:9] {
		answered += point.Summary.Count(metric.OriginHits)
	}
	bits := float64(answered*payload*8) / (m.Timeline[8].Time - m.Timeline[1].Time)
	throughput := fmt.Sprintf("%.2f Mbit/s", bits/1e6)
	t.add("payload through full links", "10 Mbit/s, less headers", throughput, fmt.Sprint(m.Fidelity.OK))
	return nil
}

// loss is measured at the consumers: each retransmission stands for a lost packet.
func (b *bench) loss(t *table) error {
	flags := "--topo " + b.topo + " --strategy none --catalog 1e9 --alpha 0 --loss 2% --requests " + b.count(10_000)
	m, err := b.run(flags)
	if err != nil {
		return err
	}
	lost := float64(m.Summary.Count(metric.Retransmissions)) / float64(m.Summary.Count(metric.LinkPackets))
	t.add("retransmissions over packets on links", "2%", percent(lost), fmt.Sprint(m.Fidelity.OK))
	return nil
}

func (b *bench) packedPace(t *table) error {
	m, err := b.run("--topo " + b.topo + " --pack auto --rate 14000 --requests " + b.count(140_000))
	if err != nil {
		return err
	}
	achieved := fmt.Sprintf("%.0f a second", m.Fidelity.AchievedRate)
	t.add("a high rate, packed", "14000 a second", achieved, fmt.Sprint(m.Fidelity.OK))
	return nil
}

func (b *bench) overload(t *table) error {
	for rate, tries := 100_000.0, 0; rate > 0 && tries < 2; tries++ {
		requests := b.count(min(100_000, int(10*rate)))
		m, err := b.run(fmt.Sprintf("--topo %s --rate %g --requests %s", b.topo, rate, requests))
		if err != nil {
			return err
		}
		what := []string{"a rate beyond the machine", "the rate that it then suggests"}[tries]
		t.add(what, fmt.Sprintf("%.0f a second", rate), fmt.Sprintf("%.0f a second", m.Fidelity.AchievedRate),
			strings.Join(append([]string{fmt.Sprint(m.Fidelity.OK)}, m.Fidelity.Reasons...), "; "))
		rate = m.Fidelity.SuggestedRate
	}
	return nil
}
