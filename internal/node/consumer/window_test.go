package consumer

import (
	"math"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
)

// afterALoss returns a window that slow start took to 100 segments, and that then met a loss at time 0.
func afterALoss(kind control.Congestion) window {
	w := newWindow(&control.Transfer{Congestion: kind})
	for w.size() < 100 {
		w.grow(0, 0)
	}
	w.shrink(0)
	return w
}

// sizeAfter answers a full window in each round trip.
func sizeAfter(w window, span, rtt time.Duration) int {
	for now := rtt; now <= span; now += rtt {
		for range w.size() {
			w.grow(now, rtt)
		}
	}
	return w.size()
}

func TestWindowsFollowTheirCurves(t *testing.T) {
	const ms = time.Millisecond
	for _, c := range []struct {
		name      string
		kind      control.Congestion
		span, rtt time.Duration
		want      float64
	}{
		{"aimd halves", control.AIMD, 0, 100 * ms, 50},
		{"aimd gains one in each round trip", control.AIMD, 2000 * ms, 100 * ms, 70},
		{"cubic keeps 70%", control.Cubic, 0, 100 * ms, 70},
		{"cubic is back after the cube root of 75 seconds", control.Cubic, 4200 * ms, 100 * ms, 100},
		{"cubic then probes", control.Cubic, 8000 * ms, 100 * ms, 100 + 0.4*math.Pow(8-math.Cbrt(75), 3)},
		{"cubic keeps up with Reno on a short path", control.Cubic, 1000 * ms, 5 * ms, 70 + 200*0.9/1.7},
	} {
		if got := sizeAfter(afterALoss(c.kind), c.span, c.rtt); math.Abs(float64(got)-c.want) > 0.02*c.want {
			t.Errorf("%s: %d segments, want %.1f", c.name, got, c.want)
		}
	}
}

func TestAnswersThatTakeNoTimeDoNotBlowUpCubic(t *testing.T) {
	w := afterALoss(control.Cubic)
	w.grow(time.Second, time.Nanosecond)
	w.grow(time.Second, 0)
	if w.size() > 72 {
		t.Errorf("two answers took it from 70 to %d", w.size())
	}
}

func TestTheTimeoutFollowsTheRoundTrips(t *testing.T) {
	const ms = time.Millisecond
	var e rttEstimator
	want := func(rto time.Duration) {
		t.Helper()
		if e.rto != rto {
			t.Errorf("the timeout is %s, want %s", e.rto, rto)
		}
	}
	e.add(80*ms, 1)
	want(80*ms + 8*40*ms)
	e.add(160*ms, 1)
	want(90*ms + 8*50*ms)
	e.backOff(maxRTO)
	want(980 * ms)
	e.backOff(initialRTO)
	want(initialRTO)
	for range 100 {
		e.add(ms, 1)
	}
	want(minRTO)
}
