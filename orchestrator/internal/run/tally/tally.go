// Package tally counts how requests ended, as their consumers saw it.
package tally

import (
	"github.com/cachenet/cachenet/internal/node/control"
)

// Request is what is known of a request before it ends.
type Request struct {
	Size       int // of its whole object
	OriginHops int
	// BytesPerHop is what its Interest and its whole object put on one link.
	BytesPerHop int
	Tracked     bool
}

// Outcomes counts how requests ended. The hops are those of the requests that were answered.
type Outcomes struct {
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
func (o *Outcomes) Requests() (n uint64) {
	for _, count := range o.ByOutcome {
		n += count
	}
	return n
}

func (o *Outcomes) add(e *control.Event, r *Request) {
	o.ByOutcome[e.Outcome]++
	o.Bytes += uint64(r.Size)
	// A copy of a content that has grown since saves only its own bytes. The rest count as if from the origin.
	given := r.Size - int(e.Missing)
	switch e.Outcome {
	case control.Failed:
		return
	case control.CacheHit:
		o.HitBytes += uint64(given)
	}
	o.ByteHops += float64(given*int(e.Hops) + int(e.Missing)*r.OriginHops)
	o.OriginByteHops += float64(r.Size * r.OriginHops)
	o.Delay += float64(e.Delay)
	o.Hops += uint64(e.Hops)
	o.OriginHops += uint64(r.OriginHops)
	if r.OriginHops > 0 {
		o.Stretch += float64(e.Hops) / float64(r.OriginHops)
		o.Stretched++
	}
}

func (o *Outcomes) subtract(earlier *Outcomes) {
	for i := range o.ByOutcome {
		o.ByOutcome[i] -= earlier.ByOutcome[i]
	}
	o.Hops -= earlier.Hops
	o.OriginHops -= earlier.OriginHops
	o.Stretch -= earlier.Stretch
	o.Stretched -= earlier.Stretched
	o.Bytes -= earlier.Bytes
	o.HitBytes -= earlier.HitBytes
	o.ByteHops -= earlier.ByteHops
	o.OriginByteHops -= earlier.OriginByteHops
	o.Delay -= earlier.Delay
}

// Tally is what the consumers saw.
type Tally struct {
	All, Tracked             Outcomes
	Retransmissions, Corrupt uint64
	RetryHits                uint64 // the cache hits of requests that had been retransmitted
	// UncachedBytes is what all requests would put on links with no cache, loss or aggregation.
	// FailedBytes is the part of it that never came: of requests that failed, and what answers lacked.
	UncachedBytes, FailedBytes float64
	Latency                    Histogram
	Downloads                  Downloads
	Video                      Video
}

// Add counts a request that has ended with the event e.
func (t *Tally) Add(e *control.Event, r *Request) {
	t.All.add(e, r)
	if r.Tracked {
		t.Tracked.add(e, r)
	}
	t.Retransmissions += uint64(e.Retransmissions)
	t.Corrupt += uint64(e.Corrupt)
	if e.Retransmissions > 0 && e.Outcome == control.CacheHit {
		t.RetryHits++
	}
	uncached := float64(r.BytesPerHop * r.OriginHops)
	t.UncachedBytes += uncached
	if e.Outcome == control.Failed {
		t.FailedBytes += uncached
	} else {
		t.FailedBytes += float64(int(e.Missing) * r.OriginHops)
		t.Latency.Add(e.Time)
	}
}

// Since returns what was added after earlier.
func (t *Tally) Since(earlier *Tally) *Tally {
	since := *t
	since.All.subtract(&earlier.All)
	since.Tracked.subtract(&earlier.Tracked)
	since.Retransmissions -= earlier.Retransmissions
	since.Corrupt -= earlier.Corrupt
	since.RetryHits -= earlier.RetryHits
	since.UncachedBytes -= earlier.UncachedBytes
	since.FailedBytes -= earlier.FailedBytes
	since.Latency.subtract(&earlier.Latency)
	since.Downloads.subtract(&earlier.Downloads)
	since.Video.subtract(&earlier.Video)
	return &since
}
