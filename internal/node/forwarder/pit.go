package forwarder

import (
	"time"

	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// These limit the memory that an Interest flood can take to about 12 MB.
const (
	maxInRecords         = 1 << 16
	maxInRecordsPerEntry = 1 << 13
	maxLifetime          = 10 * time.Minute
)

const noInRecord = -1

// inRecord is one downstream requester of a pending Interest. Unlike NFD's, it is identified by face and PIT token,
// since many consumers share one face.
type inRecord struct {
	token packet.Token
	face  Face
	nonce uint32
	next  int32 // the slot of the entry's next in-record, or noInRecord
	hops  uint16
}

func (record *inRecord) set(face Face, p *packet.Packet) {
	record.token = p.Token
	record.face = face
	record.nonce = p.Nonce
	record.hops = p.Hops
	record.next = noInRecord
}

// outRecord describes the Interest that was last sent upstream for an entry.
type outRecord struct {
	fields        strategy.Fields
	suppressUntil time.Duration // until then, later Interests for the name are aggregated and not forwarded
	face          Face
	nonce         uint32
	hopLimit      uint8 // if it had one
}

// pitEntry is a pending Interest. Its slot and generation make up the PIT token that goes upstream.
type pitEntry struct {
	first         inRecord // of the Interest that was last forwarded; it heads the list of in-records
	out           outRecord
	route         strategy.Route
	key           uint64 // of the name
	expires       time.Duration
	slot          int32
	generation    uint32
	last          int32 // the slot of the last in-record, if there are several
	inRecordCount int32
	variant       uint16 // see variantOf; the entry is indexed by key + variant
	nameSize      uint16
	nacks         uint16 // received from upstream
	leg           strategy.Leg
	flags         packet.Flags
	localOnly     bool // the Interest's scope or HopLimit lets it go only to a local application
	canBePrefix   bool
	used          bool
}

// pit is the Pending Interest Table. Data finds its entry by PIT token, and an Interest by name.
type pit struct {
	entries pool[pitEntry]
	// One entry is found by its slot here, and not through index. There is usually no other, so this saves hashing.
	unindexed    int32
	hasUnindexed bool
	inRecords    pool[inRecord] // all but each entry's first
	index        keymap.Map
}

// variantOf packs an Interest's leg, selectors and hint. Interests for one name are aggregated only if it is equal.
// Two that go opposite ways would otherwise wait for each other. Only a hint's low bits fit; if two hints share those,
// a retransmission ends the wait.
func variantOf(p *packet.Packet) uint16 {
	variant := uint16(p.Hint)<<10 | uint16(p.Leg)<<2
	if p.CanBePrefix {
		variant |= 1
	}
	if p.MustBeFresh {
		variant |= 2
	}
	return variant
}

// find returns the entry that the Interest p would be aggregated into, or nil.
func (t *pit) find(p *packet.Packet) *pitEntry {
	key, variant := p.Key, variantOf(p)
	if t.hasUnindexed {
		if e := &t.entries.items[t.unindexed]; e.key == key && e.variant == variant {
			return e
		}
	}
	if slot, ok := t.index.Get(key + uint64(variant)); ok && t.entries.items[slot].key == key {
		return &t.entries.items[slot]
	}
	return nil
}

func (t *pit) byToken(token *packet.Token) *pitEntry {
	if slot, generation, ok := token.Slot(len(t.entries.items)); ok {
		if e := &t.entries.items[slot]; e.used && e.generation == generation {
			return e
		}
	}
	return nil
}

func expiry(p *packet.Packet, now time.Duration) time.Duration {
	return now + min(p.Period, maxLifetime)
}

// add makes an entry for an Interest from face. It invalidates pointers to other entries.
func (t *pit) add(face Face, p *packet.Packet, now time.Duration) *pitEntry {
	slot := t.entries.take()
	e := &t.entries.items[slot]
	e.slot = slot
	e.used = true
	e.inRecordCount = 1
	e.expires = expiry(p, now)
	e.nacks = 0
	e.first.set(face, p)
	e.generation++
	e.key = p.Key
	e.nameSize = p.NameSize()
	e.canBePrefix = p.CanBePrefix
	e.leg = strategy.Leg(p.Leg)
	e.flags = p.Flags & (packet.Traced | packet.Foreign)
	e.variant = variantOf(p)
	switch {
	case e.leg == strategy.Private: // never aggregated, so only its token finds it
	case !t.hasUnindexed:
		t.unindexed = slot
		t.hasUnindexed = true
	default:
		t.index.Put(e.key+uint64(e.variant), slot)
	}
	return e
}

// hasRoom reports whether one more in-record fits in e or, if e is nil, in a new entry.
func (t *pit) hasRoom(e *pitEntry) bool {
	return t.entries.inUse+t.inRecords.inUse < maxInRecords && (e == nil || e.inRecordCount < maxInRecordsPerEntry)
}

func (t *pit) addInRecord(e *pitEntry, face Face, p *packet.Packet) *inRecord {
	slot := t.inRecords.take()
	record := &t.inRecords.items[slot]
	record.set(face, p)
	if e.first.next == noInRecord {
		e.first.next = slot
	} else {
		t.inRecords.items[e.last].next = slot
	}
	e.last = slot
	e.inRecordCount++
	return record
}

// next returns the next in-record of the same entry, or nil.
func (t *pit) next(record *inRecord) *inRecord {
	if record.next == noInRecord {
		return nil
	}
	return &t.inRecords.items[record.next]
}

// hasAggregatedConsumer reports whether an in-record of e, other than the first, is from a consumer on this router.
func (t *pit) hasAggregatedConsumer(e *pitEntry) bool {
	record := t.next(&e.first)
	for record != nil && record.hops > 0 {
		record = t.next(record)
	}
	return record != nil
}

// promote makes record the first in-record, because its Interest is about to be forwarded.
// The strategy must see the Data with the face and hops of the Interest whose fields went upstream.
func (e *pitEntry) promote(record *inRecord) {
	first := &e.first
	*first, *record = *record, *first
	first.next, record.next = record.next, first.next
}

func (t *pit) remove(e *pitEntry) {
	for at := e.first.next; at != noInRecord; at = t.inRecords.items[at].next {
		t.inRecords.put(at)
	}
	if t.hasUnindexed && t.unindexed == e.slot {
		t.hasUnindexed = false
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

// satisfiedBy reports whether the Data p is what e asked for.
func (e *pitEntry) satisfiedBy(p *packet.Packet) bool {
	return e.key == p.Key || e.isPrefixOf(p)
}

func (e *pitEntry) isPrefixOf(p *packet.Packet) bool {
	return e.canBePrefix && p.NameSize() > e.nameSize && p.Name()[:e.nameSize].Key() == e.key
}
