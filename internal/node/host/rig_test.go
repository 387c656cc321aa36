package host

import (
	"fmt"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/internal/node/script"
	"github.com/cachenet/cachenet/node/strategy"
)

const (
	ms      = time.Millisecond
	timeout = time.Second
	// epoch is the clock's reading when a test starts.
	epoch = time.Hour
	// upstream is the face towards n0 on every other router of a line.
	upstream forwarder.Face = 0
)

var prefix = content.Prefix("n0")

func itemName(item int) packet.Name {
	return content.AppendName(nil, prefix, []byte(strconv.Itoa(item)), content.Whole)
}

// line describes the routers n0 - n1 - n2 and so on, of which n0 is the origin. Each can store ten items.
func line(routers int, scheme string, shape link.Shape) *control.Setup {
	setup := &control.Setup{Protocol: control.Protocol, Speed: 1, Timeout: timeout}
	downstream := func(number int) forwarder.Face { return forwarder.Face(min(number, 1)) }
	for number := range routers {
		var links []control.Link
		route := strategy.Route{Face: strategy.Origin}
		if number > 0 {
			links = append(links, control.Link{Peer: number - 1, PeerFace: downstream(number - 1), Shape: shape})
			route = strategy.Route{Face: upstream, Hops: number}
		}
		if number < routers-1 {
			links = append(links, control.Link{Peer: number + 1, PeerFace: upstream, Shape: shape})
		}
		toward := slices.Concat(
			slices.Repeat([]forwarder.Face{upstream}, number),
			[]forwarder.Face{strategy.NoFace},
			slices.Repeat([]forwarder.Face{downstream(number)}, routers-1-number))
		setup.Routers = append(setup.Routers, control.Router{Links: links, Forwarder: forwarder.Config{
			Plan: strategy.Plan{
				ID:           fmt.Sprint("n", number),
				Number:       number,
				Routers:      routers,
				Capacity:     10,
				Neighbours:   make([]strategy.Neighbour, len(links)),
				LongestRoute: routers - 1,
				Toward:       toward,
			},
			Strategy: scheme,
			Policy:   "lru",
			Seed:     1,
			Payload:  1000,
			Routes:   []forwarder.Route{{Prefix: prefix, Route: route}},
		}})
	}
	return setup
}

// scriptedLine is a line whose strategy is the script mine.star.
func scriptedLine(routers int, text string) *control.Setup {
	setup := line(routers, "mine.star", link.Shape{})
	setup.StrategyScript = &script.Source{File: "mine.star", Text: text}
	return setup
}

// rig drives a host on a virtual clock, as the simulator does, and is its Transport.
type rig struct {
	*Host
	t     *testing.T
	clock time.Duration
	sent  []*packet.Packet // to the Transport
}

func newRig(t *testing.T, setup *control.Setup) *rig {
	t.Helper()
	r := &rig{t: t}
	var err error
	r.Host, err = New(setup, r)
	if err != nil {
		t.Fatal(err)
	}
	r.wait(epoch)
	return r
}

func newPacedRig(t *testing.T, setup *control.Setup) *rig {
	t.Helper()
	r := newRig(t, setup)
	r.start()
	return r
}

func (r *rig) start() {
	r.Events = nil
	r.do(control.Command{Op: control.OpStart, Router: control.Everyone, Epoch: r.clock})
}

func (r *rig) Send(_ int, _ forwarder.Face, p *packet.Packet) {
	sent := &packet.Packet{}
	sent.CopyFrom(p)
	r.sent = append(r.sent, sent)
}

// jump moves the clock in one step, as for a process that wakes late, and runs what is then due.
func (r *rig) jump(to time.Duration) {
	r.clock = to
	r.SetClock(to)
	for r.Ready() {
		r.Step()
	}
}

// wait lets time pass, and runs each task exactly when it is due.
func (r *rig) wait(duration time.Duration) {
	end := r.clock + duration
	r.jump(r.clock)
	for r.Deadline() <= end {
		r.jump(r.Deadline())
	}
	r.jump(end)
}

// request asks for an item, and uses its number as the request's ID.
func (r *rig) request(router, item int) {
	r.Request(router, &control.Request{ID: uint32(item), Name: itemName(item)})
}

// done waits for the next request to end, and takes its event.
func (r *rig) done() control.Event {
	r.t.Helper()
	r.jump(r.clock)
	for {
		if at := slices.IndexFunc(r.Events, func(e control.Event) bool { return e.Kind == control.Done }); at >= 0 {
			event := r.Events[at]
			r.Events = slices.Delete(r.Events, at, at+1)
			return event
		}
		if r.Deadline() == Never {
			r.t.Fatal("the host is idle, and no request has ended")
		}
		r.jump(r.Deadline())
	}
}

func (r *rig) get(router, item int) control.Event {
	r.t.Helper()
	r.request(router, item)
	return r.done()
}

func (r *rig) wantGet(router, item int, outcome control.Outcome, hops uint16) {
	r.t.Helper()
	if got := r.get(router, item); got.Outcome != outcome || got.Hops != hops {
		r.t.Errorf("item %d at n%d: got %+v, want outcome %d after %d hops", item, router, got, outcome, hops)
	}
}

// do carries out a command, and attaches the diagnostics as a router process does.
func (r *rig) do(command control.Command) control.Reply {
	r.t.Helper()
	reply := r.Do(&command)
	if reply.Error != "" {
		r.t.Fatal(command.Op, reply.Error)
	}
	r.AttachDiagnostics(command.Op, &reply)
	return reply
}

func (r *rig) setLink(router int, change control.LinkChange) {
	r.do(control.Command{Op: control.OpLink, Router: router, Link: &change})
}

func (r *rig) sample(router int) control.Sample {
	return r.do(control.Command{Op: control.OpSample, Router: router}).Samples[0]
}

func (r *rig) takeDiagnostics() control.Reply {
	return r.do(control.Command{Op: control.OpDiagnostics, Router: control.Everyone})
}

func wantEqual[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}
