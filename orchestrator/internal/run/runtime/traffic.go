package runtime

import "time"

// PresumedLost is how long a control packet is waited for. One that the kernel dropped would
// otherwise keep the network from ever counting as quiet.
const PresumedLost = 2 * time.Second

// ControlTraffic counts the control packets that are under way between real routers.
type ControlTraffic struct {
	underWay int
	changed  time.Duration
}

// Add counts so many more, or with a negative number fewer.
func (t *ControlTraffic) Add(packets int, now time.Duration) {
	t.underWay, t.changed = t.underWay+packets, now
}

// Expire gives up on those of which nothing has been heard for too long.
func (t *ControlTraffic) Expire(now time.Duration) {
	if now-t.changed > PresumedLost {
		t.underWay = 0
	}
}

// Quiet reports whether there are none.
func (t *ControlTraffic) Quiet() bool { return t.underWay <= 0 }
