package main

import (
	"fmt"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// growth takes the usual simulation, and makes one thing at a time ten times as large.
func (b *bench) growth() (*table, error) {
	type job struct {
		name                              string
		routers, requests, catalog, cache int
	}
	t := newTable("job", "seconds", "times the usual", "MiB", "times the usual")
	var usualTime, usualMemory rounds
	for _, j := range []job{
		{"the usual", 1, 1, 1, 1},
		{"10 × routers", 10, 1, 1, 1},
		{"10 × requests", 1, 10, 1, 1},
		{"10 × catalogue", 1, 1, 10, 1},
		{"10 × cache", 1, 1, 1, 10},
	} {
		topo := fmt.Sprintf("isp:nodes=%s,links=%s", b.count(156*j.routers), b.count(392*j.routers))
		workload := fmt.Sprintf("--requests %s --catalog %s --cache %d",
			b.count(1_000_000*j.requests), b.count(10_000*j.catalog), 20*j.cache)
		var seconds, memory rounds
		for range b.rounds {
			m, err := b.run("--runtime sim --replay lockstep --consumers all --topo " + topo + " " + workload)
			if err != nil {
				return nil, err
			}
			seconds = append(seconds, m.seconds)
			memory = append(memory, m.peakMiB)
		}
		if usualTime == nil {
			usualTime, usualMemory = seconds, memory
		}
		t.add(j.name, seconds.show(1), seconds.over(usualTime), memory.show(0), memory.over(usualMemory))
	}
	return t, nil
}

// packed compares packed networks of 2,000 routers with the common one.
func (b *bench) packed() (*table, error) {
	n, err := b.commonNetwork()
	if err != nil {
		return nil, err
	}
	type network struct {
		name          string
		flags         []string
		rate, packets rounds
	}
	networks := []*network{{name: "156 routers", flags: n.flags()}}
	for _, topo := range []string{
		"asbranch:nodes=" + b.count(2000),
		"isp:nodes=" + b.count(2000) + ",links=" + b.count(5000),
	} {
		flags := []string{"--consumers", "all", "--topo", topo}
		networks = append(networks, &network{name: "`" + topo + "`", flags: flags})
	}
	for range b.rounds {
		for _, n := range networks {
			m, err := b.run("--pack auto --replay window:64 --requests "+b.count(100_000), n.flags...)
			if err != nil {
				return nil, err
			}
			n.rate = append(n.rate, m.rate())
			packets := float64(m.Summary.Count(metric.LinkPackets))
			n.packets = append(n.packets, packets/float64(m.Summary.Count(metric.Requests)))
		}
	}
	t := newTable("network", "requests a second", "share of the first", "packets a request")
	for _, n := range networks {
		t.add(n.name, n.rate.show(0), n.rate.over(networks[0].rate), fmt.Sprintf("%.1f", n.packets.median()))
	}
	return t, nil
}

// large runs the AS-level networks, once each.
func (b *bench) large() (*table, error) {
	branch, whole := "asbranch:nodes="+b.count(6404), "asbranch:nodes="+b.count(41_203)
	if b.caida != "" {
		branch, whole = b.caida+":root=7018,depth=3", b.caida
	}
	t := newTable("runtime", "routers", "links", "requests", "failed",
		"seconds to build", "to replay", "to remove", "in all", "MiB")
	for _, j := range []struct{ topo, flags string }{
		{branch, "--runtime netns --pack auto --replay window:64 --requests " + b.count(100_000)},
		{branch, "--runtime sim --replay lockstep --requests " + b.count(1_000_000)},
		{whole, "--runtime sim --replay lockstep --requests " + b.count(1_000_000)},
	} {
		m, err := b.run(j.flags+" --strategy egobetw --topo", j.topo)
		if err != nil {
			return nil, err
		}
		seconds := func(s float64) string { return fmt.Sprintf("%.1f", s) }
		runtime := "`" + m.Config.Runtime + "`" + output.When(m.Config.Pack != "", ", packed")
		links := len(m.Links) - len(m.Config.Resolved.Gateways)
		t.add(runtime, fmt.Sprint(len(m.Nodes)), fmt.Sprint(links),
			fmt.Sprint(m.Summary.Count(metric.Requests)), fmt.Sprint(m.Summary.Count(metric.Failed)),
			seconds(m.Timing.Setup), seconds(m.Timing.Replay), seconds(m.Timing.Teardown), seconds(m.seconds),
			fmt.Sprintf("%.0f", max(m.peakMiB, m.machineMiB)))
	}
	return t, nil
}
