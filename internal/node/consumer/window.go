package consumer

import (
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
)

// window decides how many Interests of a download may be in flight.
type window interface {
	size() int
	// grow is called for each segment that arrives. rtt is the smoothed round trip, or 0 before the first sample.
	grow(now, rtt time.Duration)
	// shrink is called for a loss, at most once a round trip.
	shrink(now time.Duration)
}

// The constants of this package are the defaults of ndnget, from ndn-tools.
const (
	initialWindow = 2 // also the smallest
	aimdDecrease  = 0.5
	cubicDecrease = 0.7
	cubicScale    = 0.4
)

func newWindow(t *control.Transfer) window {
	switch t.Congestion {
	case control.Fixed:
		return fixed(t.Window)
	case control.AIMD:
		return &aimd{segments: initialWindow}
	}
	return &cubic{segments: initialWindow}
}

type fixed int

func (w fixed) size() int             { return int(w) }
func (fixed) grow(_, _ time.Duration) {}
func (fixed) shrink(time.Duration)    {}

// aimd doubles every round trip until the first loss, and then gains one segment in each (RFC 5681).
type aimd struct {
	segments float64
	avoiding bool // slow start is over
}

func (w *aimd) size() int { return int(w.segments) }

func (w *aimd) grow(_, _ time.Duration) {
	if w.avoiding {
		w.segments += 1 / math.Floor(w.segments)
	} else {
		w.segments++
	}
}

func (w *aimd) shrink(time.Duration) {
	w.segments = max(initialWindow, aimdDecrease*w.segments)
	w.avoiding = true
}

// cubic starts as aimd does. After a loss it returns along a cubic curve to the size that it had (RFC 8312).
type cubic struct {
	segments float64
	peak     float64 // the size before the last loss; 0 in slow start
	lostAt   time.Duration
	recovery float64 // the seconds from then until the curve is back at the peak
}

func (w *cubic) size() int { return int(w.segments) }

func (w *cubic) grow(now, rtt time.Duration) {
	if w.peak == 0 {
		w.segments++
		return
	}
	elapsed := (now - w.lostAt).Seconds()
	past := elapsed - w.recovery
	target := w.peak + cubicScale*past*past*past
	if rtt > 0 {
		// On a short path it must not be slower than AIMD would be.
		const gain = 3 * (1 - cubicDecrease) / (1 + cubicDecrease)
		target = max(target, cubicDecrease*w.peak+gain*elapsed/rtt.Seconds())
	}
	// A hit on the consumer's own router takes no time, which can put the target anywhere. Slow start is the limit.
	w.segments += min(1, max(0, target-w.segments)/w.segments)
}

func (w *cubic) shrink(now time.Duration) {
	w.peak = w.segments
	w.segments = max(initialWindow, cubicDecrease*w.segments)
	w.lostAt = now
	w.recovery = math.Cbrt(w.peak * (1 - cubicDecrease) / cubicScale)
}
