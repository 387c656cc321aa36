package conformance

import (
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

func TestOurSchemesAndPoliciesAllocateNothingPerPacket(t *testing.T) {
	const requests = 2000
	var choices []string
	for _, name := range ourSchemes {
		choices = append(choices, "--strategy="+name)
	}
	for _, name := range ourPolicies {
		choices = append(choices, "--policy="+name)
	}
	// belady needs a network of its own.
	choices = slices.DeleteFunc(choices, func(choice string) bool { return choice == "--policy=belady" })
	placement := "--placement=" + save(t, "placed.csv", "n2,1\n")
	for _, choice := range choices {
		n := simulate(t, choice, placement, "--topo=bintree:tiers=3,roots=1", "--catalog=60", "--alpha=0.3",
			"--cache=3", "--rate=200", "--replay=lockstep")
		n.replay(requests, nil)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		n.replay(requests, nil)
		runtime.ReadMemStats(&after)
		// Starting a replay and sampling at its end allocate a little.
		if allocations := after.Mallocs - before.Mallocs; allocations > requests/10 {
			t.Errorf("%s: %d allocations for %d requests", choice, allocations, requests)
		}
	}
}

// BenchmarkLargeCaches compares a request on full caches of a thousand items and of a million.
// A scan would make the second a thousand times as slow.
func BenchmarkLargeCaches(b *testing.B) {
	var choices []string
	for _, scheme := range strategy.All() {
		if scheme.Name != "static" {
			choices = append(choices, "strategy="+scheme.Name)
		}
	}
	for _, policy := range store.All() {
		if !policy.Offline {
			choices = append(choices, "policy="+policy.Name)
		}
	}
	for _, choice := range choices {
		for _, items := range []int{1e3, 1e6} {
			b.Run(fmt.Sprint(choice, "/", items), func(b *testing.B) {
				n := simulate(b, "--"+choice, "--topo=line:nodes=3", "--replay=lockstep", "--alpha=0.6",
					fmt.Sprint("--cache=", items), fmt.Sprint("--catalog=", 10*items))
				n.replay(3*items, nil)
				b.ReportAllocs()
				for b.Loop() {
					n.replay(requestsALoop, nil)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*requestsALoop), "ns/request")
			})
		}
	}
}

// requestsALoop is large beside the one look at every store that ends a replay.
const requestsALoop = 500_000

// BenchmarkSchemes is for profiles. `make bench` has the figures.
func BenchmarkSchemes(b *testing.B) {
	scripts := []string{examplePath(b, "lcd.star"), examplePath(b, "patient.star")}
	for _, choice := range append([]string{"lce", "lcd", "prl", "pcls", "mpc", "dpc", "tide"}, scripts...) {
		b.Run(filepath.Base(choice), func(b *testing.B) {
			n := simulate(b, "--strategy="+choice, "--topo=att", "--consumers=all", "--cache=20", "--replay=lockstep")
			b.ReportAllocs()
			for b.Loop() {
				n.replay(requestsALoop, nil)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*requestsALoop), "ns/request")
		})
	}
}
