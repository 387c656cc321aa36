package forwarder

import (
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// The faces for other software. The first application serves /app.
const (
	server Face = 4 + iota
	client
	remote
)

// newLabRig routes all other names to face.
func newLabRig(t *testing.T, scheme string, face Face) *rig {
	b := newRig(t, scheme)
	b.OpenForeignFace(server, true)
	b.OpenForeignFace(client, true)
	b.OpenForeignFace(remote, false)
	b.SetRoutes([]Route{
		{b.name("/"), strategy.Route{Face: face, Hops: 1}},
		{b.name("/app"), strategy.Route{Face: server, Hops: 1}},
	})
	return b
}

func (b *rig) limited(uri string, nonce uint32, hopLimit byte) *packet.Packet {
	p := b.interestFor(uri, nonce)
	_, elements, _, _ := packet.Next(p.Wire)
	wire := packet.AppendElement(nil, 5, append(elements, 34, 1, hopLimit))
	if _, err := new(packet.Decoder).Decode(p, wire); err != nil {
		b.t.Fatal(err)
	}
	return p
}

func (b *rig) wantHopLimit(face Face, want uint8) {
	b.t.Helper()
	if got, limited := b.last[face].HopLimit(); got != want || !limited {
		b.t.Fatalf("it left with HopLimit %d, not %d", got, want)
	}
}

func TestALaterInterestReplacesAnExpiredOne(t *testing.T) {
	b := newRig(t, "lce")
	b.expect(0, 1, b.interestFor("/a/x", 1), "Interest /a/x to 0")
	b.expect(time.Second-1, 2, b.interestFor("/a/x", 2))
	b.expect(time.Second, upstream, b.interestFor("/a/x", 3)) // it would turn back
	b.expect(time.Second, 3, b.interestFor("/a/x", 4), "Interest /a/x to 0")
	b.expect(time.Second, upstream, b.answerTo(upstream, "/a/x"),
		"Data /a/x to 3", "shared Data /a/x to 2", "shared Data /a/x to 0", "shared Data /a/x to 1")
	if b.Counters.Aggregated != 2 || b.Pending() != 0 {
		t.Errorf("counted %+v, with %d pending", b.Counters, b.Pending())
	}
}

func TestOtherSoftwareIsSuppressedOnlyBriefly(t *testing.T) {
	b := newLabRig(t, "lce", upstream)
	b.expect(0, client, b.interestFor("/x", 1), "Interest /x to 0")
	onward := b.last[upstream]
	b.expect(suppression-1, 1, b.interestFor("/x", 2))
	b.expect(suppression, remote, b.interestFor("/x", 3), "Interest /x to 0")
	b.expect(2*suppression-1, remote, b.interestFor("/x", 3))
	b.expect(2*suppression, remote, b.interestFor("/x", 3), "Interest /x to 0")

	next := newLabRig(t, "lce", upstream)
	next.expect(0, 1, onward, "Interest /x to 0")
	next.expect(suppression, 2, b.interestFor("/x", 4), "Interest /x to 0")
}

func TestHopLimit(t *testing.T) {
	b := newLabRig(t, "lce", upstream)
	b.expect(0, client, b.limited("/x", 1, 2), "Interest /x to 0")
	b.wantHopLimit(upstream, 1)
	b.expect(suppression, remote, b.limited("/x", 2, 1))
	b.expect(suppression, upstream, b.answerTo(upstream, "/x"), "Data /x to 5")

	b.expect(suppression, client, b.limited("/x", 3, 1), "Data /x to 5")
	b.expect(suppression, client, b.limited("/x", 4, 0))
	b.expect(suppression, 1, b.limited("/app/x", 5, 0))
	b.expect(suppression, 1, b.limited("/app/x", 6, 1), "Interest /app/x to 4")
	b.wantHopLimit(server, 0)

	b = newLabRig(t, "lce", remote)
	b.expect(0, client, b.limited("/x", 1, 1))
}

func TestADetourKeepsToTheHopLimit(t *testing.T) {
	b := newLabRig(t, "test-detour", upstream)
	b.expect(0, 1, b.limited("/app/x", 1, 1), "Interest /app/x to 4")

	b.expect(0, 1, b.limited("/x", 2, 2), "Interest /x to 3")
	b.last[3].Kind = packet.Nack
	b.last[3].SetHopLimit(0)
	b.expect(0, 3, b.last[3], "Interest /x to 0")
	b.wantHopLimit(upstream, 1)
}

func TestScopedNames(t *testing.T) {
	b := newLabRig(t, "lce", upstream)
	b.expect(0, client, b.interestFor("/localhop/x", 1), "Interest /localhop/x to 0")
	b.expect(0, 1, b.interestFor("/localhop/x", 2), "Nack 150 /localhop/x to 1")
	b.expect(0, remote, b.interestFor("/localhop/y", 3), "Nack 150 /localhop/y to 6")
	b.expect(0, 1, b.interestFor("/localhops", 4), "Interest /localhops to 0")
	b.expect(0, strategy.Consumer, b.interestFor("/localhop/z", 5), "Interest /localhop/z to 0")
	b.expect(0, client, b.interestFor("/localhost/x", 6), "Nack 150 /localhost/x to 5")

	b = newLabRig(t, "lce", server)
	b.expect(0, 1, b.interestFor("/localhop/x", 1), "Interest /localhop/x to 4")
}

func TestNoRouterStoresNoCacheData(t *testing.T) {
	first, second := newLabRig(t, "lce", server), newLabRig(t, "lce", upstream)
	second.expect(0, client, second.interestFor("/x", 1), "Interest /x to 0")
	first.expect(0, 1, second.last[upstream], "Interest /x to 4")
	data := first.answerTo(server, "/x")
	data.AsksNoCache = true
	first.expect(0, server, data, "Data /x to 1")
	second.expect(0, upstream, first.last[1], "Data /x to 5")
	if first.Levels().Stored+second.Levels().Stored != 0 {
		t.Errorf("the stores hold %+v and %+v", first.Levels(), second.Levels())
	}
}
