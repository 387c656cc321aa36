package commands

import (
	"slices"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/google/go-cmp/cmp"
)

// A script runs in a child process, which must get the whole scenario.
func TestAScriptMeetsTheSameWorldAsItsTwinInGo(t *testing.T) {
	trace := e2e.Save(t, "t.csv", "time,client,content,size\n2,u,a,900\n1,v,b,\n3,v,a,\n4,u,a,50\n5,u,b,70\n")
	twins := []string{"--strategy=lcd", "--strategy", e2e.Example(t, "lcd")}
	for _, features := range [][]string{
		{"--sizes=pareto:max=90kB", "--cache=20kB", "--lifetime=90ms", "--fade=1s", "--loss=2%", "--bandwidth=9Mbps"},
		{"--classes=consumers=n3 alpha=1.4 rate=90", "--hosts=n3,n4", "--events=0.1s link n1 n2 down", "--chunks=3"},
		{"--flash-share=0.3", "--shift-every=50", "--track=2", "--queue=2", "--bandwidth=2Mbps", "--warmup=30"},
		{"--trace", trace, "--consumers=n3,n4", "--seed=3"},
		{"--trace", trace, "--trace-order=time", "--replay=lockstep"},
	} {
		args := []string{"--runtime=sim", "--topo=ring:nodes=5", "--gateways=n1", "--requests=300", "--compact"}
		runs := e2e.Run(t, slices.Concat(args, features, twins)...)
		if diff := cmp.Diff(runs[0].Summary, runs[1].Summary); diff != "" {
			t.Errorf("%v, -Go +script:\n%s", features, diff)
		}
	}
}
