package consumer

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/packet"
)

// Interest is one that awaits its Data. Its slot and generation make up its PIT token.
type Interest struct {
	name     packet.Name
	key      uint64
	router   Router
	time     time.Duration // experiment time
	due      time.Duration // when it leaves, on a paced host
	started  time.Duration // when it was first sent
	deadline time.Duration
	lag      time.Duration
	id       uint32 // of its request
	size     uint32
	hint     uint32

	download *download // nil unless it is for a segment
	number   uint32    // of the segment, in its download
	lost     bool      // it awaits its retransmission

	slot            int32
	generation      uint32
	earlier, later  int32 // its neighbours in its list
	retransmissions uint8
	corrupt         uint8
	traced          bool
}

// Encode makes p this Interest.
func (in *Interest) Encode(p *packet.Packet, nonce uint32, lifetime time.Duration) {
	p.SetInterest(in.name, in.key, nonce, lifetime)
	p.Kind = packet.Interest
	p.Size = in.size
	p.AsksNoCache = false
	p.Token.SetSlot(in.slot, in.generation)
	p.Header = packet.Header{}
	p.Time = in.time
	p.Due = in.due
	p.Hint = in.hint
	if in.traced {
		p.Flags = packet.Traced
	}
}

// table holds the pending Interests, in circular lists. A list is named by the slot of its sentinel.
type table struct {
	slots []Interest
	free  []int32
}

// take returns a free slot. It invalidates pointers to the others.
func (t *table) take() int32 {
	last := len(t.free) - 1
	if last < 0 {
		t.slots = append(t.slots, Interest{slot: int32(len(t.slots))})
		return int32(len(t.slots) - 1)
	}
	slot := t.free[last]
	t.free = t.free[:last]
	return slot
}

// release takes a slot out of its list, and frees it. Late answers then find another generation.
func (t *table) release(slot int32) {
	t.unlink(slot)
	in := &t.slots[slot]
	in.generation++
	in.retransmissions = 0
	in.corrupt = 0
	in.download = nil
	t.free = append(t.free, slot)
}

func (t *table) newList() (list int32) {
	list = t.take()
	sentinel := &t.slots[list]
	sentinel.earlier = list
	sentinel.later = list
	sentinel.deadline = never
	return list
}

// first returns list itself if that is empty.
func (t *table) first(list int32) int32 { return t.slots[list].later }

func (t *table) push(list, slot int32) {
	sentinel, in := &t.slots[list], &t.slots[slot]
	in.earlier = sentinel.earlier
	in.later = list
	t.slots[in.earlier].later = slot
	sentinel.earlier = slot
}

func (t *table) unlink(slot int32) {
	in := &t.slots[slot]
	t.slots[in.earlier].later = in.later
	t.slots[in.later].earlier = in.earlier
}
