package host

import (
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// garbler is a neighbour that answers with a payload of its own.
type garbler struct{ answer packet.Packet }

func (g *garbler) Send(_ int, _ forwarder.Face, p *packet.Packet) {
	g.answer = packet.Packet{Kind: packet.Data, Token: p.Token}
	g.answer.SetData(p.Name(), p.Key, []byte("garbled"))
}

func TestOnlyOurOwnPayloadsAreChecked(t *testing.T) {
	for uri, corrupt := range map[string]uint8{"/cachenet/n1/7": 1, "/theirs/7": 0, "/cachenets/7": 0} {
		for _, traced := range []bool{false, true} {
			var neighbour garbler
			routers := []control.Router{{
				Links: []control.Link{{Peer: 1}},
				Forwarder: forwarder.Config{
					Plan:     strategy.Plan{Neighbours: make([]strategy.Neighbour, 1)},
					Strategy: "none",
					Routes:   []forwarder.Route{{}},
				},
			}}
			setup := &control.Setup{Protocol: control.Protocol, Timeout: time.Second, Routers: routers}
			h, err := New(setup, &neighbour)
			if err != nil {
				t.Fatal(err)
			}
			name, _ := packet.ParseName(uri)
			h.Request(0, &control.Request{Name: name, Traced: traced})
			h.Receive(0, 0, &neighbour.answer)
			h.SetClock(time.Second)
			got := h.Events
			if len(got) != 1 || got[0].Corrupt != corrupt || (got[0].Outcome == control.Failed) != (corrupt > 0) {
				t.Errorf("%s, traced %t: %+v", uri, traced, got)
			}
		}
	}
}
