package runtime

import "time"

// PresumedLost is how long a control packet is waited for. One that the kernel dropped would
// otherwise keep the network from ever counting as quiet.
const PresumedLost = 2 * time.Second

// ControlTraffic counts the control packets that are in flight between real routers.
type ControlTraffic struct {
	inFlight int
	changed  time.Duration
}

// Add changes the count. packets is negative for those that have been handled.
func (t *ControlTraffic) Add(packets int, now time.Duration) {
	t.inFlight += packets
	t.changed = now
}

// Expire zeroes the count if it has not changed for PresumedLost.
func (t *ControlTraffic) Expire(now time.Duration) {
	if now-t.changed > PresumedLost {
		t.inFlight = 0
	}
}

// Quiet reports whether none is in flight.
func (t *ControlTraffic) Quiet() bool { return t.inFlight <= 0 }
