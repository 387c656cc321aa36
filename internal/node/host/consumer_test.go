package host

import (
	"fmt"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/link"
)

func TestARequestEndsAtTheNearestCopy(t *testing.T) {
	r := newRig(t, line(4, "lce", link.Shape{}))
	r.wantGet(0, 7, control.OriginHit, 0)
	r.wantGet(2, 7, control.OriginHit, 2)
	r.wantGet(2, 7, control.CacheHit, 0)
	r.wantGet(3, 7, control.CacheHit, 1)
}

func TestConcurrentRequestsForOneNameAreAggregated(t *testing.T) {
	r := newPacedRig(t, line(3, "none", link.Shape{Delay: 10 * ms}))
	r.Request(2, &control.Request{ID: 1, Name: itemName(7)})
	r.wait(15 * ms)
	r.Request(2, &control.Request{ID: 2, Name: itemName(7)})
	wantEqual(t, "first", r.done(),
		control.Event{ID: 1, Outcome: control.OriginHit, Hops: 2, Time: 40 * ms, Delay: 40 * ms})
	wantEqual(t, "second", r.done(),
		control.Event{ID: 2, Outcome: control.Aggregated, Hops: 2, Time: 25 * ms, Delay: 40 * ms})
	wantEqual(t, "Interests at the origin", r.sample(0).Counters.Interests, 1)
}

func TestTheCallerMayReuseARequestsName(t *testing.T) {
	setup := line(2, "lce", link.Shape{Loss: 1})
	setup.Retries = 1
	r := newPacedRig(t, setup)
	name := itemName(7)
	r.Request(1, &control.Request{Name: name})
	copy(name, itemName(8))
	r.setLink(0, control.LinkChange{})
	r.setLink(1, control.LinkChange{})
	wantEqual(t, "outcome", r.done().Outcome, control.OriginHit)
	wantEqual(t, "store", r.Forwarder(1).Inspect(r.clock).Store, []string{"/cachenet/n0/7"})
}

func TestARequestSentLateReportsItsLag(t *testing.T) {
	r := newPacedRig(t, line(2, "none", link.Shape{}))
	for due, lag := range map[time.Duration]time.Duration{0: 0, epoch - 3*ms: 3 * ms, epoch + ms: 0} {
		r.Request(1, &control.Request{Name: itemName(7), Due: due})
		wantEqual(t, fmt.Sprint("lag when due at ", due), r.done().Lag, lag)
	}
}

func TestALostInterestIsRetransmittedAfterTheTimeout(t *testing.T) {
	setup := line(3, "none", link.Shape{Delay: 10 * ms})
	setup.Retries = 3
	r := newPacedRig(t, setup)
	r.setLink(1, control.LinkChange{Face: upstream, Shape: link.Shape{Delay: 10 * ms, Loss: 1}})
	r.request(2, 7)
	r.wait(timeout / 2)
	r.setLink(1, control.LinkChange{Face: upstream, Shape: link.Shape{Delay: 10 * ms}})
	wantEqual(t, "event", r.done(), control.Event{
		ID: 7, Outcome: control.OriginHit, Hops: 2, Time: timeout + 40*ms, Delay: 40 * ms, Retransmissions: 1,
	})
}

func TestARequestFailsWhenItsRetriesRunOut(t *testing.T) {
	for retries := range 4 {
		setup := line(2, "none", link.Shape{Loss: 1})
		setup.Retries = retries
		r := newPacedRig(t, setup)
		wantEqual(t, "event", r.get(1, 7), control.Event{
			ID: 7, Outcome: control.Failed, Time: time.Duration(retries+1) * timeout, Retransmissions: uint8(retries),
		})
		wantEqual(t, "Interests lost", r.sample(1).Links[upstream].Lost, uint64(retries+1))
	}
}

func TestEachRequestHasItsOwnTimeout(t *testing.T) {
	r := newPacedRig(t, line(2, "none", link.Shape{Loss: 1}))
	r.request(1, 1)
	r.wait(100 * ms)
	r.wantGet(0, 2, control.OriginHit, 0)
	r.request(1, 3)
	wantEqual(t, "first", r.done(), control.Event{ID: 1, Outcome: control.Failed, Time: timeout})
	wantEqual(t, "second", r.done(), control.Event{ID: 3, Outcome: control.Failed, Time: timeout})
}

func TestDataThatComesTooLateEndsNoOtherRequest(t *testing.T) {
	r := newPacedRig(t, line(2, "none", link.Shape{Delay: 600 * ms}))
	// Item 1 arrives 200 ms after its request has failed, while item 2 is pending.
	for item := range uint32(2) {
		wantEqual(t, "event", r.get(1, int(item)), control.Event{ID: item, Outcome: control.Failed, Time: timeout})
	}
	r.wait(time.Minute)
	wantEqual(t, "further events", len(r.Events), 0)
}

func TestWhichNacksFailARequestAtOnce(t *testing.T) {
	for name, c := range map[string]struct {
		paced       bool
		brokenAt    int
		failedAfter time.Duration
	}{
		"its own router's":         {brokenAt: 2},
		"its own router's, paced":  {brokenAt: 2, paced: true},
		"one from upstream":        {brokenAt: 1},
		"one from upstream, paced": {brokenAt: 1, paced: true, failedAfter: 3 * timeout},
	} {
		setup := line(3, "none", link.Shape{})
		setup.Retries = 2
		r := newRig(t, setup)
		if c.paced {
			r.start()
		}
		r.setLink(c.brokenAt, control.LinkChange{Face: upstream, Down: true})
		if got := r.get(2, 7); got.Outcome != control.Failed || got.Time != c.failedAfter {
			t.Errorf("%s: got %+v, want failure after %v", name, got, c.failedAfter)
		}
	}
}
