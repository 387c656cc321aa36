package host

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/internal/node/script"
	"github.com/cachenet/cachenet/node/strategy"
)

func TestBadSetupsAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*control.Setup){
		"another protocol":    func(s *control.Setup) { s.Protocol++ },
		"an unknown strategy": func(s *control.Setup) { s.Routers[1].Forwarder.Strategy = "absent" },
		"an unknown policy":   func(s *control.Setup) { s.Routers[1].Forwarder.Policy = "absent" },
		"a broken strategy":   func(s *control.Setup) { s.StrategyScript = &script.Source{Text: "def"} },
		"a broken policy":     func(s *control.Setup) { s.PolicyScript = &script.Source{Text: "def"} },
	} {
		setup := line(2, "lce", link.Shape{})
		spoil(setup)
		if _, err := New(setup, nil); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func TestBadCommandsAreRefused(t *testing.T) {
	r := newRig(t, line(2, "lce", link.Shape{}))
	for _, command := range []control.Command{{Op: "absent"}, {Op: control.OpPing, Router: 2}} {
		if r.Do(&command).Error == "" {
			t.Errorf("%+v was accepted", command)
		}
	}
}

func TestResetZeroesCountersAndKeepsStores(t *testing.T) {
	r := newRig(t, lineWithAccess("lce", link.Shape{}))
	r.get(1, 7)
	r.do(control.Command{Op: control.OpReset, Router: control.Everyone})
	wantEqual(t, "sample", r.sample(1),
		control.Sample{Router: 1, Levels: forwarder.Levels{Stored: 1}, Links: make([]link.Counters, 1)})
	r.wantGet(1, 7, control.CacheHit, 1)
}

func TestASampleListsTheStoredKeysUpToItsLimit(t *testing.T) {
	r := newRig(t, line(2, "lce", link.Shape{}))
	var keys []uint64
	for item := range 5 {
		r.get(1, item)
		keys = append(keys, itemName(item).Key())
	}
	slices.Sort(keys)
	got := r.do(control.Command{Op: control.OpSample, Router: 1, KeyLimit: keys[2]}).Samples[0].Keys
	slices.Sort(got)
	wantEqual(t, "keys", got, keys[:3])
}

func TestInspectListsTheStoreAndThePIT(t *testing.T) {
	setup := line(2, "lce", link.Shape{Delay: 10 * ms})
	setup.Routers[1].Forwarder.KeepNames = true
	r := newPacedRig(t, setup)
	r.get(1, 1)
	r.request(1, 2)
	r.wait(5 * ms)
	state := r.do(control.Command{Op: control.OpInspect, Router: 1}).State
	wantEqual(t, "store", state.Store, []string{"/cachenet/n0/1"})
	wantEqual(t, "PIT", state.PIT, []forwarder.PendingRow{{
		Name: "/cachenet/n0/2", From: []forwarder.Face{strategy.Consumer}, Upstream: upstream, ExpiresIn: 1995 * ms,
	}})
}

func TestAPowerCycleEmptiesTheStoreAndKeepsTheCounters(t *testing.T) {
	r := newRig(t, line(3, "lce", link.Shape{}))
	r.get(1, 7)
	r.do(control.Command{Op: control.OpPowerOn, Router: 1}) // it is on already
	r.wantGet(1, 7, control.CacheHit, 0)

	r.do(control.Command{Op: control.OpPowerOff, Router: 1})
	wantEqual(t, "its own request", r.get(1, 7), control.Event{ID: 7, Outcome: control.Failed})
	wantEqual(t, "a request through it", r.get(2, 8), control.Event{ID: 8, Outcome: control.Failed, Time: timeout})

	r.do(control.Command{Op: control.OpPowerOn, Router: 1})
	r.wantGet(1, 7, control.OriginHit, 1)
	wantEqual(t, "counters", r.sample(1).Counters, forwarder.Counters{Interests: 3, Hits: 1, Misses: 2, Insertions: 2})
}

func TestLinkAndRouteChangesOutlastAPowerCycle(t *testing.T) {
	r := newRig(t, line(3, "none", link.Shape{}))
	powerCycle := func() {
		r.do(control.Command{Op: control.OpPowerOff, Router: 1})
		r.do(control.Command{Op: control.OpPowerOn, Router: 1})
	}
	r.setLink(1, control.LinkChange{Face: upstream, Down: true})
	powerCycle()
	r.wantGet(2, 7, control.Failed, 0)
	r.setLink(1, control.LinkChange{Face: upstream})
	r.wantGet(2, 7, control.OriginHit, 2)

	asOrigin := []forwarder.Route{{Prefix: prefix, Route: strategy.Route{Face: strategy.Origin}}}
	r.do(control.Command{Op: control.OpRoutes, Router: 1, Routes: &control.Routes{FIB: asOrigin}})
	r.wantGet(2, 7, control.OriginHit, 1)
	powerCycle()
	r.wantGet(2, 7, control.OriginHit, 1)
}

func TestOnlyATracedRequestLeavesSteps(t *testing.T) {
	r := newRig(t, scriptedLine(2, "def on_data(router, data):\n    print('keeping')\n    router.cache(data)\n"))
	takeSteps := func() (steps []string) {
		for _, step := range r.do(control.Command{Op: control.OpSteps, Router: control.Everyone}).Steps {
			steps = append(steps, fmt.Sprintf("n%d %s", step.Router, step.Action))
		}
		return steps
	}
	r.get(1, 1)
	r.Request(1, &control.Request{Name: itemName(2), Traced: true})
	r.done()
	wantEqual(t, "steps", takeSteps(),
		[]string{"n1 asked", "n1 forwarded", "n0 asked", "n0 produced", "n1 received", "n1 printed", "n1 cached"})
	wantEqual(t, "steps taken twice", takeSteps(), nil)
}
