package replay

import (
	"context"
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// Routers report the keys that they store, from which cache diversity is computed. If all caches together hold
// more than maxKeys, every router reports only the same part of the key space, so a sampled content keeps all copies.
const maxKeys = 50_000

// sampler decides when snapshots are due, and holds the one being taken.
type sampler struct {
	requests, samples, taken int64
	keyLimit                 uint64
	snapshot                 Snapshot
	replies                  runtime.Replies // to the snapshot that is being taken
}

func (s *sampler) init(job *Job) {
	s.requests = job.Requests
	s.samples = min(int64(max(1, job.Samples)), job.Requests)
	s.snapshot.Routers = make([]control.Sample, len(job.Plan.Nodes))
	// No more items can be stored than there is room for, nor far more than were requested.
	var items float64
	for _, capacity := range job.Plan.Capacities {
		items += float64(capacity)
	}
	const copiesPerRequest = 8
	items = min(items, copiesPerRequest*float64(job.Warmup+job.Requests)*max(1, job.Plan.Segments))
	s.keyLimit = math.MaxUint64
	if items > maxKeys {
		s.keyLimit = uint64(maxKeys / items * math.MaxUint64)
	}
}

// due reports whether a snapshot comes before the request with this number.
func (s *sampler) due(number int64) bool { return number*s.samples >= (s.taken+1)*s.requests }

// timeout is how long the last snapshot may take. By then a frozen router has been given up on.
func (s *sampler) timeout() time.Duration {
	return 15*time.Second + 10*time.Millisecond*time.Duration(len(s.snapshot.Routers))
}

// sample asks the routers for their counters. A run that has at most one outstanding request waits for them, so
// that they are exact. Any other carries on, and collects the replies only when it next samples.
func (d *driver) sample(ctx context.Context) error {
	if d.Mode.Window == 1 {
		return d.sampleNow(ctx, false)
	}
	err := d.collectSample(ctx)
	d.requestSample(false)
	return err
}

func (d *driver) sampleNow(ctx context.Context, last bool) error {
	earlier := d.collectSample(ctx)
	d.requestSample(last)
	if err := d.collectSample(ctx); earlier == nil {
		return err
	}
	return earlier
}

func (d *driver) requestSample(last bool) {
	s := &d.sampler
	s.taken++
	s.snapshot.Time = d.latest - d.countingSince
	s.snapshot.Tally = d.tally
	command := control.Command{Op: control.OpSample, Router: control.Everyone, KeyLimit: s.keyLimit, Drops: last}
	s.replies = d.net.Ask(command)
}

func (d *driver) collectSample(ctx context.Context) error {
	s := &d.sampler
	if s.replies == nil {
		return nil
	}
	replies, err := s.replies(ctx)
	s.replies = nil
	if ctx.Err() != nil && err != nil && len(replies) == 0 {
		return err
	}
	for _, reply := range replies {
		for _, sample := range reply.Samples {
			s.snapshot.Routers[sample.Router] = sample
		}
	}
	d.OnSample(&s.snapshot)
	return err
}
