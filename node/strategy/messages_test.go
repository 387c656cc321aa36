package strategy

import (
	"bytes"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/internal/node/packet"
)

func TestAVectorSpansMessages(t *testing.T) {
	var sent, got []demand
	for i := range uint64(3000) {
		sent = append(sent, demand{Key(i * 0x9e3779b97f4a7c15), i * i * i})
	}
	for rest := sent; len(rest) > 0; {
		var message []byte
		message, rest = appendVector(nil, vectorDown, 300, rest)
		head, rows, ok := parseVector(message, got)
		got = rows
		if !ok || head != (vectorHead{vectorDown, len(rest) == 0, 300}) || len(message) > MaxMessage {
			t.Fatalf("a message of %d bytes reads as %+v, %v", len(message), head, ok)
		}
		if _, _, ok := parseVector(message[:len(message)-1], nil); ok {
			t.Error("a message that was cut short is accepted")
		}
	}
	if !slices.Equal(got, sent) {
		t.Errorf("%d rows were sent, and %d others came", len(sent), len(got))
	}
}

func FuzzParseVector(f *testing.F) {
	seed, _ := appendVector(nil, vectorUp, 40, []demand{{1, 269}, {2, 165}})
	f.Add(seed)
	f.Fuzz(func(t *testing.T, message []byte) {
		head, rows, ok := parseVector(message, nil)
		if !ok {
			return
		}
		again, rest := appendVector(nil, head.kind, head.number, rows)
		headAgain, rowsAgain, ok := parseVector(again, nil)
		head.last = len(rest) == 0
		if !ok || headAgain != head || !slices.Equal(append(rowsAgain, rest...), rows) {
			t.Errorf("%+v %v came back as %+v %v", head, rows, headAgain, rowsAgain)
		}
	})
}

// Whatever is taken for a name goes into an Interest, which the neighbour must be able to read.
func FuzzParseSuggestion(f *testing.F) {
	f.Add([]byte(packet.Name{}.Append([]byte("cachenet")).Append([]byte("x"))))
	f.Add([]byte{8, 5, 'x'})
	f.Add([]byte{})
	f.Fuzz(func(t *testing.T, message []byte) {
		name, ok := parseSuggestion(message)
		if !ok {
			return
		}
		var sent, got packet.Packet
		sent.SetInterest(packet.Name(name), uint64(name.Key()), 1, packet.DefaultLifetime)
		if _, err := new(packet.Decoder).Decode(&got, sent.Wire); err != nil || !bytes.Equal(got.Name(), message) {
			t.Errorf("the Interest for %x reads as %x: %v", message, got.Name(), err)
		}
	})
}
