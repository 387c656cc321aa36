package host

import (
	"testing"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/link"
)

// lineWithAccess puts the consumer of n1 on a host behind it.
func lineWithAccess(scheme string, access link.Shape) *control.Setup {
	setup := line(2, scheme, link.Shape{Delay: 10 * ms})
	setup.Routers[1].Access = &access
	return setup
}

// The strategy edge looks in the store only for a consumer's own Interest, so a hit shows that it saw no hop.
func TestAnAccessLinkAddsAHopThatTheStrategyDoesNotSee(t *testing.T) {
	for _, paced := range []bool{false, true} {
		r := newRig(t, lineWithAccess("edge", link.Shape{Delay: ms}))
		miss := control.Event{ID: 7, Outcome: control.OriginHit, Hops: 2, Delay: 22 * ms}
		hit := control.Event{ID: 7, Outcome: control.CacheHit, Hops: 1, Delay: 2 * ms}
		if paced {
			r.start()
			miss.Time = miss.Delay
			hit.Time = hit.Delay
		}
		wantEqual(t, "miss", r.get(1, 7), miss)
		wantEqual(t, "hit", r.get(1, 7), hit)
		wantEqual(t, "packets from the host", r.sample(1).Access.FromHost.Packets, 2)
		wantEqual(t, "packets to the host", r.sample(1).Access.ToHost.Packets, 2)
	}
}

func TestAnInterestLostOnTheAccessLinkIsRetransmitted(t *testing.T) {
	setup := lineWithAccess("lce", link.Shape{Loss: 1})
	setup.Retries = 2
	r := newPacedRig(t, setup)
	r.wantGet(1, 7, control.Failed, 0)
	if got := r.sample(1); got.Access.FromHost.Lost != 3 || got.Counters.Interests != 0 {
		t.Errorf("counted %+v", got)
	}
}
