// Package keymap maps 64-bit name hashes to slots. A router does several look-ups, insertions and
// deletions for each packet, and the built-in map, which hashes the key again, would be most of that cost.
package keymap

import (
	"math/bits"

	"github.com/cachenet/cachenet/internal/container/cpucache"
)

const (
	groupSize = 7
	// A map doubles when its groups hold usualLoad keys on average. With fewer than smallGroups, it does so
	// at smallLoad, since there a full group costs more than the memory.
	usualLoad   = 5
	smallLoad   = 3
	smallGroups = 64

	spread = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio: spreads keys that are not hashes

	lowBits, highBits = 0x0001010101010101, 0x0080808080808080 // of each tag
	// The top byte of group.tags is its overflow count.
	overflowOne = 1 << (8 * groupSize)
	overflowMax = 0xff * overflowOne // a count that gets here is never decremented
)

// group holds seven cells, whose tags are compared in one word, as in a Swiss table.
// So a search seldom reads the wrong key, or mispredicts a branch.
type group struct {
	// tags has a byte for each cell: 0 if it is empty, or else the high bit and seven of its key's hash.
	// The top byte counts the keys that overflowed from this group to a later one, so a deletion needs no tombstone.
	tags  uint64
	slots [groupSize]int32
	keys  [groupSize]uint64
}

// Map is an open-addressing table. The zero value is empty and ready. Even Get is for one goroutine at a time.
type Map struct {
	groups []group
	// A router asks about one name again and again, so the latest answer is kept.
	latestKey     uint64
	latestSlot    int32
	count, growAt int32
	hasLatest     bool
	shift         uint8
}

// Len returns the number of keys.
func (m *Map) Len() int { return int(m.count) }

func (m *Map) home(key uint64) int { return int(key * spread >> (m.shift & 63)) }
func (m *Map) after(at int) int    { return (at + 1) & (len(m.groups) - 1) }
func tagOf(key uint64) uint64      { return key*spread>>24&0x7f | 0x80 }
func firstCell(tagBits uint64) int { return bits.TrailingZeros64(tagBits) >> 3 }

// cell returns the cell of g that holds key, or -1. Every byte of tags must be the key's tag.
func (g *group) cell(key, tags uint64) int {
	differ := g.tags ^ tags
	for same := (differ - lowBits) &^ differ & highBits; same != 0; same &= same - 1 {
		if cell := firstCell(same); g.keys[cell] == key {
			return cell
		}
	}
	return -1
}

// search returns the group and cell of key, or nil, and keeps the result for Get.
func (m *Map) search(key uint64) (*group, int) {
	for at, left := m.home(key), len(m.groups); uint(at) < uint(len(m.groups)); at = m.after(at) {
		g := &m.groups[at]
		if cell := g.cell(key, tagOf(key)*lowBits); cell >= 0 {
			m.setLatest(key, g.slots[cell], true)
			return g, cell
		}
		left--
		if g.tags < overflowOne || left == 0 {
			break
		}
	}
	m.setLatest(key, 0, false)
	return nil, 0
}

// Get returns the slot of key.
func (m *Map) Get(key uint64) (slot int32, ok bool) {
	if key != m.latestKey {
		m.search(key)
	}
	return m.latestSlot, m.hasLatest
}

func (m *Map) setLatest(key uint64, slot int32, has bool) {
	m.latestKey = key
	m.latestSlot = slot
	m.hasLatest = has
}

// Large makes it a [cpucache.Table].
func (m *Map) Large() bool { return len(m.groups) >= smallGroups }

// Warm adds the group where a search for key begins. A map has no entries beyond its groups.
func (m *Map) Warm(b *cpucache.Batch, key uint64, entry bool) {
	if !entry && len(m.groups) > 0 {
		g := &m.groups[m.home(key)]
		cpucache.Add(b, &g.tags)
		cpucache.Add(b, &g.keys[groupSize-1])
	}
}

// Put sets the slot of key.
func (m *Map) Put(key uint64, slot int32) {
	if g, cell := m.search(key); g != nil {
		g.slots[cell] = slot
		m.latestSlot = slot
	} else {
		m.Insert(key, slot)
	}
}

// Insert is Put for a key that is not there.
func (m *Map) Insert(key uint64, slot int32) {
	if m.count == m.growAt {
		m.grow()
	}
	m.count++
	m.setLatest(key, slot, true)
	for at := m.home(key); ; at = m.after(at) {
		g := &m.groups[at]
		if empty := ^g.tags & highBits; empty != 0 {
			cell := firstCell(empty)
			g.keys[cell] = key
			g.slots[cell] = slot
			g.tags |= tagOf(key) << (8 * cell & 63)
			return
		}
		if g.tags < overflowMax {
			g.tags += overflowOne
		}
	}
}

// Delete removes key, if it is there.
func (m *Map) Delete(key uint64) {
	if home := m.home(key); uint(home) < uint(len(m.groups)) {
		g := &m.groups[home]
		if cell := g.cell(key, tagOf(key)*lowBits); cell >= 0 {
			m.clearCell(g, cell, key)
		} else {
			m.deleteOverflowed(key)
		}
	}
}

func (m *Map) clearCell(g *group, cell int, key uint64) {
	g.tags &^= 0xff << (8 * cell & 63)
	m.count--
	m.setLatest(key, 0, false)
}

// deleteOverflowed deletes a key that is not in its home group.
func (m *Map) deleteOverflowed(key uint64) {
	g, cell := m.search(key)
	if g == nil {
		return
	}
	m.clearCell(g, cell, key)
	for at := m.home(key); &m.groups[at] != g; at = m.after(at) {
		if passed := &m.groups[at]; passed.tags < overflowMax {
			passed.tags -= overflowOne
		}
	}
}

// All yields the keys with their slots, in no order.
func (m *Map) All(yield func(key uint64, slot int32) bool) {
	for i := range m.groups {
		for g, used := &m.groups[i], m.groups[i].tags&highBits; used != 0; used &= used - 1 {
			if cell := firstCell(used); !yield(g.keys[cell], g.slots[cell]) {
				return
			}
		}
	}
}

// Clear removes every key, and keeps the memory.
func (m *Map) Clear() {
	clear(m.groups)
	m.count = 0
	m.latestSlot = 0
	m.hasLatest = false
}

func (m *Map) grow() {
	old := *m
	size := max(2, 2*len(m.groups))
	load := usualLoad
	if size < smallGroups {
		load = smallLoad
	}
	shift := uint8(64 - bits.TrailingZeros(uint(size)))
	*m = Map{groups: make([]group, size), growAt: int32(size * load), shift: shift}
	for key, slot := range old.All {
		m.Insert(key, slot)
	}
}
