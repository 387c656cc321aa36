package forwarder

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// sentInterest is the out-record of one face. What all of an entry's have in common is in its outRecord.
type sentInterest struct {
	expires  time.Duration
	face     Face
	nonce    uint32
	nacked   bool
	reason   packet.Reason
	isDetour bool // the strategy sent it off the route, and nowhere else
}

// upstreams holds the out-records of a PIT entry. They lie beside the PIT, whose entries so stay small.
type upstreams struct {
	generation  uint32 // of the entry
	records     []sentInterest
	lastSent    time.Duration
	suppression time.Duration
}

func (o *fanOut) upstreamsOf(e *pitEntry) *upstreams {
	for int(e.slot) >= len(o.upstreams) {
		o.upstreams = append(o.upstreams, upstreams{})
	}
	u := &o.upstreams[e.slot]
	if u.generation != e.generation {
		*u = upstreams{generation: e.generation, records: u.records[:0], suppression: firstRetxSuppression}
	}
	return u
}

func (u *upstreams) find(face Face) *sentInterest {
	for i := range u.records {
		if u.records[i].face == face {
			return &u.records[i]
		}
	}
	return nil
}

func (u *upstreams) add(now time.Duration, sent sentInterest) {
	u.lastSent = now
	if record := u.find(sent.face); record != nil {
		*record = sent
	} else {
		u.records = append(u.records, sent)
	}
}

// awaitsAnswer reports whether a face may still answer.
func (u *upstreams) awaitsAnswer(now time.Duration) bool {
	for _, record := range u.records {
		if !record.nacked && record.expires > now {
			return true
		}
	}
	return false
}

// reason returns the least severe of the Nacks' reasons, and a face that gave Duplicate, or NoFace.
// Duplicate says only that another copy was quicker, so any other reason goes before it.
func (u *upstreams) reason() (reason packet.Reason, duplicate Face) {
	reason, duplicate = packet.Duplicate, strategy.NoFace
	for _, record := range u.records {
		switch {
		case !record.nacked:
		case record.reason == packet.Duplicate:
			duplicate = record.face
		case reason == packet.Duplicate || record.reason < reason:
			reason = record.reason
		}
	}
	return reason, duplicate
}

// sentOn reports whether the latest Interest that e sent on face had this nonce.
func (f *Forwarder) sentOn(e *pitEntry, face Face, nonce uint32) bool {
	if f.fanOut != nil {
		if record := f.fanOut.upstreamsOf(e).find(face); record != nil {
			return record.nonce == nonce && !record.nacked
		}
	}
	return e.out.face == face && e.out.nonce == nonce
}

// recordNack notes the Nack p in its out-record. As in NFD, the entry fails only once no face may still answer.
// Then the result is false, and p has the reason to pass on. The end of a detour is the strategy's to handle at once.
func (f *Forwarder) recordNack(e *pitEntry, face Face, p *packet.Packet) (pending bool) {
	f.fanOut.ways = f.fanOut.ways[:0]
	e.route = f.chooseRoute(f.fib.entryOf(p), p.Key, e.first.face)
	u := f.fanOut.upstreamsOf(e)
	record := u.find(face)
	if record == nil {
		return false
	}
	record.nacked = true
	record.reason = p.Reason
	if record.isDetour {
		return false
	}
	if u.awaitsAnswer(f.now) {
		return true
	}
	if route, found := f.routeBy(p, face); found && f.config.Forwarding != Shortest {
		e.route = route // so the strategy sees that its route has refused
	}
	reason, duplicate := u.reason()
	u.records = u.records[:0]
	if duplicate != strategy.NoFace && f.resendForAnother(e, duplicate, p) {
		return true
	}
	p.Reason = reason
	return false
}

// resendForAnother sends the Interest again with the nonce of one that joined it. That one was no duplicate,
// and would otherwise have to wait for its timeout. It reports false if all have been tried.
func (f *Forwarder) resendForAnother(e *pitEntry, face Face, p *packet.Packet) bool {
	record := f.pit.next(&e.first)
	for skipped := uint16(0); record != nil && skipped < e.nacks; skipped++ {
		record = f.pit.next(record)
	}
	if record == nil || !f.canForward(e, face) {
		return false
	}
	e.nacks++
	p.SetNonce(record.nonce)
	in := f.viewInterest(p, e.first.face, e.route)
	if f.forward(e, in, p, strategy.Next{Face: face}) == face {
		f.fanOut.upstreamsOf(e).add(f.now, sentInterest{face: face, nonce: p.Nonce, expires: expiry(p, f.now)})
		f.send(face, p)
	}
	return true
}
