package forwarder

import (
	"time"

	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// These bound what a flood of Interests can take: about 12 MB.
const (
	mostWaiters      = 1 << 16
	mostWaitersAName = 1 << 13
	longestLifetime  = 10 * time.Minute
)

const noWaiter = -1

// waiter is one requester of a pending Interest.
type waiter struct {
	token packet.Token
	face  Face
	nonce uint32
	next  int32
	hops  uint16
}

func (w *waiter) set(face Face, p *packet.Packet) {
	w.token, w.face, w.nonce, w.hops, w.next = p.Token, face, p.Nonce, p.Hops, noWaiter
}

// entry is a pending Interest. Its slot and generation are the PIT token that goes upstream.
type entry struct {
	asker       waiter // the first, whose Interest last went upstream
	asked       strategy.Fields
	route       strategy.Route
	key         uint64 // of the name
	expires     time.Duration
	resendAt    time.Duration // from then on, an Interest that joins goes upstream too
	slot        int32
	generation  uint32
	last        int32 // of the further waiters
	waiting     int32
	upstream    Face
	nonce       uint32 // the last one sent
	variant     uint16 // its key in the index, less key
	nameSize    uint16
	refusals    uint16
	leg         strategy.Leg
	flags       packet.Flags
	hopLimit    uint8 // of the last one sent, if it had one
	confined    bool  // the last one sent may cross no link
	canBePrefix bool
	used        bool
}

type pit struct {
	entries pool[entry]
	// Of the entries that another Interest may join, one is kept out of the index: mostly there is no other.
	apart    int32
	hasApart bool
	waiters  pool[waiter] // those beyond each entry's asker
	index    keymap.Map
}

// variantOf is equal for the Interests of one name that one Data can answer together.
func variantOf(p *packet.Packet) uint16 {
	variant := uint16(p.Leg) << 2
	if p.CanBePrefix {
		variant |= 1
	}
	if p.MustBeFresh {
		variant |= 2
	}
	return variant
}

// joinable finds the entry that an Interest would join.
func (t *pit) joinable(p *packet.Packet) *entry {
	key, variant := p.Key, variantOf(p)
	if t.hasApart {
		if e := &t.entries.items[t.apart]; e.key == key && e.variant == variant {
			return e
		}
	}
	if slot, ok := t.index.Get(key + uint64(variant)); ok && t.entries.items[slot].key == key {
		return &t.entries.items[slot]
	}
	return nil
}

func (t *pit) byToken(token *packet.Token) *entry {
	if slot, generation, ok := token.Slot(len(t.entries.items)); ok {
		if e := &t.entries.items[slot]; e.used && e.generation == generation {
			return e
		}
	}
	return nil
}

func expiry(p *packet.Packet, now time.Duration) time.Duration {
	return now + min(p.Period, longestLifetime)
}

// add makes an entry for an Interest from face. Pointers to other entries do not survive it.
func (t *pit) add(face Face, p *packet.Packet, now time.Duration) *entry {
	slot := t.entries.take()
	e := &t.entries.items[slot]
	e.slot, e.used, e.waiting, e.expires, e.refusals = slot, true, 1, expiry(p, now), 0
	e.asker.set(face, p)
	e.generation++
	e.key, e.nameSize, e.canBePrefix = p.Key, p.NameSize(), p.CanBePrefix
	e.leg, e.flags = strategy.Leg(p.Leg), p.Flags&(packet.Traced|packet.Foreign)
	switch e.variant = variantOf(p); {
	case e.leg == strategy.Private:
	case !t.hasApart:
		t.apart, t.hasApart = slot, true
	default:
		t.index.Put(e.key+uint64(e.variant), slot)
	}
	return e
}

func (t *pit) hasRoom(e *entry) bool {
	return t.entries.inUse+t.waiters.inUse < mostWaiters && (e == nil || e.waiting < mostWaitersAName)
}

func (t *pit) addWaiter(e *entry, face Face, p *packet.Packet) *waiter {
	slot := t.waiters.take()
	w := &t.waiters.items[slot]
	if w.set(face, p); e.asker.next == noWaiter {
		e.asker.next = slot
	} else {
		t.waiters.items[e.last].next = slot
	}
	e.last = slot
	e.waiting++
	return w
}

// after returns the next waiter of the same entry, or nil.
func (t *pit) after(w *waiter) *waiter {
	if w.next == noWaiter {
		return nil
	}
	return &t.waiters.items[w.next]
}

// consumerJoined reports whether a further waiter of e is on this very router.
func (t *pit) consumerJoined(e *entry) bool {
	w := t.after(&e.asker)
	for w != nil && w.hops > 0 {
		w = t.after(w)
	}
	return w != nil
}

// promote makes w the asker. The answer must be shown to the strategy with the face
// and hops of the Interest whose fields went upstream.
func (e *entry) promote(w *waiter) {
	first := &e.asker
	*first, *w = *w, *first
	first.next, w.next = w.next, first.next
}

func (t *pit) remove(e *entry) {
	for at := e.asker.next; at != noWaiter; at = t.waiters.items[at].next {
		t.waiters.put(at)
	}
	if t.hasApart && t.apart == e.slot {
		t.hasApart = false
	} else if e.leg != strategy.Private {
		t.index.Delete(e.key + uint64(e.variant))
	}
	e.used = false
	t.entries.put(e.slot)
}

func (t *pit) expire(now time.Duration) (count uint64) {
	for i := range t.entries.items {
		if e := &t.entries.items[i]; e.used && e.expires <= now {
			t.remove(e)
			count++
		}
	}
	return count
}

// answeredBy reports whether the Data p is what e asked for.
func (e *entry) answeredBy(p *packet.Packet) bool {
	return e.key == p.Key || e.isPrefixOf(p)
}

func (e *entry) isPrefixOf(p *packet.Packet) bool {
	return e.canBePrefix && p.NameSize() > e.nameSize && p.Name()[:e.nameSize].Key() == e.key
}
