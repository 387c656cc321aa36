package host

import (
	"math"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/internal/node/packet"
)

func TestLatencyIsTheRoundTripOfTheLinksCrossed(t *testing.T) {
	r := newPacedRig(t, line(4, "lce", link.Shape{Delay: 5 * ms}))
	wantEqual(t, "from the origin", r.get(2, 7),
		control.Event{ID: 7, Outcome: control.OriginHit, Hops: 2, Time: 20 * ms, Delay: 20 * ms})
	wantEqual(t, "from a cache", r.get(3, 7),
		control.Event{ID: 7, Outcome: control.CacheHit, Hops: 1, Time: 10 * ms, Delay: 10 * ms})
}

func TestAnUnpacedHostReportsDelayButAppliesNoShape(t *testing.T) {
	r := newRig(t, line(3, "none", link.Shape{Delay: 5 * ms, Loss: 1, Bandwidth: 1}))
	wantEqual(t, "event", r.get(2, 7), control.Event{ID: 7, Outcome: control.OriginHit, Hops: 2, Delay: 20 * ms})
}

func TestPacingDoesNotChangeWhatLinksCount(t *testing.T) {
	run := func(r *rig) []control.Sample {
		for item := range 6 {
			r.get(1+item%2, item%3)
		}
		samples := r.do(control.Command{Op: control.OpSample, Router: control.Everyone}).Samples
		for i := range samples {
			samples[i].Elapsed = 0
		}
		return samples
	}
	unpaced := run(newRig(t, line(3, "lce", link.Shape{Delay: ms})))
	wantEqual(t, "samples", run(newPacedRig(t, line(3, "lce", link.Shape{Delay: ms}))), unpaced)
	wantEqual(t, "Data from the origin", unpaced[0].Links[0].Packets, 3)
}

func TestWakingLateDoesNotAddUpAlongAPath(t *testing.T) {
	r := newPacedRig(t, line(4, "none", link.Shape{Delay: 10 * ms}))
	r.request(3, 7)
	for range 6 {
		r.jump(r.Deadline() + 3*ms)
	}
	wantEqual(t, "event", r.done(),
		control.Event{ID: 7, Outcome: control.OriginHit, Hops: 3, Time: 63 * ms, Late: 3 * ms, Delay: 60 * ms})
}

func TestDataQueuesForALinksBandwidth(t *testing.T) {
	const requests, perByte = 5, time.Microsecond
	r := newPacedRig(t, line(2, "none", link.Shape{Bandwidth: 8e6}))
	for item := range requests {
		r.request(1, item)
	}
	r.wait(timeout / 2)
	interestTime := time.Duration(r.sample(1).Links[upstream].Bytes/requests) * perByte
	dataTime := time.Duration(r.sample(0).Links[0].Bytes/requests) * perByte
	if dataTime < 1000*perByte {
		t.Fatalf("Data with 1,000 bytes of payload took %v", dataTime)
	}
	for item := range requests {
		wantEqual(t, "latency", r.done().Time, interestTime+time.Duration(item+1)*dataTime)
	}
}

func TestAFullQueueDropsData(t *testing.T) {
	const requests = 400
	r := newPacedRig(t, line(2, "none", link.Shape{}))
	r.setLink(0, control.LinkChange{Shape: link.Shape{Bandwidth: 8e6}})
	for item := range requests {
		r.request(1, item)
	}
	var failed uint64
	for range requests {
		if r.done().Outcome == control.Failed {
			failed++
		}
	}
	counted := r.sample(0).Links[0]
	fit := 1 + link.QueueBytes/(counted.Bytes/requests) // one is being sent, and the others wait
	if counted.Dropped != requests-fit || failed != counted.Dropped {
		t.Errorf("%d fit, but %d failed, and the link counted %+v", fit, failed, counted)
	}
}

