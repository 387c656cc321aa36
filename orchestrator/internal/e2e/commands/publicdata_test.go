package commands

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// publicFiles reads a table of public files and their right answers.
func publicFiles(t *testing.T, table string) (rows [][]string) {
	text, err := os.ReadFile(testenv.SharedData(t, table))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Split(line, "\t"))
	}
	if len(rows) < 2 {
		t.Fatal(table, "lists no file")
	}
	return rows[1:]
}

func TestPublicTopologiesRunWithNoOtherFlag(t *testing.T) {
	for _, row := range publicFiles(t, "topologies.tsv") {
		r := e2e.Run(t, "--runtime", "sim", "--topo", testenv.SharedData(t, "topologies", row[0]))[0]
		lossy := row[0] == "topo-grid-3x3-loss.txt" // one of its links loses nine packets in ten
		failed := r.Summary.Count(metric.Failed) > 0
		if strconv.Itoa(len(r.Nodes)) != row[1] || failed != lossy || r.Summary.Count(metric.CacheHits) == 0 {
			t.Errorf("%s: %d of %s routers, %+v", row[0], len(r.Nodes), row[1], r.Summary)
		}
	}
}

func TestPublicTracesHitAsInIcarus(t *testing.T) {
	for _, row := range publicFiles(t, "traces.tsv") {
		flags := strings.Fields("--runtime sim --topo line:nodes=2 --strategy lce --cache 100 --replay lockstep " + row[1])
		s := e2e.Run(t, append(flags, "--trace", testenv.SharedData(t, "traces", row[0]))...)[0].Summary
		requests, hits := s.Count(metric.Requests), s.Count(metric.CacheHits)
		if strconv.FormatUint(requests, 10) != row[2] || strconv.FormatUint(hits, 10) != row[4] {
			t.Errorf("%s: %d hits in %d requests, not %s in %s", row[0], hits, requests, row[4], row[2])
		}
	}
}
