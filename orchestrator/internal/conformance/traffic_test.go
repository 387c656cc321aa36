package conformance

import (
	"math"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/score/measure"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// summarise makes one run with these flags.
func summarise(t *testing.T, requests int, flags string, more ...string) metric.Summary {
	t.Helper()
	n := simulate(t, append(strings.Fields(flags), more...)...)
	run := measure.Describe(n.scenario)
	recorder := measure.NewRecorder(run, n.plan)
	recorder.Record(n.replay(requests, nil))
	recorder.Finish(&replay.Pace{}, false)
	return run.Summary
}

func TestWithoutCachesNoTrafficIsSaved(t *testing.T) {
	for _, flags := range [][]string{
		{"--payload=1"}, {"--payload=170"}, {"--payload=253"}, {"--payload=8000"},
		{"--sizes=lognormal:median=4kB,sigma=3", "--cache=1MB"},
		{"--chunks=300"},
		{"--hosts=all", "--gateways=random:2"},
		{"--producers=random:3", "--consumers=all", "--lifetime=1s"},
		{"--timeout=50ms"}, {"--timeout=1m"},
		{"--events=0.2s link n1 n2 down"},
		{"--events=0.2s node n1 stop"},
	} {
		s := summarise(t, 700, "--topo=ring:nodes=7 --replay=lockstep --strategy=none", flags...)
		if saved := s.Value(metric.LinkByteReduction); saved != 0 {
			t.Errorf("%v: %g is saved", flags, saved)
		}
	}
}

func TestTrafficSavedWeighsWholeObjects(t *testing.T) {
	// Of four requests, the second for the large object is a hit. Headers are under a thousandth of these sizes.
	requests := trace(t, "0,n3,large,3000000 1,n3,small,1000000 2,n3,large,3000000 3,n3,other,1000000")
	s := summarise(t, 4, "--topo=line:nodes=3 --replay=lockstep --cache=10MB", requests)
	if saved := s.Value(metric.LinkByteReduction); math.Abs(saved-3.0/8) > 1e-3 {
		t.Errorf("%g is saved, not 3/8", saved)
	}
}

func TestARetransmissionThatFindsItsOwnDataSavesNothing(t *testing.T) {
	s := summarise(t, 2000, "--topo=line:nodes=6 --catalog=1000000000 --alpha=0 --cache=5000 --loss=10%")
	if hits := s.Count(metric.CacheHits); hits < 500 || s.Count(metric.RetryHits) != hits {
		t.Errorf("%d of %d hits are retry hits, and no content was asked for twice", s.Count(metric.RetryHits), hits)
	}
	if saved := s.Value(metric.LinkByteReduction); saved >= 0 {
		t.Errorf("%g is saved", saved)
	}
}

func TestARefusedRequestSavesNothing(t *testing.T) {
	script := save(t, "refuse.star", "def on_miss(router, interest):\n    return refuse()\n")
	s := summarise(t, 100, "--topo=line:nodes=4 --replay=lockstep", "--strategy="+script)
	if saved := s.Value(metric.LinkByteReduction); saved != 0 || s.Count(metric.LinkBytes) != 0 {
		t.Errorf("%g is saved", saved)
	}
}