func TestLossIsIndependentInEachDirectionAndFollowsTheSeed(t *testing.T) {
	const requests, loss = 2000, 0.2
	failures := func(seed uint64) (items []int) {
		setup := line(2, "none", link.Shape{Loss: loss})
		for i := range setup.Routers {
			setup.Routers[i].Forwarder.Seed = seed
		}
		r := newPacedRig(t, setup)
		for item := range requests {
			if r.get(1, item).Outcome == control.Failed {
				items = append(items, item)
			}
		}
		wantEqual(t, "packets lost", r.sample(0).Links[0].Lost+r.sample(1).Links[0].Lost, uint64(len(items)))
		return items
	}
	const p = 1 - (1-loss)*(1-loss)
	first := failures(1)
	if deviation := math.Sqrt(requests * p * (1 - p)); math.Abs(float64(len(first))-requests*p) > 4*deviation {
		t.Errorf("%d requests failed, want about %v", len(first), requests*p)
	}
	wantEqual(t, "failures with the same seed", failures(1), first)
	if slices.Equal(failures(2), first) {
		t.Error("another seed lost the same packets")
	}
}

func TestAPacketForAnotherProcessWaitsOutItsDelayFirst(t *testing.T) {
	setup := line(2, "none", link.Shape{Delay: 10 * ms})
	setup.Routers = setup.Routers[1:]
	setup.Routers[0].Links[upstream].Address = netip.MustParseAddrPort("127.0.0.1:6363")
	r := newPacedRig(t, setup)
	r.request(1, 7)
	r.wait(10*ms - 1)
	wantEqual(t, "packets sent early", len(r.sent), 0)
	r.wait(1)
	if len(r.sent) != 1 || r.sent[0].Key != itemName(7).Key() || r.sent[0].Due != epoch+10*ms {
		t.Errorf("sent %+v", r.sent)
	}
}

func TestHeaderFieldsFromOtherSoftwareAreIgnored(t *testing.T) {
	const app forwarder.Face = 0
	r := newRig(t, line(1, "none", link.Shape{}))
	r.Forwarder(0).OpenForeignFace(app, true)
	p := &packet.Packet{Kind: packet.Interest, Header: packet.Header{Time: time.Minute, Flags: packet.Control}}
	p.SetInterest(itemName(7), itemName(7).Key(), 1, timeout)
	p.Size = 5
	r.Receive(0, app, p)
	if len(r.sent) != 1 || len(r.sent[0].Content()) != 1000 {
		t.Errorf("sent %+v", r.sent)
	}
	wantEqual(t, "experiment time", r.Forwarder(0).Clock(), 0)
	wantEqual(t, "control packets in flight", r.ControlInFlight, 0)
}

func TestWatchSeesEveryPacketBetweenRouters(t *testing.T) {
	r := newRig(t, line(3, "none", link.Shape{}))
	var routers []int
	r.Watch = func(router int, _ forwarder.Face, _ *packet.Packet) { routers = append(routers, router) }
	r.get(2, 7)
	wantEqual(t, "arrivals", routers, []int{1, 0, 1, 2})
}

const sendsOneMessage = `
def on_interest(router, interest):
    if interest.hops == 0:
        router.send(0, "hello")
`

func TestAControlPacketIsInFlightUntilItIsHandled(t *testing.T) {
	r := newPacedRig(t, scriptedLine(2, sendsOneMessage))
	r.setLink(0, control.LinkChange{Shape: link.Shape{Delay: 10 * ms}})
	r.get(0, 7)
	wantEqual(t, "on the link", r.ControlInFlight, 1)
	r.do(control.Command{Op: control.OpPowerOff, Router: 1})
	r.wait(10 * ms)
	wantEqual(t, "after reaching a router that is off", r.ControlInFlight, 0)

	r.setLink(0, control.LinkChange{Shape: link.Shape{Loss: 1}})
	r.get(0, 7)
	wantEqual(t, "after being lost", r.ControlInFlight, 0)
	wantEqual(t, "counted", r.sample(0).Links[0].ControlPackets, 2)
}
