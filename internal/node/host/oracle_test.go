package host

import (
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/node/strategy"
)

// newOracleRig is a line of five, where only n4, the router furthest from the origin, has a store. It holds item 7,
// which is fresh for a minute.
func newOracleRig(t *testing.T) *rig {
	setup := line(5, "nrr", link.Shape{})
	setup.Routers[0].Forwarder.Lifetime = time.Minute
	for i := range 4 {
		setup.Routers[i].Forwarder.Plan.Capacity = 0
	}
	r := newRig(t, setup)
	r.wantGet(4, 7, control.OriginHit, 4)
	return r
}

func TestNRRGoesToACopyThatIsNoFurtherThanTheOrigin(t *testing.T) {
	r := newOracleRig(t)
	r.wantGet(3, 7, control.CacheHit, 1)
	r.wantGet(2, 7, control.CacheHit, 2)
	r.wantGet(1, 7, control.OriginHit, 1)
	r.wantGet(3, 8, control.OriginHit, 3)
}

func TestNRRIgnoresAStaleCopy(t *testing.T) {
	r := newOracleRig(t)
	r.Request(3, &control.Request{Name: itemName(7), Time: time.Minute})
	if got := r.done(); got.Outcome != control.OriginHit || got.Hops != 3 {
		t.Errorf("got %+v", got)
	}
}

func TestNRRFallsBackToTheOriginWhenTheCopyIsCutOff(t *testing.T) {
	r := newOracleRig(t)
	r.setLink(3, control.LinkChange{Face: 1, Down: true})
	r.wantGet(3, 7, control.OriginHit, 3)
}

func TestNRRFollowsNewRoutes(t *testing.T) {
	r := newOracleRig(t)
	setToward := func(toward ...forwarder.Face) {
		routes := &control.Routes{FIB: r.Forwarder(3).Routes(), Toward: toward}
		r.do(control.Command{Op: control.OpRoutes, Router: 3, Routes: routes})
	}
	setToward(upstream, upstream, upstream, strategy.NoFace, strategy.NoFace)
	r.wantGet(3, 7, control.OriginHit, 3)
	setToward(upstream, upstream, upstream, strategy.NoFace, 1)
	r.wantGet(3, 7, control.CacheHit, 1)
}

func TestWhereNRRLeavesCopies(t *testing.T) {
	for scheme, want := range map[string][]uint64{"nrr": {0, 1, 1, 1}, "nrr:lcd=true": {0, 1, 0, 0}} {
		r := newRig(t, line(4, scheme, link.Shape{}))
		r.get(3, 7)
		var stored []uint64
		for router := range 4 {
			stored = append(stored, r.sample(router).Levels.Stored)
		}
		wantEqual(t, scheme, stored, want)
	}
}
