package replay

import (
	"cmp"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// readAhead is how many requests are prefetched at once:
// enough to overlap their memory loads, and few enough to stay in the L1 cache.
const readAhead = 16

// upcoming is the requests that have been read from the stream, and not yet sent.
type upcoming struct {
	routers  [readAhead]int
	requests [readAhead]control.Request
	origins  [readAhead]*plan.Origin
	tracked  [readAhead]bool
	read     workload.Request
}

// readMore reads up to limit requests into upcoming. With an error, count is those read before it.
func (d *driver) readMore(limit int64) (count int, err error) {
	u, next := &d.upcoming, &d.upcoming.read
	for ; int64(count) < min(limit, readAhead); count++ {
		err = d.Stream.Next(next)
		if err != nil {
			break
		}
		r, origin := &u.requests[count], &d.Plan.Origins[next.Origin]
		item := next.Content
		if next.Name != nil {
			item = next.Name
		}
		r.Name = content.AppendName(r.Name[:0], origin.Prefix, item, next.Chunk)
		r.Time = next.Time
		r.Size = uint32(next.Size)
		u.routers[count] = d.Plan.Consumers[next.Consumer]
		r.Hint = uint32(next.MovedTo)
		u.origins[count] = &d.Plan.Origins[next.Source()]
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
	s := d.addPending(r)
	s.Size = cmp.Or(int(r.Size), d.Plan.Payload)
	s.Tracked = u.tracked[at]
	s.OriginHops = d.Plan.OriginHops(u.routers[at], u.origins[at])
	if d.counting {
		s.BytesPerHop = d.bytesPerHop(len(r.Name), s.Size, r.Hint)
	}
	d.net.Request(u.routers[at], r)
}

// addPending gives a request its ID and its time on the clock.
func (d *driver) addPending(r *control.Request) *pendingRequest {
	if last := len(d.freeIDs) - 1; last >= 0 {
		r.ID = d.freeIDs[last]
		d.freeIDs = d.freeIDs[:last]
	} else {
		r.ID = uint32(len(d.pending))
		d.pending = append(d.pending, pendingRequest{})
	}
	d.latest = r.Time
	if d.Mode.Paced() {
		r.Due = d.epoch + d.toClock(r.Time)
	}
	s := &d.pending[r.ID]
	s.due = r.Time
	return s
}

// bytesPerHop is what a request and its answer put on each link, with the Data at its object's whole size.
func (d *driver) bytesPerHop(nameSize, objectSize int, hint uint32) int {
	carried := min(objectSize, content.MaxPayload)
	frames := packet.ExchangeSize(nameSize, carried, control.InterestLifetime(d.Plan.Timeout), d.Plan.Lifetime > 0)
	if hint != 0 {
		frames += packet.HintSize
	}
	return frames + objectSize - carried
}
