// Package timeheap orders values by time. Unlike container/heap, it allocates nothing for a push.
package timeheap

import (
	"math"
	"time"
)

type entry[T any] struct {
	at       time.Duration
	sequence uint64
	value    T
}

func (e *entry[T]) before(other *entry[T]) bool {
	return e.at < other.at || e.at == other.at && e.sequence < other.sequence
}

// Heap gives back the earliest value, and equally early ones in the order that they were pushed.
type Heap[T any] struct {
	entries []entry[T]
	pushed  uint64
}

// Len returns the number of values.
func (h *Heap[T]) Len() int { return len(h.entries) }

// Earliest returns the time of the first value, or the largest Duration if there is none.
func (h *Heap[T]) Earliest() time.Duration {
	if len(h.entries) == 0 {
		return math.MaxInt64
	}
	return h.entries[0].at
}

// Push adds a value.
func (h *Heap[T]) Push(at time.Duration, value T) {
	h.pushed++
	added, hole := entry[T]{at, h.pushed, value}, len(h.entries)
	h.entries = append(h.entries, added)
	for ; hole > 0 && added.before(&h.entries[(hole-1)/2]); hole = (hole - 1) / 2 {
		h.entries[hole] = h.entries[(hole-1)/2]
	}
	h.entries[hole] = added
}

// Pop removes the first value.
func (h *Heap[T]) Pop() T {
	size := len(h.entries) - 1
	first := h.entries[0].value
	moved := h.entries[size]
	hole := 0
	for child := 1; child < size; child = 2*hole + 1 {
		if child+1 < size && h.entries[child+1].before(&h.entries[child]) {
			child++
		}
		if !h.entries[child].before(&moved) {
			break
		}
		h.entries[hole] = h.entries[child]
		hole = child
	}
	h.entries[hole] = moved
	h.entries = h.entries[:size]
	return first
}
