// Package cpucache prefetches memory into the CPU cache. Forty addresses prefetched together
// take hardly longer than one, so they are gathered in batches.
package cpucache

import "unsafe"

// Batch holds addresses. They keep nothing alive, and a stale one does no harm. The zero value is empty.
type Batch struct{ addresses []uintptr }

// Add puts the first bytes of *p in the batch.
func Add[T any](b *Batch, p *T) { b.addresses = append(b.addresses, uintptr(unsafe.Pointer(p))) }

// Fetch prefetches the batch, and empties it. It affects only speed.
func (b *Batch) Fetch() {
	if len(b.addresses) > 0 {
		fetch(&b.addresses[0], len(b.addresses))
		b.addresses = b.addresses[:0]
	}
}

// Hint holds two addresses to prefetch later: a value of up to two cache lines, and a buffer that belongs to it.
// The zero value is none.
type Hint struct{ value, bytes uintptr }

// HintAt returns the hint for *p and bytes.
func HintAt[T any](p *T, bytes []byte) Hint {
	return Hint{uintptr(unsafe.Pointer(p)), uintptr(unsafe.Pointer(unsafe.SliceData(bytes)))}
}

// Fetch prefetches both addresses, and empties the hint.
func (h *Hint) Fetch() {
	if h.value != 0 {
		h.fetch()
	}
}

func (h *Hint) fetch() {
	const line = 64
	addresses := [...]uintptr{h.value, h.value + line, h.value + 2*line - 1, h.bytes}
	fetch(&addresses[0], len(addresses))
	h.value = 0
}

// Holder is a strategy's table whose rows are kept in a Table.
type Holder interface{ Memory() Table }

// Table is a hash table whose lookups can be prefetched.
type Table interface {
	// Large reports whether it is likely to leave the CPU cache between two lookups.
	Large() bool
	// Warm adds to b the index slot of key or, if entry is set, the entry that this slot points to.
	Warm(b *Batch, key uint64, entry bool)
}
