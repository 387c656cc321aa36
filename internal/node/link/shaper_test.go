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

func TestABurstFillsAQueueOfPackets(t *testing.T) {
	// Whatever their size, one frame is sent and the queue's length wait. 500 of the largest exceed QueueBytes.
	for _, queue := range []int{1, 10, 500} {
		for _, size := range []int{50, 8000} {
			s := Shaper{Shape: Shape{Bandwidth: 8e6, Queue: queue}}
			for _, at := range []time.Duration{0, time.Minute} {
				for range 1000 {
					s.Admit(at, size)
				}
			}
			sent := 2 * (queue + 1)
			if s.Counters.Dropped != uint64(2000-sent) || s.Counters.Busy != time.Duration(sent*size)*time.Microsecond {
				t.Errorf("queue %d, size %d: %+v", queue, size, s.Counters)
			}
		}
	}
}

// With exponential sizes the link is an M/M/1/K queue, K being one more than may wait.
// With equal sizes and one place to wait, it is M/D/1/2.
func TestDropsAreThoseOfQueueingTheory(t *testing.T) {
	const frames, meanSize = 200_000, 1000 // a frame takes 1 ms
	random := rand.New(rand.NewPCG(1, 2))
	dropped := func(load float64, queue int, size func() int) float64 {
		s := Shaper{Shape: Shape{Bandwidth: 8e6, Queue: queue}}
		var now time.Duration
		for range frames {
			now += time.Duration(random.ExpFloat64() / load * float64(time.Millisecond))
			s.Admit(now, size())
		}
		return float64(s.Counters.Dropped) / frames
	}
	for _, load := range []float64{0.5, 0.9, 2} {
		got := dropped(load, 1, func() int { return meanSize })
		if want := 1 - 1/(math.Exp(-load)+load); math.Abs(got-want) > 0.005 {
			t.Errorf("M/D/1/2 at load %g drops %.4f, want %.4f", load, got, want)
		}
		const k = 5
		got = dropped(load, k-1, func() int { return int(math.Round(meanSize * random.ExpFloat64())) })
		if want := (1 - load) * math.Pow(load, k) / (1 - math.Pow(load, k+1)); math.Abs(got-want) > 0.005 {
			t.Errorf("M/M/1/%d at load %g drops %.4f, want %.4f", k, load, got, want)
		}
	}
}

func TestFramesThatAProcessHandlesLateAreNoBurst(t *testing.T) {
	s := Shaper{Shape: Shape{Bandwidth: 8e9, Queue: 1}}
	s.Admit(time.Second, 1000)
	for i := range 10 {
		if _, ok := s.Admit(time.Duration(900+i)*time.Millisecond, 1000); !ok {
			t.Fatalf("frame %d is dropped, though the link was idle at its time", i)
		}
	}
}
