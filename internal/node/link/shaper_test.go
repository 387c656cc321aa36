package link

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

func TestFramesQueueForBandwidth(t *testing.T) {
	s := Shaper{Shape: Shape{Delay: 5 * time.Millisecond, Bandwidth: 8e6}} // 1000 bytes take 1 ms
	admitted := 0
	for range 1000 {
		if at, ok := s.Admit(time.Second, 1000); ok {
			admitted++
			if at != time.Second+time.Duration(5+admitted)*time.Millisecond {
				t.Fatalf("frame %d arrives at %s", admitted, at)
			}
		}
	}
	if want := QueueBytes/1000 + 1; admitted != want || s.Counters.Dropped != uint64(1000-want) {
		t.Errorf("%d admitted and %d dropped; the queue holds %d", admitted, s.Counters.Dropped, want)
	}
	if at, _ := s.Admit(time.Minute, 1000); at != time.Minute+6*time.Millisecond {
		t.Errorf("on the idle link a frame arrives at %s", at)
	}
}

func TestLossIsAsConfigured(t *testing.T) {
	const frames, loss = 100_000, 0.02
	s := Shaper{Shape: Shape{Loss: loss}, NewRandom: func() *rand.Rand { return rand.New(rand.NewPCG(1, 1)) }}
	arrived := 0
	for range frames {
		if _, ok := s.Admit(0, 100); ok {
			arrived++
		}
	}
	lost := frames - arrived
	if uint64(lost) != s.Counters.Lost || math.Abs(float64(lost)-frames*loss) > 4*math.Sqrt(frames*loss) {
		t.Errorf("%d lost, %d counted", lost, s.Counters.Lost)
	}
}
