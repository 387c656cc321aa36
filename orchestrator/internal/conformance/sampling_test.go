package conformance

import (
	"context"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// dropping has the first router's kernel own up to a drop, when it is asked.
type dropping struct{ runtime.Network }

func (n dropping) Ask(commands ...control.Command) runtime.Replies {
	later := n.Network.Ask(commands...)
	return func(ctx context.Context) ([]control.Reply, error) {
		replies, err := later(ctx)
		if commands[0].Drops {
			replies[0].Samples[0].KernelDrops = 1
		}
		return replies, err
	}
}

func TestEverySampleArrivesAndTheLastHasTheKernelsDrops(t *testing.T) {
	for _, mode := range []string{"lockstep", "window:8", "paced"} {
		n := simulate(t, "--topo=line:nodes=4", "--replay="+mode)
		n.Network = dropping{n.Network}
		var asked []uint64
		last := n.replay(1000, func(s *replay.Snapshot) {
			asked = append(asked, s.Routers[n.plan.Consumers[0]].Counters.Interests)
		})
		want := []uint64{100, 200, 300, 400, 500, 600, 700, 800, 900, 1000}
		if !slices.Equal(asked, want) || last.Routers[0].KernelDrops != 1 {
			t.Errorf("%s: the consumer's router was asked %v times, and the last sample is %+v",
				mode, asked, last.Routers[0])
		}
	}
}
