// Package keytable holds a bounded number of values by name hash, and forgets the least recently used.
package keytable

import (
	"iter"
	"math"
	"slices"

	"github.com/cachenet/cachenet/internal/container/cpucache"
	"github.com/cachenet/cachenet/internal/container/keymap"
)

type entry[V any] struct {
	value        V
	key          uint64
	older, newer int32
}

// A table starts without an LRU list, since updating one touches two more cache lines for each use. It only stamps
// each entry with the number of its last use, in older; a deleted entry has 0. When the order is first needed,
// link builds the list, and sets Table.uses to linked.
const linked = math.MaxInt32

// Table grows as it fills, and allocates nothing once it has. A pointer to a value lasts until the next Use.
type Table[V any] struct {
	index keymap.Map
	// entries[0] is the sentinel of the circular LRU list.
	entries []entry[V]
	free    int32 // the first deleted entry; they are chained by newer
	uses    int32 // so far, or linked
	limit   int
}

// New makes a table of at most limit entries, or of one if limit is less.
func New[V any](limit int) Table[V] { return Table[V]{limit: max(1, limit)} }

// Len returns the number of entries.
func (t *Table[V]) Len() int { return t.index.Len() }

// Limit returns the most entries that the table holds.
func (t *Table[V]) Limit() int { return t.limit }

// Find returns the value of key, or nil. It does not count as a use.
func (t *Table[V]) Find(key uint64) *V {
	if at, ok := t.index.Get(key); ok {
		return &t.entries[at].value
	}
	return nil
}

// Use makes key the newest entry. One that was not there starts as the zero value.
func (t *Table[V]) Use(key uint64) *V {
	at, known := t.index.Get(key)
	if t.uses == linked-1 {
		t.link()
	}
	if known {
		t.unlink(at)
	} else {
		at = t.allocate()
		t.entries[at] = entry[V]{key: key}
		t.index.Insert(key, at)
	}
	if t.uses == linked {
		t.push(at)
	} else {
		t.uses++
		t.entries[at].older = t.uses
	}
	return &t.entries[at].value
}

func (t *Table[V]) push(at int32) {
	e, newest := &t.entries[at], t.entries[0].older
	e.older = newest
	e.newer = 0
	t.entries[newest].newer = at
	t.entries[0].older = at
}

// link builds the LRU list from the use numbers. The table keeps the list from then on.
func (t *Table[V]) link() {
	order := make([]int64, 0, t.Len())
	for at := range t.entries {
		if use := t.entries[at].older; use > 0 {
			order = append(order, int64(use)<<32|int64(at))
		}
	}
	slices.Sort(order)
	for _, used := range order {
		t.push(int32(used))
	}
	t.uses = linked
}

// Large makes it a [cpucache.Table].
func (t *Table[V]) Large() bool { return t.index.Large() }

// Warm adds the slot of key in the index or, with entry, its entry.
func (t *Table[V]) Warm(b *cpucache.Batch, key uint64, entry bool) {
	if !entry {
		t.index.Warm(b, key, false)
	} else if at, ok := t.index.Get(key); ok {
		cpucache.Add(b, &t.entries[at].value)
		cpucache.Add(b, &t.entries[at].older)
	}
}

func (t *Table[V]) allocate() int32 {
	if t.Len() == t.limit {
		oldest, _ := t.Oldest()
		t.Delete(oldest)
	}
	if at := t.free; at != 0 {
		t.free = t.entries[at].newer
		return at
	}
	if len(t.entries) == 0 {
		t.entries = append(t.entries, entry[V]{})
	}
	if size := len(t.entries); size == cap(t.entries) {
		// Append alone would copy a large table five times over as it fills.
		t.entries = slices.Grow(t.entries, min(size, t.limit+1-size))
	}
	t.entries = append(t.entries, entry[V]{})
	return int32(len(t.entries) - 1)
}

func (t *Table[V]) unlink(at int32) {
	if e := &t.entries[at]; t.uses == linked {
		t.entries[e.older].newer = e.newer
		t.entries[e.newer].older = e.older
	} else {
		e.older = 0
	}
}

// Delete removes key, and reports whether it was there.
func (t *Table[V]) Delete(key uint64) bool {
	at, ok := t.index.Get(key)
	if ok {
		t.index.Delete(key)
		t.unlink(at)
		t.entries[at].newer = t.free
		t.free = at
	}
	return ok
}

// Clear removes every entry, and keeps the memory.
func (t *Table[V]) Clear() {
	t.index.Clear()
	t.entries = t.entries[:0]
	t.free = 0
}

// Oldest returns the entry that was used longest ago. The value is nil in an empty table.
func (t *Table[V]) Oldest() (key uint64, value *V) {
	if t.Len() == 0 {
		return 0, nil
	}
	if t.uses != linked {
		t.link()
	}
	e := &t.entries[t.entries[0].newer]
	return e.key, &e.value
}

// All yields the entries, newest first. The loop may delete the one that it is given.
func (t *Table[V]) All() iter.Seq2[uint64, *V] {
	return func(yield func(uint64, *V) bool) {
		if _, oldest := t.Oldest(); oldest == nil {
			return
		}
		for at := t.entries[0].older; at != 0 && yield(t.entries[at].key, &t.entries[at].value); {
			at = t.entries[at].older
		}
	}
}
