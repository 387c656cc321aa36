package content

import (
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/packet"
)

func TestAConsumerNoticesAWrongPayload(t *testing.T) {
	name := AppendName(nil, Prefix("n1"), []byte("video 7"), 2)
	if got := name.String(); got != "/cachenet/n1/video%207/seg=2" {
		t.Errorf("name %s", got)
	}
	for _, elide := range []bool{false, true} {
		payloads, interest := Payloads{Elide: elide}, packet.Packet{}
		interest.SetInterest(name, name.Key(), 1, time.Second)
		interest.Size = 1001
		var data packet.Body
		payloads.Make(&data, &interest)
		onlyItsOwn := payloads.Check(&data, name.Key()) && !payloads.Check(&data, name.Key()+1)
		if !onlyItsOwn || !elide && len(data.Content()) != 1001 {
			t.Errorf("elide=%t: the payload of %d bytes must pass for its own name alone", elide, len(data.Content()))
		}
		data.Content()[len(data.Content())-1] ^= 1
		if payloads.Check(&data, name.Key()) {
			t.Errorf("elide=%t: a flipped bit passes", elide)
		}
	}
}
