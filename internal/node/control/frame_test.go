package control

import (
	"bytes"
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/cachenet/cachenet/internal/node/link"
)

func TestMessagesSurviveEncoding(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		event, request := rapid.Make[Event]().Draw(t, "event"), rapid.Make[Request]().Draw(t, "request")
		if encoded := event.Append(nil); len(encoded) != EventSize || DecodeEvent(encoded) != event {
			t.Fatalf("%+v became %+v", event, DecodeEvent(encoded))
		}
		frame := request.AppendFrame(nil, 70_000)
		if _, body, _, err := NextFrame(frame[:len(frame)-1]); body != nil || err != nil {
			t.Fatalf("an incomplete frame gave %v, %v", body, err)
		}
		_, body, _, _ := NextFrame(frame)
		router, decoded := DecodeRequest(body)
		if diff := cmp.Diff(request, decoded, cmpopts.EquateEmpty()); diff != "" || router != 70_000 {
			t.Fatal(router, diff)
		}
	})
}

func TestSamplesSurviveEncoding(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		samples := rapid.SliceOfN(rapid.Make[Sample](), 0, 3).Draw(t, "samples")
		reply := Reply{Samples: samples, Printed: []string{"said"}}
		frame, err := reply.AppendFrame(AppendWake(nil, 1, 2))
		_, _, frame, _ = NextFrame(frame)
		kind, body, rest, _ := NextFrame(frame)
		decoded, _ := DecodeReply(kind, body)
		if diff := cmp.Diff(reply, decoded, cmpopts.EquateEmpty()); diff != "" || err != nil || len(rest) > 0 {
			t.Fatal(err, rest, diff)
		}
		cut := rapid.IntRange(0, len(body)-1).Draw(t, "cut")
		if _, err := DecodeReply(kind, body[:cut]); !errors.Is(err, ErrFrame) {
			t.Fatal("a reply that was cut short gave", err)
		}
	})
}

func FuzzNextFrame(f *testing.F) {
	sampled, _ := (&Reply{Samples: []Sample{{Links: make([]link.Counters, 2), Keys: []uint64{5}}}}).AppendFrame(nil)
	f.Add(sampled)
	f.Add(AppendWake((&Request{Name: []byte("name")}).AppendFrame(nil, 2), 3, 4))
	f.Fuzz(func(t *testing.T, stream []byte) {
		for {
			kind, body, rest, _ := NextFrame(stream)
			if body == nil {
				return
			}
			switch kind {
			case RequestFrame:
				DecodeRequest(body)
			case SamplesFrame:
				if reply, _ := DecodeReply(kind, body); len(reply.Samples) > len(body) {
					t.Fatalf("%d bytes gave %d samples", len(body), len(reply.Samples))
				}
			case WakeFrame:
				if router, at := DecodeWake(body); !bytes.HasPrefix(stream, AppendWake(nil, router, at)) {
					t.Fatalf("wake %d at %d is not what was sent", router, at)
				}
			}
			stream = rest
		}
	})
}
