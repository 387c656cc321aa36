// Package keyheap finds the lowest of a changing set of scores, in O(log n) for each change.
package keyheap

import (
	"slices"
	"sort"

	"github.com/cachenet/cachenet/internal/container/keymap"
)

type node struct {
	score   float64
	changed uint64
	slot    int32
}

func (n *node) before(other *node) bool {
	return n.score < other.score || n.score == other.score && n.changed < other.changed
}

// slot stays put while its node moves, so that sifting needs no hashing.
type slot struct {
	key uint64
	at  int32
}

// Heap holds a score for each key. The zero value is empty and ready.
type Heap struct {
	nodes   []node
	slots   []slot
	free    []int32
	index   keymap.Map
	changes uint64
	fringe  []int32 // scratch for Ascending
}

// Len returns the number of keys.
func (h *Heap) Len() int { return len(h.nodes) }

// Lowest returns the key with the lowest score, and of several the one that changed longest ago.
// The heap must not be empty.
func (h *Heap) Lowest() (key uint64, score float64) {
	return h.slots[h.nodes[0].slot].key, h.nodes[0].score
}

// Ascending yields the keys from the lowest score up, and leaves the heap as it is. It suits a loop that ends early.
func (h *Heap) Ascending(yield func(key uint64, score float64) bool) {
	// The fringe holds the nodes whose parents were yielded, the lowest last.
	h.fringe = append(h.fringe[:0], 0)[:min(1, len(h.nodes))]
	for len(h.fringe) > 0 {
		at := h.fringe[len(h.fringe)-1]
		h.fringe = h.fringe[:len(h.fringe)-1]
		if !yield(h.slots[h.nodes[at].slot].key, h.nodes[at].score) {
			return
		}
		for child := 2*at + 1; child <= 2*at+2 && int(child) < len(h.nodes); child++ {
			position := sort.Search(len(h.fringe), func(i int) bool {
				return h.nodes[h.fringe[i]].before(&h.nodes[child])
			})
			h.fringe = slices.Insert(h.fringe, position, child)
		}
	}
}

// Insert adds a key that is not in the heap.
func (h *Heap) Insert(key uint64, score float64) {
	s := int32(len(h.slots))
	if last := len(h.free) - 1; last >= 0 {
		s = h.free[last]
		h.free = h.free[:last]
	} else {
		h.slots = append(h.slots, slot{})
	}
	h.slots[s].key = key
	h.index.Insert(key, s)
	h.changes++
	h.nodes = append(h.nodes, node{})
	h.sift(len(h.nodes)-1, node{score, h.changes, s})
}

// Add changes the score of key, if it is there.
func (h *Heap) Add(key uint64, amount float64) {
	if s, ok := h.index.Get(key); ok {
		at := int(h.slots[s].at)
		h.changes++
		h.sift(at, node{h.nodes[at].score + amount, h.changes, s})
	}
}

// Set gives key a score, and adds it if it is not there.
func (h *Heap) Set(key uint64, score float64) {
	if s, ok := h.index.Get(key); ok {
		h.changes++
		h.sift(int(h.slots[s].at), node{score, h.changes, s})
	} else {
		h.Insert(key, score)
	}
}

// Remove takes key out, and returns its score, which is 0 if it was not there.
func (h *Heap) Remove(key uint64) (score float64) {
	s, ok := h.index.Get(key)
	if !ok {
		return 0
	}
	h.index.Delete(key)
	h.free = append(h.free, s)
	at, last := int(h.slots[s].at), len(h.nodes)-1
	score, moved := h.nodes[at].score, h.nodes[last]
	h.nodes = h.nodes[:last]
	if at < last {
		h.sift(at, moved)
	}
	return score
}

// Scale multiplies every score by a factor that is not negative, which keeps their order.
func (h *Heap) Scale(factor float64) {
	for i := range h.nodes {
		h.nodes[i].score *= factor
	}
}

// sift moves a hole up or down to where n belongs, and puts n there.
func (h *Heap) sift(hole int, n node) {
	for ; hole > 0 && n.before(&h.nodes[(hole-1)/2]); hole = (hole - 1) / 2 {
		h.put(hole, h.nodes[(hole-1)/2])
	}
	for child := 2*hole + 1; child < len(h.nodes); hole, child = child, 2*child+1 {
		if child+1 < len(h.nodes) && h.nodes[child+1].before(&h.nodes[child]) {
			child++
		}
		if !h.nodes[child].before(&n) {
			break
		}
		h.put(hole, h.nodes[child])
	}
	h.put(hole, n)
}

func (h *Heap) put(at int, n node) { h.nodes[at], h.slots[n.slot].at = n, int32(at) }
