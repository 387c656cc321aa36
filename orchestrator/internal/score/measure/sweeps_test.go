package measure_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment/experimenttest"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
)

// sweeps has values so far apart that they must show. It leaves out settings that show only if chance has it,
// such as a timeout.
var sweeps = []string{
	"--alpha 0.1 --alpha 2", "--plateau 0 --plateau 50", "--catalog 20 --catalog 500", "--chunks 1 --chunks 4",
	"--cache 1 --cache 9", "--cache-total 4 --cache-total 30", "--policy fifo --policy lfu",
	"--payload 100 --payload 2000", "--sizes 100B --sizes 2kB", "--lifetime 10ms --lifetime 1h",
	"--delay 1ms --delay 9ms", "--origin-delay 1ms --origin-delay 9ms", "--loss 0% --loss 30%",
	"--bandwidth 1Mbps --bandwidth 1Gbps", "--warmup 0 --warmup 100", "--fade 100ms --fade 10s",
	"--flash-share 0.1 --flash-share 0.9", "--flash-rank 1 --flash-rank 15", "--shift-by 1 --shift-by 7",
	"--track 1 --track 9",
}

func TestASweepChangesSomeRunOrIsRefused(t *testing.T) {
	ownCaches := experimenttest.File(t, "own.yaml",
		"nodes: [a, {id: b, cache: 3}, {id: c, cache: 3}]\nlinks: [a b, b c]\nproducers: [a]\nconsumers: [c]\n")
	made, refused := 0, 0
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 1))
		trace := "--trace " + experimenttest.File(t, "t.csv", changingTrace(random))
		var features []string
		for _, choices := range [][]string{
			{"--topo line:nodes=3", "--topo " + ownCaches, "--topo ring:nodes=4 --gateways n1"},
			{"--replay lockstep", "--replay paced"},
			{"--strategy lce", "--strategy lcd", "--strategy none"},
			{"--cache 3", "--cache 3kB", "--cache 0"},
			{trace, "--catalog 30", `--classes "consumers=all alpha=1.2 plateau=1"`},
		} {
			features = append(features, choices[random.IntN(len(choices))])
		}
		for _, swept := range sweeps {
			line := swept + " --requests 200 --samples 0"
			for _, feature := range features {
				if !strings.HasPrefix(swept, strings.Fields(feature)[0]) {
					line += " " + feature
				}
			}
			if _, err := sweep.Prepare(experimenttest.Runs(t, line)); err != nil {
				refused++
				continue
			}
			made++
			if runs := simulate(t, line); len(runs) != 2 || runs[0].Summary.Equal(runs[1].Summary) {
				t.Errorf("equal rows: %s", line)
			}
		}
	}
	if made < 50 || refused < 50 {
		t.Errorf("%d sweeps were made and %d refused, so the combinations try too little", made, refused)
	}
}
