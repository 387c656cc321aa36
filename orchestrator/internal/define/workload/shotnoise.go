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
	maxLiveContents = 1_000_000
	maxFade         = 10_000 * time.Hour
	// A content that is never requested still takes time to draw, hence this limit.
	maxBirthsPerRequest = 100
	// Births begin this many mean lifetimes before the first request. Earlier ones would add 1 request in 160,000.
	warmupLifetimes = 12
)

// shot is a content whose rate of requests falls off exponentially from its birth.
type shot struct {
	name int64   // 0 until it is first requested
	left float64 // the requests that it can still expect
}

// shotNoise is the model of Traverso et al., "Temporal Locality in Today's Content Caching" (CCR 2013).
// Contents are born as a Poisson process. Each has the volume of a rank drawn evenly from the catalogue,
// which makes volumes follow a Pareto law.
type shotNoise struct {
	random    *rand.Rand
	group     *PopularityGroup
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
	case c.Fade < time.Millisecond || c.Fade > maxFade:
		return fmt.Errorf("--fade is %v; give a time from 1ms to %v", c.Fade, maxFade)
	case c.Shift.Every > 0:
		return errors.New("--fade and --shift-every both move popularity; keep one")
	case len(c.PopularityGroups()) > 1:
		return errors.New("with --fade all consumers follow the same contents; give classes only their rates")
	case c.Catalog > maxLiveContents:
		return fmt.Errorf("with --fade, --catalog is the contents that are born in that time; give up to %d",
			maxLiveContents)
	case births > maxBirthsPerRequest:
		return fmt.Errorf("%.0f contents would be born for each request; raise --fade or --rate, or lower --catalog",
			births)
	}
	return nil
}

func newShotNoise(c Config) *shotNoise {
	s := &shotNoise{
		random: rand.New(newSource(c.Seed, "births")),
		group:  &c.PopularityGroups()[0],
		life:   float64(c.Fade),
	}
	s.volume = c.Fade.Seconds() * c.TotalRate() / float64(max(1, c.Chunks))
	s.birthGap = s.life / float64(c.Catalog)
	s.nextBirth = -warmupLifetimes * s.life
	return s
}

func (s *shotNoise) next() (content int64, at time.Duration, err error) {
	for s.nextBirth <= float64(s.alive.Earliest()) {
		if s.nextBirth >= math.MaxInt64/2 {
			return 0, 0, errTimeOverflow
		}
		volume := s.volume * s.group.Share(1+s.random.Int64N(s.group.catalog))
		s.schedule(shot{left: volume * math.Exp(min(0, s.nextBirth)/s.life)}, max(0, s.nextBirth))
		s.nextBirth += float64(s.random.ExpFloat64() * s.birthGap)
	}
	at = s.alive.Earliest()
	requested := s.alive.Pop()
	if requested.name == 0 {
		s.named++
		requested.name = s.named
	}
	s.schedule(requested, float64(at))
	return requested.name, at, nil
}

// schedule draws the content's next request after now, if it has one.
func (s *shotNoise) schedule(content shot, now float64) {
	if left := content.left - s.random.ExpFloat64(); left > 0 {
		at := now + float64(s.life*math.Log(content.left/left))
		s.alive.Push(time.Duration(min(at, math.MaxInt64/2)), shot{content.name, left})
	}
}
