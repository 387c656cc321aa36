package replay

import (
	"context"
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// Diversity is exact while all caches together hold up to this many items. Beyond, the routers
// report the same slice of the key space, which samples contents with all their copies.
const mostKeys = 50_000

type sampler struct {
	requests, samples, taken int64
	keyLimit                 uint64
	snapshot                 Snapshot
	replies                  runtime.Replies // to the snapshot that is being taken
}

func (s *sampler) init(job *Job) {
	s.requests, s.samples = job.Requests, min(int64(max(1, job.Samples)), job.Requests)
	s.snapshot.Routers = make([]control.Sample, len(job.Plan.Nodes))
	// No more items can be stored than there is room for, nor far more than were requested.
	var items float64
	for _, capacity := range job.Plan.Capacities {
		items += float64(capacity)
	}
	const copiesARequest = 8
	items = min(items, copiesARequest*float64(job.Warmup+job.Requests))
	if s.keyLimit = math.MaxUint64; items > mostKeys {
		s.keyLimit = uint64(mostKeys / items * math.MaxUint64)
	}
}

// due reports whether a snapshot comes before the request with this number.
func (s *sampler) due(number int64) bool { return number*s.samples >= (s.taken+1)*s.requests }

// patience is how long the last snapshot may take. By then a frozen router has been given up on.
func (s *sampler) patience() time.Duration {
	return 15*time.Second + 10*time.Millisecond*time.Duration(len(s.snapshot.Routers))
}

// sample asks the routers for their counters. A run that has one request under way at most waits for them, so that
// they are exact. Any other goes on meanwhile, and collects the replies only when it next samples.
func (d *driver) sample(ctx context.Context) error {
	if d.Mode.Window == 1 {
		return d.sampleNow(ctx, false)
	}
	err := d.collect(ctx)
	d.ask(false)
	return err
}

func (d *driver) sampleNow(ctx context.Context, last bool) error {
	earlier := d.collect(ctx)
	d.ask(last)
	if err := d.collect(ctx); earlier == nil {
		return err
	}
	return earlier
}

func (d *driver) ask(last bool) {
	s := &d.sampler
	s.taken++
	s.snapshot.Time, s.snapshot.Tally = d.latest-d.began, d.tally
	s.replies = d.net.Ask(control.Command{Op: control.OpSample, Router: control.Everyone, KeyLimit: s.keyLimit, Drops: last})
}

func (d *driver) collect(ctx context.Context) error {
	s := &d.sampler
	if s.replies == nil {
		return nil
	}
	replies, err := s.replies(ctx)
	if s.replies = nil; ctx.Err() != nil && err != nil && len(replies) == 0 {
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
