package replay

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
)

// Answers counts how requests ended. The hops are those of the requests that were answered.
type Answers struct {
	ByOutcome        [control.Failed + 1]uint64
	Hops, OriginHops uint64
	// Stretch sums hops over origin hops, for the Stretched requests whose origin is not their own router.
	Stretch   float64
	Stretched uint64
	// These count whole objects: the bytes requested, those served by caches, and bytes times hops.
	Bytes, HitBytes          uint64
	ByteHops, OriginByteHops float64
	Delay                    float64 // the nanoseconds of all round trips
}

// Requests is the number that ended.
func (a *Answers) Requests() (n uint64) {
	for _, count := range a.ByOutcome {
		n += count
	}
	return n
}

func (a *Answers) add(e *control.Event, s *pendingRequest) {
	a.ByOutcome[e.Outcome]++
	a.Bytes += uint64(s.size)
	switch e.Outcome {
	case control.Failed:
		return
	case control.CacheHit:
		a.HitBytes += uint64(s.size)
	}
	originHops := s.originHops
	a.ByteHops += float64(s.size * int(e.Hops))
	a.OriginByteHops += float64(s.size * originHops)
	a.Delay += float64(e.Delay)
	a.Hops += uint64(e.Hops)
	a.OriginHops += uint64(originHops)
	if originHops > 0 {
		a.Stretch += float64(e.Hops) / float64(originHops)
		a.Stretched++
	}
}

func (a *Answers) subtract(earlier *Answers) {
	for i := range a.ByOutcome {
		a.ByOutcome[i] -= earlier.ByOutcome[i]
	}
	a.Hops -= earlier.Hops
	a.OriginHops -= earlier.OriginHops
	a.Stretch -= earlier.Stretch
	a.Stretched -= earlier.Stretched
	a.Bytes -= earlier.Bytes
	a.HitBytes -= earlier.HitBytes
	a.ByteHops -= earlier.ByteHops
	a.OriginByteHops -= earlier.OriginByteHops
	a.Delay -= earlier.Delay
}

// Tally is what the consumers saw.
type Tally struct {
	All, Tracked             Answers
	Retransmissions, Corrupt uint64
	Latency                  Histogram
}

// Since returns what was added after earlier.
func (t *Tally) Since(earlier *Tally) *Tally {
	since := *t
	since.All.subtract(&earlier.All)
	since.Tracked.subtract(&earlier.Tracked)
	since.Retransmissions -= earlier.Retransmissions
	since.Corrupt -= earlier.Corrupt
	since.Latency.subtract(&earlier.Latency)
	return &since
}

// Pace says how well a paced replay kept time.
type Pace struct {
	// Lag is how late requests were sent, and Late how much longer than modelled their answers took.
	Lag, Late Histogram
	// Planned runs from the first counted request's time to the last one's. Taken adds the machine's delays.
	Planned, Taken time.Duration
}

// Snapshot is the state of a run, counted from the end of the warm-up.
type Snapshot struct {
	Time    time.Duration // experiment time
	Tally   Tally
	Routers []control.Sample // by node; a router that died has none after its last
}
