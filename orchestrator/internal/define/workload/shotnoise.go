package workload

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/cachenet/cachenet/internal/container/timeheap"
)

const (
	mostAlive   = 1_000_000
	longestFade = 10_000 * time.Hour
	// Births that bring no request still take time to draw.
	mostBirthsARequest = 100
	// Births begin so many lives before the first request, which leaves out 1 request in 160,000.
	livesBefore = 12
)

// shot is a content whose rate of requests falls off exponentially from its birth.
type shot struct {
	name int64   // 0 until it is first asked for
	left float64 // the requests that it can still expect
}

// shotNoise is the model of Traverso et al., "Temporal Locality in Today's Content Caching" (CCR 2013).
// Contents are born as a Poisson process. Each has the volume of a rank drawn evenly from the catalogue,
// which makes volumes follow a Pareto law.
type shotNoise struct {
	random    *rand.Rand
	taste     *Taste
	life      float64 // in nanoseconds, as the other times are
	volume    float64 // of all ranks together
	birthGap  float64
	nextBirth float64
	alive     timeheap.Heap[shot] // by their next requests
	named     int64
}

func (c Config) validateFade() error {
	births := float64(c.Catalog) / (c.Fade.Seconds() * c.TotalRate() / float64(max(1, c.Chunks)))
	switch {
	case c.Fade == 0:
	case c.Fade < time.Millisecond || c.Fade > longestFade:
		return fmt.Errorf("--fade is %v; give a time from 1ms to %v", c.Fade, longestFade)
	case c.Shift.Every > 0:
		return errors.New("--fade and --shift-every both move popularity; keep one")
	case len(c.Tastes()) > 1:
		return errors.New("with --fade all consumers follow the same contents; give classes only their rates")
	case c.Catalog > mostAlive:
		return fmt.Errorf("with --fade, --catalog is the contents that are born in that time; give up to %d", mostAlive)
	case births > mostBirthsARequest:
		return fmt.Errorf("%.0f contents would be born for each request; raise --fade or --rate, or lower --catalog", births)
	}
	return nil
}

func newShotNoise(c Config) *shotNoise {
	s := &shotNoise{random: rand.New(newSource(c.Seed, "births")), taste: &c.Tastes()[0], life: float64(c.Fade)}
	s.volume, s.birthGap = c.Fade.Seconds()*c.TotalRate()/float64(max(1, c.Chunks)), s.life/float64(c.Catalog)
	s.nextBirth = -livesBefore * s.life
	return s
}

func (s *shotNoise) next() (content int64, at time.Duration, err error) {
	for s.nextBirth <= float64(s.alive.Earliest()) {
		if s.nextBirth >= math.MaxInt64/2 {
			return 0, 0, errEndOfTime
		}
		volume := s.volume * s.taste.Share(1+s.random.Int64N(s.taste.catalog))
		s.schedule(shot{left: volume * math.Exp(min(0, s.nextBirth)/s.life)}, max(0, s.nextBirth))
		s.nextBirth += float64(s.random.ExpFloat64() * s.birthGap)
	}
	at = s.alive.Earliest()
	asked := s.alive.Pop()
	if asked.name == 0 {
		s.named++
		asked.name = s.named
	}
	s.schedule(asked, float64(at))
	return asked.name, at, nil
}

// schedule draws the content's next request after now, if it has one.
func (s *shotNoise) schedule(content shot, now float64) {
	if left := content.left - s.random.ExpFloat64(); left > 0 {
		at := now + float64(s.life*math.Log(content.left/left))
		s.alive.Push(time.Duration(min(at, math.MaxInt64/2)), shot{content.name, left})
	}
}
