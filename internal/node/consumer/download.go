package consumer

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/packet"
)

// checkPeriod is how often a download looks for lost segments. Its timer skips the checks that would find none.
const checkPeriod = 10 * time.Millisecond

// fetch is a request with a Transfer. It is one download or, for a video, one after another.
type fetch struct {
	*Consumers
	router   Router
	transfer control.Transfer
	id       uint32
	hint     uint32
	began    time.Duration
	lateness time.Duration
	traced   bool // its first segment is
}

func (c *Consumers) startFetch(router Router, request *control.Request) {
	f := &fetch{
		Consumers: c,
		router:    router,
		transfer:  *request.Transfer,
		id:        request.ID,
		hint:      request.Hint,
		began:     c.now,
		lateness:  c.lag(request),
		traced:    request.Traced,
	}
	name := append(packet.Name(nil), request.Name...)
	if f.transfer.IsVideo() {
		newPlayer(f, name).fetchChunk()
	} else {
		f.download(object{name: name, size: request.Size}, f.end)
	}
}

func (f *fetch) end(whole bool) {
	e := f.report(control.Done, f.id)
	e.Time = f.now - f.began
	e.Lag = f.lateness
	if !whole {
		e.Outcome = control.Failed
	}
}

// object is what one download fetches: size bytes, in the segments of name from first on.
type object struct {
	name        packet.Name
	first, size uint32
}

// download fetches the segments of one object, as ndnget does.
type download struct {
	*fetch
	object
	window  window
	rtt     rttEstimator
	check   timer
	started time.Duration
	ended   func(whole bool)

	sent, lost     int32  // lists: the segments in flight, and those that await their retransmission
	inFlight       int    // the length of sent
	segments, next uint32 // next is the first that has not been asked for
	missing        uint32 // segments
	// recovery is the last segment that was sent before the window last shrank. Losses up to it are the same event.
	recovery uint32
	// silentSince is when a segment last arrived, or the timeout was last backed off.
	silentSince time.Duration
}

func (f *fetch) download(o object, ended func(whole bool)) {
	d := &download{
		fetch:    f,
		object:   o,
		window:   newWindow(&f.transfer),
		rtt:      rttEstimator{rto: initialRTO},
		started:  f.now,
		ended:    ended,
		sent:     f.pending.newList(),
		lost:     f.pending.newList(),
		segments: f.transfer.Segments(o.size),
	}
	d.missing = d.segments
	d.check = timer{at: never, ring: d.findLosses}
	d.fillWindow(d.now)
}

// fillWindow sends Interests while there is room, those for lost segments first. They leave at due.
func (d *download) fillWindow(due time.Duration) {
	for d.inFlight < d.window.size() {
		slot := d.pending.first(d.lost)
		switch {
		case slot != d.lost:
			d.pending.unlink(slot)
			d.pending.slots[slot].retransmissions++
		case d.next < d.segments:
			slot = d.addSegment()
		default:
			return
		}
		in := &d.pending.slots[slot]
		in.due = due
		in.deadline = d.now + d.timeout(in)
		in.lost = false
		d.pending.push(d.sent, slot)
		d.inFlight++
		d.checkAfter(in.deadline)
		d.router.Queue(in)
	}
}

func (d *download) addSegment() (slot int32) {
	slot = d.pending.take()
	in := &d.pending.slots[slot]
	in.name = packet.AppendUint(append(in.name[:0], d.name...), packet.Segment, uint64(d.first+d.next))
	in.key = in.name.Key()
	in.size = d.transfer.SegmentSize(d.size, d.next)
	in.traced = d.traced && d.first+d.next == 0
	in.router = d.router
	in.id = d.id
	in.hint = d.hint
	in.started = d.now
	in.lag = 0
	in.download = d
	in.number = d.next
	d.next++
	return slot
}

// timeout is how long an Interest is waited for. A fixed window estimates no round trip.
func (d *download) timeout(in *Interest) time.Duration {
	timeout := d.setup.Timeout
	if d.transfer.Congestion != control.Fixed {
		timeout = min(timeout, d.rtt.rto)
	}
	if in.retransmissions == 0 {
		return timeout
	}
	// On an exact clock, downloads that overflowed a queue together would do so again at every retry.
	// So this varies by a quarter either way, with a hash in place of a random number.
	hash := (in.key ^ uint64(d.started) + uint64(in.retransmissions)) * 0x9e3779b97f4a7c15
	return time.Duration(float64(timeout) * (0.75 + 0.5*float64(hash)/(1<<64)))
}

// checkAfter sets the timer for the first check after a deadline.
func (d *download) checkAfter(deadline time.Duration) {
	if deadline < d.check.at {
		d.timers.setBy(&d.check, deadline+checkPeriod-(deadline-d.started)%checkPeriod)
	}
}

func (d *download) receive(slot int32, data *packet.Packet) {
	in := &d.pending.slots[slot]
	if !in.lost {
		d.inFlight--
	}
	d.window.grow(d.now, d.rtt.smoothed)
	if in.retransmissions == 0 { // otherwise nobody knows which Interest this answers
		d.rtt.add(d.now-in.started, d.inFlight)
	}
	d.silentSince = d.now
	d.finish(slot, control.Segment, data)
	d.missing--
	if d.missing == 0 {
		d.stop()
		return
	}
	// As on links, the time that a process takes to wake must not add up, here over the round trips.
	due := d.now
	if data.Due > 0 {
		due = min(due, data.Due)
	}
	d.fillWindow(due)
}

// findLosses takes the segments whose time is up out of flight, and fails the download if one has no retries left.
func (d *download) findLosses() {
	var congested, silent bool
	earliest := never
	for slot := d.pending.first(d.sent); slot != d.sent; {
		in := &d.pending.slots[slot]
		slot = in.later
		if in.deadline >= d.now {
			earliest = min(earliest, in.deadline)
			continue
		}
		if int(in.retransmissions) >= d.setup.Retries {
			d.stop()
			return
		}
		congested = congested || in.number > d.recovery
		silent = silent || in.retransmissions > 0 && in.due >= d.silentSince
		in.lost = true
		d.pending.unlink(in.slot)
		d.pending.push(d.lost, in.slot)
		d.inFlight--
	}
	switch {
	case congested:
		d.recovery = d.next - 1
		d.window.shrink(d.now)
		d.rtt.backOff(maxRTO)
	case silent:
		// ndnget would keep its pace, and use up its retries in an outage that a single request outlasts.
		d.rtt.backOff(initialRTO)
		d.silentSince = d.now
	}
	d.checkAfter(earliest)
	d.fillWindow(d.now)
}

// stop ends the download. The segments that are still pending fail.
func (d *download) stop() {
	d.check.at = never
	for _, list := range [...]int32{d.sent, d.lost} {
		for d.pending.first(list) != list {
			d.finish(d.pending.first(list), control.Segment, nil)
		}
		d.pending.release(list)
	}
	e := d.report(control.Downloaded, d.id)
	e.Time = d.now - d.started
	e.Size = d.size
	if d.missing > 0 {
		e.Outcome = control.Failed
	}
	if d.next < d.segments {
		e.Missing = d.size - d.next*d.transfer.Segment
		e.NameSize = uint16(len(packet.AppendUint(d.name, packet.Segment, uint64(d.first+d.next))))
	}
	d.ended(d.missing == 0)
}
