package replay

import (
	"cmp"
	"context"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/tally"
)

// object is a request for a whole object or a video.
//
// In a paced replay the router's consumer fetches it. In any other, links take no time and a window has nothing to
// adapt to, so the driver sends each segment as a request. That keeps lockstep to one packet at a time.
type object struct {
	router  int
	origin  *plan.Origin
	hint    uint32
	tracked bool

	// These are for the driver's own segments.
	sentByDriver bool
	started      time.Duration
	open         int           // the segments that are outstanding, and 1 while more will follow
	end          control.Event // its Downloaded
}

// sendObject sends one of the upcoming requests, with the plan's Transfer.
func (d *driver) sendObject(ctx context.Context, at int) error {
	u := &d.upcoming
	r := u.requests[at]
	r.Size = cmp.Or(r.Size, uint32(d.Plan.Payload))
	o := &object{router: u.routers[at], origin: u.origins[at], hint: r.Hint, tracked: u.tracked[at]}
	if !d.Mode.Paced() {
		return d.sendSegments(ctx, o, r)
	}
	r.Transfer = new(*d.Plan.Transfer)
	if v := &r.Transfer.Video; v.Watch > 0 {
		stay := min(float64(v.Length), d.viewers.ExpFloat64()*float64(v.Watch))
		v.Watch = max(1, time.Duration(stay))
	} else {
		v.Watch = v.Length
	}
	d.addPending(&r).object = o
	d.net.Request(o.router, &r)
	return nil
}

func (d *driver) sendSegments(ctx context.Context, o *object, whole control.Request) error {
	t := d.Plan.Transfer
	o.sentByDriver = true
	o.started = d.net.Now()
	o.open = 1
	o.end = control.Event{Kind: control.Downloaded, Size: whole.Size}
	r := control.Request{Time: whole.Time, Hint: whole.Hint}
	for number := range t.Segments(whole.Size) {
		if err := d.awaitOutstanding(ctx, d.Mode.Window-1, d.Mode.Lockstep); err != nil {
			return err
		}
		r.Name = packet.AppendUint(append(r.Name[:0], whole.Name...), packet.Segment, uint64(number))
		if o.end.Outcome == control.Failed {
			o.end.Missing = whole.Size - number*t.Segment
			o.end.NameSize = uint16(len(r.Name))
			break
		}
		r.Size = t.SegmentSize(whole.Size, number)
		s := d.addPending(&r)
		s.object = o
		s.Request = d.describeSegment(o, len(r.Name), r.Size)
		o.open++
		d.net.Request(o.router, &r)
	}
	d.closeSegment(o)
	return nil
}

// describeSegment goes by the routes of the moment, since they may change during a download.
func (d *driver) describeSegment(o *object, nameSize int, size uint32) tally.Request {
	return tally.Request{
		Size:        int(size),
		OriginHops:  d.Plan.OriginHops(o.router, o.origin),
		BytesPerHop: d.bytesPerHop(nameSize, int(size), o.hint),
		Tracked:     o.tracked,
	}
}

// closeSegment ends the object with the last of the driver's segments.
func (d *driver) closeSegment(o *object) {
	o.open--
	if o.open > 0 {
		return
	}
	o.end.Time = d.net.Now() - o.started
	d.countTransfer(&o.end, o)
	d.advance()
}

// handleTransfer takes an event of a request for an object.
func (d *driver) handleTransfer(e *control.Event, s *pendingRequest) {
	o := s.object
	switch {
	case e.Kind != control.Done:
		d.countTransfer(e, o)
	case o.sentByDriver:
		d.freeIDs = append(d.freeIDs, e.ID)
		if d.counting {
			d.tally.Add(e, &s.Request)
		}
		if e.Outcome == control.Failed {
			o.end.Outcome = control.Failed
		}
		d.closeSegment(o)
	default:
		d.freeIDs = append(d.freeIDs, e.ID)
		d.advance()
		if !d.counting {
			return
		}
		d.pace.addSent(d.toClock(s.due-d.countingSince), e)
		if d.Plan.Transfer.IsVideo() {
			d.tally.Video.Add(e)
		}
	}
}

func (d *driver) countTransfer(e *control.Event, o *object) {
	switch {
	case !d.counting:
	case e.Kind == control.Segment:
		segment := d.describeSegment(o, int(e.NameSize), e.Size)
		d.tally.Add(e, &segment)
		d.pace.Late.Add(e.Late)
	case e.Kind == control.Downloaded:
		d.tally.Downloads.Add(e)
		// What a failed download never asked for fails too, so that every strategy meets the same requests.
		t := d.Plan.Transfer
		for number := range t.Segments(e.Missing) {
			segment := d.describeSegment(o, int(e.NameSize), t.SegmentSize(e.Missing, number))
			d.tally.Add(&control.Event{Outcome: control.Failed}, &segment)
		}
	default:
		d.tally.Video.Add(e)
	}
}

// awaitTransfers waits for the paced downloads that outlast the last request, and makes the changes due meanwhile.
func (d *driver) awaitTransfers(ctx context.Context) error {
	for d.outstanding() > 0 {
		until := host.Never
		if len(d.Changes) > 0 {
			until = d.epoch + d.toClock(d.countingSince+d.Changes[0].At)
		}
		var err error
		if d.net.Now() < until {
			err = d.awaitEvents(ctx, until)
		} else {
			err = d.applyNextChange(ctx)
		}
		if err != nil {
			return err
		}
	}
	d.latest = max(d.latest, time.Duration(min(float64(d.net.Now()-d.epoch)*d.Plan.Speed, float64(host.Never/2))))
	return nil
}
