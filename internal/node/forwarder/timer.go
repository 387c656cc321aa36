package forwarder

import (
	"math"
	"time"
)

const never = time.Duration(math.MaxInt64)

// Wake tells the router that experiment time has reached at, and runs the strategy's timer if it is due.
func (f *Forwarder) Wake(now, at time.Duration) {
	if at < f.hook.wakeAt {
		return
	}
	f.now = now
	f.clock = max(f.clock, at)
	f.traced = false
	f.shared.Handling = nil
	f.hook.wakeAt = never
	f.strategy.OnTimer()
}
