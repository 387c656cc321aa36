package control

import (
	"bytes"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"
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

func FuzzNextFrame(f *testing.F) {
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
			case WakeFrame:
				if router, at := DecodeWake(body); !bytes.HasPrefix(stream, AppendWake(nil, router, at)) {
					t.Fatalf("wake %d at %d is not what was sent", router, at)
				}
			}
			stream = rest
		}
	})
}
