package conformance

import (
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
)

func conform(t *testing.T, subject Subject, c Condition, seed uint64) {
	verdict, err := Check(t.Context(), subject, c, seed)
	must(t, err)
	if verdict.Problem != "" {
		t.Fatalf("seed %d: %s\n%s", seed, verdict.Problem, verdict.Story)
	}
	if slices.Contains(c.args, "--loss=2%") && verdict.Lost == 0 {
		t.Error("nothing was lost, so this tested nothing")
	}
}

func TestEveryScheme(t *testing.T) {
	for _, scheme := range strategy.All() {
		variants := []string{scheme.Name}
		if _, err := strategy.Parse(scheme.Name + ":table=8"); err == nil {
			variants = append(variants, scheme.Name+":table=8") // tables that overflow all the time
		}
		if scheme.Name == "grd" {
			variants = append(variants, "grd:neighbours=true,halflife=0.01")
		}
		for v, variant := range variants {
			t.Run(variant, func(t *testing.T) {
				t.Parallel()
				for i, c := range Conditions {
					if testing.Short() && (v > 0 || i%4 != 1) {
						continue
					}
					seed := uint64(1 + i + v*len(Conditions))
					t.Run(c.Name, func(t *testing.T) { conform(t, Subject{Strategy: variant}, c, seed) })
				}
			})
		}
	}
}

// Without ageing to speak of, PRL moves items all the time, and lost Interests meet many dead trails.
func TestRestlessPRLUnderLoss(t *testing.T) {
	for seed := uint64(100); seed < 105; seed++ {
		conform(t, Subject{Strategy: "prl:lifetime=1000,halflife=0.01"}, Conditions[4], seed)
	}
}

func TestEveryPolicy(t *testing.T) {
	for _, policy := range store.All() {
		for i, subject := range PolicySubjects(policy.Name) {
			if policy.Offline {
				continue // these networks hide a router's future
			}
			t.Run(policy.Name+"/"+subject.Strategy, func(t *testing.T) {
				t.Parallel()
				conform(t, subject, Conditions[1+i], 1)
				conform(t, subject, Conditions[len(Conditions)-1-i], 1)
			})
		}
	}
}

func TestNamespacesCountAsTheSimulator(t *testing.T) {
	t.Parallel()
	testenv.NeedRuntime(t, "netns")
	args := append(randomNetwork(t, true, 1), "--replay=lockstep", "--timeout=1m", "--samples=1",
		fmt.Sprint("--requests=", suiteRequests), suiteRate)
	schemes := slices.DeleteFunc(strategy.All(), func(d strategy.Definition) bool { return d.Oracle })
	for _, scheme := range schemes {
		args = append(args, "--strategy="+scheme.Name)
	}
	args = append(args, "--placement="+save(t, "placed.csv", "r1,1\nr7,2\n"), "--cache-node=r1=4,r7=4")
	simulated := runProgram(t, append(args, "--runtime=sim")...)
	for _, packing := range []string{"--pack=", "--pack=2"} {
		emulated := runProgram(t, append(args, "--runtime=netns", packing)...)
		if len(simulated) != len(schemes) || len(emulated) != len(simulated) {
			t.Fatalf("%d simulated and %d emulated runs", len(simulated), len(emulated))
		}
		for i, want := range simulated {
			got := emulated[i]
			diff := cmp.Diff(e2e.WithoutTimes(want.Summary), e2e.WithoutTimes(got.Summary)) +
				cmp.Diff(want.Nodes, got.Nodes) +
				cmp.Diff(want.StrategyCounters, got.StrategyCounters)
			if diff != "" {
				t.Errorf("%s, -sim +netns %s:\n%s", want.Label(), packing, diff)
			}
		}
	}
}
