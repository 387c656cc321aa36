package host

import (
	"testing"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

func TestPrefetchingChangesNoCounter(t *testing.T) {
	run := func(prefetch bool) []control.Sample {
		setup := line(3, "magic", link.Shape{})
		for i := range setup.Routers {
			setup.Routers[i].Forwarder.Plan.Capacity = 200 // large enough to be prefetched
		}
		r := newRig(t, setup)
		unrouted := packet.Name{}.Append([]byte("unrouted"))
		for i := range 3000 {
			if i == 2900 { // n1 and n2 now route to each other
				loop := []forwarder.Route{{Prefix: prefix, Route: strategy.Route{Face: 1, Hops: 1}}}
				r.do(control.Command{Op: control.OpRoutes, Router: 1, Routes: &control.Routes{FIB: loop}})
				r.prefetcher.untilRebuild = 0
			}
			item := i * i % 1009
			if prefetch {
				r.Prefetch([]int{2, 1}, []control.Request{{Name: itemName(item)}, {Name: unrouted}})
			}
			r.get(2, item)
		}
		if prefetch && len(r.prefetcher.lookups) == 0 {
			t.Fatal("nothing was prefetched")
		}
		return r.do(control.Command{Op: control.OpSample, Router: control.Everyone}).Samples
	}
	wantEqual(t, "samples", run(true), run(false))
}
