// Package cpucache asks the processor for memory that will soon be read. Forty places asked for
// together take hardly longer than one, so they are gathered first.
package cpucache

import "unsafe"

// Batch holds addresses. They keep nothing alive, and a stale one does no harm. The zero value is empty.
type Batch struct{ addresses []uintptr }

// Add puts the first bytes of *p in the batch.
func Add[T any](b *Batch, p *T) { b.addresses = append(b.addresses, uintptr(unsafe.Pointer(p))) }

// Fetch begins to fetch the batch, and empties it. It changes nothing that can be seen.
func (b *Batch) Fetch() {
	if len(b.addresses) > 0 {
		fetch(&b.addresses[0], len(b.addresses))
		b.addresses = b.addresses[:0]
	}
}

// Hint is two addresses that are kept for later: of a value of up to two lines, and of bytes that belong to it.
// The zero value is none.
type Hint struct{ value, bytes uintptr }

// HintAt returns the hint for *p and bytes.
func HintAt[T any](p *T, bytes []byte) Hint {
	return Hint{uintptr(unsafe.Pointer(p)), uintptr(unsafe.Pointer(unsafe.SliceData(bytes)))}
}

// Fetch begins to fetch them, and empties the hint.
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

// Holder is one of a strategy's tables, with the Table that it keeps its rows in.
type Holder interface{ Memory() Table }

// Table can tell what a look-up will read.
type Table interface {
	// Large reports whether it is likely to have left the processor's cache between two look-ups.
	Large() bool
	// Warm adds where key will be sought or, with entry, what is found there.
	Warm(b *Batch, key uint64, entry bool)
}
