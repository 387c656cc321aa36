package replay

import (
	"cmp"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// readAhead is enough requests to keep the processor's memory busy, and few enough for its nearest cache.
const readAhead = 16

// upcoming is the requests that have been read from the stream, and not yet sent.
type upcoming struct {
	routers  [readAhead]int
	requests [readAhead]control.Request
	origins  [readAhead]*plan.Origin
	tracked  [readAhead]bool
	read     workload.Request
}

// readMore reads up to most requests. Those before an error count.
func (d *driver) readMore(most int64) (count int, err error) {
	u, next := &d.upcoming, &d.upcoming.read
	for ; int64(count) < min(most, readAhead); count++ {
		if err = d.Stream.Next(next); err != nil {
			break
		}
		r, origin := &u.requests[count], &d.Plan.Origins[next.Origin]
		r.Name = content.AppendName(r.Name[:0], origin.Prefix, next.Content, next.Chunk)
		r.Time, r.Size = next.Time, uint32(next.Size)
		u.routers[count], u.origins[count] = d.Plan.Consumers[next.Consumer], origin
		u.tracked[count] = d.Track != "" && string(next.Content) == d.Track
	}
	if net, ok := d.net.(runtime.Prefetcher); ok {
		net.Prefetch(u.routers[:count], u.requests[:count])
	}
	return count, err
}

// send sends one of the upcoming requests.
func (d *driver) send(at int) {
	u := &d.upcoming
	r := &u.requests[at]
	if last := len(d.free) - 1; last >= 0 {
		r.ID, d.free = d.free[last], d.free[:last]
	} else {
		r.ID, d.sent = uint32(len(d.sent)), append(d.sent, sent{})
	}
	if d.latest = r.Time; d.Mode.Paced() {
		r.Due = d.epoch + d.onClock(r.Time)
	}
	s := &d.sent[r.ID]
	s.due, s.size, s.tracked = r.Time, cmp.Or(int(r.Size), d.Plan.Payload), u.tracked[at]
	s.originHops = d.Plan.OriginHops(u.routers[at], u.origins[at])
	d.net.Request(u.routers[at], r)
}
