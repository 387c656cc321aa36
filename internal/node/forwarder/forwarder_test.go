package forwarder

import (
	"fmt"
	"strconv"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

const upstream Face = 0

// rig is one router with four faces, of which face 0 leads to the origin of /a.
type rig struct {
	*Forwarder
	t    *testing.T
	sent []string
	last map[Face]*packet.Packet
}

func newRig(t *testing.T, scheme string) *rig { return newRigSharing(t, scheme, nil) }

func newRigSharing(t *testing.T, scheme string, shared *Shared) *rig {
	b := &rig{t: t, last: map[Face]*packet.Packet{}}
	var err error
	b.Forwarder, err = New(Config{
		Plan:     strategy.Plan{Capacity: 2, Neighbours: make([]strategy.Neighbour, 4)},
		Strategy: scheme,
		Policy:   "lru",
		Payload:  10,
		Shared:   shared,
		Routes: []Route{
			{b.name("/a"), strategy.Route{Face: upstream, Hops: 3}},
			{b.name("/a/own"), strategy.Route{Face: strategy.Origin}},
		},
	}, b)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func (b *rig) Send(face Face, p *packet.Packet) {
	what := map[packet.Kind]string{
		packet.Interest: "Interest",
		packet.Data:     "Data",
		packet.Nack:     fmt.Sprint("Nack ", p.Reason),
	}[p.Kind]
	if p.Flags&packet.Aggregated != 0 {
		what = "shared " + what
	}
	b.sent = append(b.sent, fmt.Sprintf("%s %s to %d", what, p.Name(), face))
	b.last[face] = &packet.Packet{}
	b.last[face].CopyFrom(p)
}

func (b *rig) WakeAt(time.Duration) {}

func (b *rig) name(uri string) packet.Name {
	name, err := packet.ParseName(uri)
	if err != nil {
		b.t.Fatal(err)
	}
	return name
}

func (b *rig) interestFor(uri string, nonce uint32) *packet.Packet {
	p, name := &packet.Packet{Kind: packet.Interest}, b.name(uri)
	p.SetInterest(name, name.Key(), nonce, time.Second)
	return p
}

// answerTo makes the Data that the face would send for its last Interest.
func (b *rig) answerTo(face Face, uri string) *packet.Packet {
	p, name := &packet.Packet{Kind: packet.Data, Token: b.last[face].Token}, b.name(uri)
	p.SetData(name, name.Key(), []byte("x"))
	return p
}

func (b *rig) expect(now time.Duration, from Face, p *packet.Packet, want ...string) {
	b.t.Helper()
	b.sent = nil
	if onward := b.Receive(now, from, p); onward != strategy.NoFace {
		b.Send(onward, p)
	}
	if diff := cmp.Diff(want, b.sent); diff != "" {
		b.t.Fatalf("-want +sent:\n%s", diff)
	}
}

func TestRoutersOfOneHostKeepTheirOwnRoutes(t *testing.T) {
	var shared Shared
	a := newRigSharing(t, "none", &shared)
	b := newRigSharing(t, "none", &shared)
	c := newRigSharing(t, "none", &shared)
	by := func(face Face) strategy.Route { return strategy.Route{Face: face, Hops: 1} }
	b.SetRoutes([]Route{{b.name("/a"), by(2)}, {b.name("/a/own"), by(3)}})
	c.SetRoutes([]Route{{c.name("/a/own"), by(2)}, {c.name("/b"), by(3)}})
	for uri, want := range map[string][3]string{
		"/a/x":     {"Interest /a/x to 0", "Interest /a/x to 2", "Nack 150 /a/x to 1"},
		"/a/own/x": {"Data /a/own/x to 1", "Interest /a/own/x to 3", "Interest /a/own/x to 2"},
		"/b/x":     {"Nack 150 /b/x to 1", "Nack 150 /b/x to 1", "Interest /b/x to 3"},
	} {
		for i, r := range []*rig{a, b, c} {
			r.expect(0, 1, r.interestFor(uri, 1), want[i])
		}
	}
}

// edge caches only where a consumer waits.
func TestAConsumerThatJoinedAnInterestCounts(t *testing.T) {
	for last, insertions := range map[Face]uint64{3: 0, strategy.Consumer: 1} {
		b := newRig(t, "edge")
		b.expect(0, 1, b.interestFor("/a/x", 1), "Interest /a/x to 0")
		b.expect(0, 2, b.interestFor("/a/x", 2))
		b.expect(0, last, b.interestFor("/a/x", 3))
		b.expect(0, upstream, b.answerTo(upstream, "/a/x"),
			"Data /a/x to 1", "shared Data /a/x to 2", fmt.Sprint("shared Data /a/x to ", last))
		if b.Counters.Insertions != insertions {
			t.Errorf("with face %d last: %+v", last, b.Counters)
		}
	}
}

func TestAggregatesThenCaches(t *testing.T) {
	b := newRig(t, "lce")
	b.expect(0, 1, b.interestFor("/a/x", 1), "Interest /a/x to 0")
	b.expect(0, 2, b.interestFor("/a/x", 2))
	data := b.answerTo(upstream, "/a/x")
	b.expect(0, upstream, data, "Data /a/x to 1", "shared Data /a/x to 2")
	b.expect(0, upstream, b.answerTo(upstream, "/a/x"))
	b.expect(0, 3, b.interestFor("/a/x", 3), "Data /a/x to 3")
	want := Counters{Interests: 3, Hits: 1, Misses: 2, Aggregated: 1, Insertions: 1, Unsolicited: 1}
	if b.Counters != want || b.Pending() != 0 {
		t.Errorf("counted %+v, with %d pending", b.Counters, b.Pending())
	}
}

func TestTellsLoopsFromRetransmissions(t *testing.T) {
	b := newRig(t, "lce")
	b.expect(0, 1, b.interestFor("/a/x", 1), "Interest /a/x to 0")
	b.expect(0, 1, b.interestFor("/a/x", 1))
	b.expect(0, 2, b.interestFor("/a/x", 1), "Nack 100 /a/x to 2")
	b.expect(0, 1, b.interestFor("/a/x", 9), "Interest /a/x to 0")
	b.expect(0, upstream, b.answerTo(upstream, "/a/x"), "Data /a/x to 1")
}

func TestDataGoesFirstToWhoeverRetransmitted(t *testing.T) {
	b := newRig(t, "lce")
	b.expect(0, 1, b.interestFor("/a/x", 1), "Interest /a/x to 0")
	b.expect(0, 2, b.interestFor("/a/x", 2))
	b.expect(0, 3, b.interestFor("/a/x", 3))
	b.expect(0, 2, b.interestFor("/a/x", 4), "Interest /a/x to 0")
	b.expect(0, upstream, b.answerTo(upstream, "/a/x"),
		"Data /a/x to 2", "shared Data /a/x to 1", "shared Data /a/x to 3")
}

func TestEntriesExpire(t *testing.T) {
	b := newRig(t, "lce")
	b.expect(0, 1, b.interestFor("/a/x", 1), "Interest /a/x to 0")
	late := b.answerTo(upstream, "/a/x")
	b.expect(time.Second, 2, b.interestFor("/a/x", 2), "Interest /a/x to 0")
	b.expect(time.Second, upstream, late)
	b.Expire(2*time.Second - 1)
	if b.Pending() != 1 {
		t.Fatal("expired early")
	}
	b.Expire(2 * time.Second)
	if b.Pending() != 0 || b.Counters.Expired != 2 {
		t.Errorf("%d pending, %d expired", b.Pending(), b.Counters.Expired)
	}
}

func TestNacks(t *testing.T) {
	b := newRig(t, "lce")
	b.expect(0, 1, b.interestFor("/b", 1), "Nack 150 /b to 1")
	b.expect(0, upstream, b.interestFor("/a/x", 1), "Nack 150 /a/x to 0")

	b.expect(0, 1, b.interestFor("/a/x", 1), "Interest /a/x to 0")
	b.expect(0, 2, b.interestFor("/a/x", 2))
	nack := b.last[upstream]
	nack.Kind, nack.Reason = packet.Nack, packet.Congestion
	b.expect(0, upstream, nack, "Nack 50 /a/x to 1", "Nack 50 /a/x to 2")
	if b.last[2].Nonce != 2 {
		t.Errorf("face 2 got nonce %d back, not its own", b.last[2].Nonce)
	}

	b.SetDown(upstream, true)
	b.expect(0, 1, b.interestFor("/a/x", 3), "Nack 150 /a/x to 1")
}

func TestTheLongestPrefixIsTheOrigin(t *testing.T) {
	b := newRig(t, "lce")
	b.expect(0, 1, b.interestFor("/a/own/x", 1), "Data /a/own/x to 1")
	b.expect(0, 1, b.interestFor("/a/owner", 1), "Interest /a/owner to 0")
	fromOrigin := len(b.last[1].Content()) == 10 && b.last[1].Flags == packet.FromOrigin
	if !fromOrigin || b.Counters.OriginHits != 1 || b.Levels().Stored != 0 {
		t.Errorf("answered %+v, counted %+v", b.last[1], b.Counters)
	}
}

func TestDataMustMatchItsInterest(t *testing.T) {
	b := newRig(t, "lce")
	b.expect(0, 1, b.interestFor("/a/x", 1), "Interest /a/x to 0")
	b.expect(0, upstream, b.answerTo(upstream, "/a/y"))
	b.expect(0, upstream, b.answerTo(upstream, "/a/x/longer"))
	tokenless := b.answerTo(upstream, "/a/x")
	tokenless.Token = packet.Token{}
	b.expect(0, upstream, tokenless, "Data /a/x to 1")
}

func TestCanBePrefixAndMustBeFresh(t *testing.T) {
	b := newRig(t, "lce")
	discover := func(nonce uint32) *packet.Packet {
		p := b.interestFor("/a/x", nonce)
		p.CanBePrefix, p.MustBeFresh = true, true
		return p
	}
	b.expect(0, 1, discover(1), "Interest /a/x to 0")
	data := b.answerTo(upstream, "/a/x/v=1")
	data.Period = time.Minute
	b.expect(0, upstream, data, "Data /a/x/v=1 to 1")
	b.expect(time.Second, 1, discover(2), "Data /a/x/v=1 to 1")
	b.expect(time.Minute, 1, discover(3), "Interest /a/x to 0")
	b.expect(time.Minute, 1, b.interestFor("/a/x/v=1", 4), "Data /a/x/v=1 to 1")
}

// detour sends a new Interest to face 3, and any other towards the origin.
type detour struct{ strategy.Base }

func (detour) OnMiss(in *strategy.Interest) strategy.Next {
	if in.Leg == strategy.Direct {
		return strategy.Detour(3)
	}
	return in.ToOrigin()
}

func (detour) OnNack(in *strategy.Interest, _ Face) strategy.Next { return in.ToOrigin() }

func init() {
	strategy.Register(strategy.Definition{
		Name: "test-detour",
		New:  func(strategy.Router, strategy.Params) strategy.Strategy { return detour{} },
	})
}

func TestADetourMayCrossARouterTwice(t *testing.T) {
	b := newRig(t, "test-detour")
	b.expect(0, 1, b.interestFor("/a/x", 1), "Interest /a/x to 3")
	answer := b.answerTo(3, "/a/x")
	b.expect(0, 3, b.last[3], "Interest /a/x to 0")
	b.expect(0, upstream, b.answerTo(upstream, "/a/x"), "Data /a/x to 3")
	b.expect(0, 3, answer, "Data /a/x to 1")
}

func TestARefusedDetourGoesOn(t *testing.T) {
	b := newRig(t, "test-detour")
	b.expect(0, 1, b.interestFor("/a/x", 1), "Interest /a/x to 3")
	b.last[3].Kind = packet.Nack
	b.expect(0, 3, b.last[3], "Interest /a/x to 0")
	b.SetDown(3, true)
	b.expect(0, 1, b.interestFor("/a/y", 1), "Interest /a/y to 0")
}

func TestAFloodFillsThePITAndNoMore(t *testing.T) {
	b := newRig(t, "lce")
	for i := range maxInRecords {
		b.sent = nil
		b.Receive(0, 1, b.interestFor("/a/"+strconv.Itoa(i), 1))
	}
	b.expect(0, 1, b.interestFor("/a/x", 1), "Nack 50 /a/x to 1")
	if b.Pending() != maxInRecords || b.Counters.Overflows != 1 {
		t.Fatalf("%d pending, %d overflows", b.Pending(), b.Counters.Overflows)
	}
	b.Expire(time.Second)
	b.expect(time.Second, 1, b.interestFor("/a/x", 1), "Interest /a/x to 0")
}
