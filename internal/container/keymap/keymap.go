// Package keymap maps 64-bit name hashes to slots. A router does several look-ups, insertions and
// deletions for each packet, and the built-in map, which hashes the key again, would be most of that cost.
package keymap

import (
	"math/bits"

	"github.com/cachenet/cachenet/internal/container/prefetch"
)

const (
	firstSize = 8
	// A table this small is kept a quarter full, since there each further probe costs more than its memory.
	smallSize = 1024
	spread    = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio: spreads keys that are not hashes
)

type cell struct {
	key  uint64
	slot int32
	used bool
}

// Map is an open-addressing table, at most half full. The zero value is empty and ready.
type Map struct {
	cells []cell
	count int
	shift uint8
}

// Len returns the number of keys.
func (m *Map) Len() int { return m.count }

func (m *Map) home(key uint64) int { return int(key * spread >> (m.shift & 63)) }

// find returns the cell that holds key, or the empty one where it belongs.
func (m *Map) find(key uint64) int {
	at := m.home(key)
	for m.cells[at].used && m.cells[at].key != key {
		at = (at + 1) & (len(m.cells) - 1)
	}
	return at
}

// Get returns the slot of key.
func (m *Map) Get(key uint64) (slot int32, ok bool) {
	if m.count == 0 {
		return 0, false
	}
	c := &m.cells[m.find(key)]
	return c.slot, c.used
}

// Prefetch begins to fetch the first cell that a search for key would read.
func (m *Map) Prefetch(key uint64) {
	if m.count > 0 {
		prefetch.Of(&m.cells[m.home(key)])
	}
}

// Put sets the slot of key.
func (m *Map) Put(key uint64, slot int32) {
	if size := len(m.cells); 2*m.count >= size || size < smallSize && 4*m.count >= size {
		m.grow()
	}
	c := &m.cells[m.find(key)]
	if !c.used {
		m.count++
	}
	*c = cell{key, slot, true}
}

// Delete removes key, if it is there.
func (m *Map) Delete(key uint64) {
	if m.count == 0 {
		return
	}
	hole, mask := m.find(key), len(m.cells)-1
	if !m.cells[hole].used {
		return
	}
	// Moving later cells back leaves no tombstones, which a cache's churn would pile up.
	for at := (hole + 1) & mask; m.cells[at].used; at = (at + 1) & mask {
		if (at-m.home(m.cells[at].key))&mask >= (at-hole)&mask {
			m.cells[hole], hole = m.cells[at], at
		}
	}
	m.cells[hole] = cell{}
	m.count--
}

func (m *Map) grow() {
	old := m.cells
	m.cells = make([]cell, max(firstSize, 2*len(old)))
	m.shift = uint8(64 - bits.TrailingZeros(uint(len(m.cells))))
	for _, c := range old {
		if c.used {
			m.cells[m.find(c.key)] = c
		}
	}
}
