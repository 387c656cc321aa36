package conformance

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"testing"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// testdata/policies.json has libCacheSim's hits, for one cache on the whole trace.
func TestPoliciesHitAsLibCacheSim(t *testing.T) {
	var rows []struct {
		Policy, Cache string
		Hits          float64 `json:"cache_hits"`
		ByteHitRatio  float64 `json:"byte_hit_ratio"`
	}
	text, err := os.ReadFile("testdata/policies.json")
	must(t, errors.Join(err, json.Unmarshal(text, &rows)))
	experiments := "experiments:\n"
	for i, row := range rows {
		experiments += fmt.Sprintf("- {name: row%d, policy: %s, cache: %s}\n", i, row.Policy, row.Cache)
	}
	// Waking a second process for each hop would be most of this test's time.
	for runtime, pack := range map[string]string{"sim": "", "netns": "1"} {
		t.Run(runtime, func(t *testing.T) {
			t.Parallel()
			testenv.NeedRuntime(t, runtime)
			runs := runProgram(t, save(t, "rows.yaml", experiments), "--runtime="+runtime, "--topo=line:nodes=2",
				"--trace=testdata/policies.csv",
				"--pack="+pack, "--replay=lockstep", "--timeout=1m", "--samples=0")
			if len(runs) != len(rows) || len(rows) == 0 {
				t.Fatalf("%d runs for %d rows", len(runs), len(rows))
			}
			for i, row := range rows {
				got := runs[i].Summary
				slack, byteSlack := 0.0, 0.00006
				if row.Policy == "gdsf" { // its scores are real numbers, whose ties break by rounding
					slack, byteSlack = 25, 0.01
				}
				byteHits := got.Value(metric.ByteHitRatio)
				bytesDiffer := row.ByteHitRatio > 0 && math.Abs(byteHits-row.ByteHitRatio) > byteSlack
				if math.Abs(float64(got.Count(metric.CacheHits))-row.Hits) > slack || bytesDiffer {
					t.Errorf("%d hits and %.4f of the bytes, for %+v", got.Count(metric.CacheHits), byteHits, row)
				}
			}
		})
	}
}

// These are the hits of libCacheSim's S3FIFOv0, which is the original, on the same trace.
func TestS3FIFOHitsAsLibCacheSim(t *testing.T) {
	for size, want := range map[int]uint64{20: 787, 50: 1175, 55: 1210, 200: 2072, 333: 2420} {
		n := simulate(t, "--topo=line:nodes=2", "--trace=testdata/policies.csv", "--replay=lockstep", "--policy=s3fifo",
			fmt.Sprint("--cache=", size))
		if got := n.replay(5000, nil).Tally.All.ByOutcome[control.CacheHit]; got != want {
			t.Errorf("it hits %d times in a cache of %d; want %d", got, size, want)
		}
	}
}
