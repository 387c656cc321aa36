package forwarder

import (
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/container/cpucache"
	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/store"
)

// item is an entry of the content store.
type item struct {
	packet.Body
	staleAt time.Duration // the end of its FreshnessPeriod, for MustBeFresh
	// prefixKey is the shorter name by which a CanBePrefix Interest fetched the item, or 0.
	// Only that prefix finds it again, so the store needs no name tree.
	prefixKey uint64
	successor cpucache.Hint // the slot that was emptied after this one, last time
	used      bool
}

// contentStore holds Data in slots. It grows as it fills, and keeps each slot's buffer for the next item.
type contentStore struct {
	pool[item]
	capacity int
	// The next victim has long been unused, so it is not in the CPU cache. Most policies evict the slots in much
	// the same order each time round, so it can be guessed, and prefetched while an Interest is upstream.
	likelyVictim cpucache.Hint
	lastEmptied  int32
	// These are set where the store's size is in bytes. Its capacity then counts items of meanSize.
	bytes, filled int64
	meanSize      uint32
	index         keymap.Map
	prefixes      keymap.Map
	policy        store.Policy
	anticipator   store.Anticipator // the policy, if it is one
}

func newContentStore(config *Config, policy *store.Definition) contentStore {
	plan := &config.Plan
	s := contentStore{capacity: plan.Capacity, bytes: plan.Bytes, meanSize: config.MeanSize}
	s.policy = policy.New(store.Setup{
		Capacity: plan.Capacity,
		Bytes:    plan.Bytes,
		Future:   config.Future,
		Random:   Stream(config.Seed, "policy", plan.ID),
	})
	s.anticipator, _ = s.policy.(store.Anticipator)
	return s
}

// room is how many more items of this size fit.
func (s *contentStore) room(size uint32) int {
	if s.bytes == 0 {
		return s.capacity - s.index.Len()
	}
	return int(min((s.bytes-s.filled)/int64(max(1, size)), math.MaxInt32))
}

func (it *item) expired(clock time.Duration) bool { return it.Expires != 0 && clock >= it.Expires }

// outgrown reports whether a content now has more bytes than a store of bytes has made room for.
func (s *contentStore) outgrown(it *item, size uint32) bool { return s.bytes > 0 && size > it.Size }

// match finds the slot of an item that answers the Interest p.
func (s *contentStore) match(p *packet.Packet, now time.Duration) (slot int32, ok bool) {
	slot, ok = s.index.Get(p.Key)
	if !ok && p.CanBePrefix {
		slot, ok = s.prefixes.Get(p.Key)
	}
	if !ok {
		return 0, false
	}
	it := &s.items[slot]
	return slot, it.Name().HasPrefix(p.Name()) && (!p.MustBeFresh || now < it.staleAt)
}

// victim is the slot that a full store gives up for a new item.
func (s *contentStore) victim(incoming store.Item) (slot int32) {
	if s.anticipator != nil {
		slot = int32(s.anticipator.VictimFor(incoming))
	} else {
		slot = int32(s.policy.Victim())
	}
	// A policy may assume that a full store has no empty slot. A store of bytes can have some, so skip them.
	for s.bytes > 0 && (int(slot) >= len(s.items) || !s.items[slot].used) {
		slot = (slot + 1) % int32(len(s.items))
	}
	return slot
}

// insert takes a slot for an item. There must be room, and its key must not be in the store.
func (s *contentStore) insert(incoming store.Item) (slot int32) {
	slot = s.take()
	it := &s.items[slot]
	it.used = true
	it.Size = uint32(incoming.Size)
	s.filled += int64(incoming.Size)
	s.index.Insert(uint64(incoming.Key), slot)
	s.policy.Inserted(store.Slot(slot), incoming)
	return slot
}

// fill copies data into a slot. interestKey is the key of the Interest that fetched it.
func (s *contentStore) fill(slot int32, data *packet.Body, interestKey uint64, now time.Duration) {
	it := &s.items[slot]
	size := it.Size
	it.CopyFrom(data)
	if s.bytes > 0 {
		it.Size = size // a trace may give one content several sizes, and room was made for this one
	}
	s.filled += int64(it.Size) - int64(size)
	it.staleAt = now + data.Period
	if interestKey != data.Key {
		s.forgetPrefix(slot)
		it.prefixKey = interestKey
		s.prefixes.Put(interestKey, slot)
	}
}

// remove empties a slot. Its bytes stay readable until the next insert.
func (s *contentStore) remove(slot int32) {
	it := &s.items[slot]
	s.likelyVictim = it.successor
	s.items[s.lastEmptied].successor = cpucache.HintAt(it, it.Wire)
	s.lastEmptied = slot
	it.used = false
	s.filled -= int64(it.Size)
	s.index.Delete(it.Key)
	if it.prefixKey != 0 {
		s.forgetPrefix(slot)
	}
	s.policy.Removed(store.Slot(slot))
	s.put(slot)
}

func (s *contentStore) forgetPrefix(slot int32) {
	it := &s.items[slot]
	if it.prefixKey == 0 {
		return
	}
	if holder, ok := s.prefixes.Get(it.prefixKey); ok && holder == slot {
		s.prefixes.Delete(it.prefixKey)
	}
	it.prefixKey = 0
}
