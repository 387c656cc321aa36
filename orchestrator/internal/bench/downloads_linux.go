package main

import (
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// segments compares the simulator's rate for segments with its paced rate for single packets,
// and weighs many downloads at once.
func (b *bench) segments() (*table, error) {
	common := "--runtime sim --topo " + b.topo + " --consumers all "
	var packets, segments rounds
	for range b.rounds {
		single, err := b.run(common + "--bandwidth 1Gbps --payload 8000 --rate 10000 --requests " + b.count(1_000_000))
		if err != nil {
			return nil, err
		}
		// The same bytes a second, in objects of 100 segments.
		split, err := b.run(common + "--bandwidth 1Gbps --transfer cubic --sizes 800kB --rate 100 --requests " + b.count(10_000))
		if err != nil {
			return nil, err
		}
		packets = append(packets, single.rate())
		segments = append(segments, split.rate())
	}
	t := newTable("what", "measured")
	t.add("single packets a second", packets.show(0))
	t.add("segments a second", segments.show(0))
	t.add("segments over single packets", segments.over(packets))
	for _, bandwidth := range []string{"1Gbps", "0"} {
		// They all start within a millisecond, which is less than a round trip.
		const atOnce = "--transfer cubic --sizes 1MB --catalog 1e9 --alpha 0 --rate 1e7 --requests "
		m, err := b.run(common+atOnce+b.count(10_000), "--bandwidth", bandwidth)
		if err != nil {
			return nil, err
		}
		t.add(fmt.Sprintf("%d downloads of 1 MB at once, `--bandwidth %s`", m.Ended(), bandwidth),
			fmt.Sprintf("%.0f MiB; %d fail", m.peakMiB, m.Summary.Count(metric.FailedDownloads)))
	}
	return t, nil
}

// downloads repeats the downloads for which a table has the times of ndnget.
func (b *bench) downloads() (*table, error) {
	text, err := os.ReadFile(b.ndnget)
	if err != nil {
		return nil, err
	}
	rows := strings.Split(strings.TrimSpace(string(text)), "\n")[1:]
	t := newTable("routers", "delay", "bandwidth", "bytes", "window", "seconds for `ndnget`", "`sim`", "`netns`")
	for _, row := range rows[:max(1, len(rows)/b.shrink)] {
		cells := strings.Fields(row)[:6]
		want, err := strconv.ParseFloat(cells[5], 64)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", b.ndnget, err)
		}
		flags := fmt.Sprintf("--topo line:nodes=%s --delay %s --bandwidth %s --sizes %sB --transfer %s",
			cells[0], cells[1], cells[2], cells[3], strings.Replace(cells[4], ":", ":window=", 1))
		for _, runtime := range []string{"sim", "netns"} {
			m, err := b.run(flags + " --cache 0 --requests 1 --runtime " + runtime)
			if err != nil {
				return nil, err
			}
			took := m.Summary.Value(metric.DownloadMean) / 1000
			cells = append(cells, fmt.Sprintf("%.3f (%+.1f%%)", took, 100*(took/want-1)))
		}
		t.add(cells...)
	}
	return t, nil
}
