// Package table holds what a strategy remembers by content, in tables that are bounded, count as
// overhead in the results, and can be listed in a lab.
//
// It is not part of package strategy, where each new name could clash with one in a user's file.
package table

import (
	"fmt"
	"iter"

	"github.com/cachenet/cachenet/internal/container/cpucache"
	"github.com/cachenet/cachenet/internal/container/keytable"
	"github.com/cachenet/cachenet/node/strategy"
)

// Param declares the parameter "table", by which users bound the tables of the built-in schemes too.
func Param() strategy.Param {
	return strategy.Whole("table", 100_000, 1, 100_000_000, "most entries in each of a router's tables")
}

// Table grows as it fills. When it is full, it forgets the entry whose last Use is longest ago.
// A pointer to a value lasts until the next Use.
type Table[V any] struct {
	entries  keytable.Table[V]
	describe func(*V) string
}

// New makes a table of at most limit entries, and shows it under name.
// Describe puts a value into words for a lab; if it is nil, fmt does.
func New[V any](r strategy.Router, name string, limit int, describe func(*V) string) *Table[V] {
	if describe == nil {
		describe = func(value *V) string { return fmt.Sprintf("%+v", *value) }
	}
	t := &Table[V]{keytable.New[V](limit), describe}
	r.Show(name, shown[V]{t})
	return t
}

// shown adds the method by which a simulation prefetches, and keeps it out of Table's public methods.
type shown[V any] struct{ *Table[V] }

func (s shown[V]) Memory() cpucache.Table { return &s.entries }

// NewCounts makes the table "popularity", of requests by content, for a scheme that declares [Param].
func NewCounts(r strategy.Router, params strategy.Params) *Table[int] {
	return New(r, "popularity", params.Int("table"), func(count *int) string { return fmt.Sprint("count ", *count) })
}

// Use returns the value of key, which it adds as the zero value if need be.
func (t *Table[V]) Use(key strategy.Key) *V { return t.entries.Use(uint64(key)) }

// Find returns the value of key, or nil.
func (t *Table[V]) Find(key strategy.Key) *V { return t.entries.Find(uint64(key)) }

// Get returns a copy of the value of key, or the zero value.
func (t *Table[V]) Get(key strategy.Key) (value V) {
	if found := t.Find(key); found != nil {
		value = *found
	}
	return value
}

// Delete forgets key.
func (t *Table[V]) Delete(key strategy.Key) { t.entries.Delete(uint64(key)) }

// Len returns the number of entries.
func (t *Table[V]) Len() int { return t.entries.Len() }

// Limit returns the most entries that the table holds.
func (t *Table[V]) Limit() int { return t.entries.Limit() }

// All yields the entries, the last used first. The loop may delete the one that it is given, but must not call Use.
func (t *Table[V]) All() iter.Seq2[strategy.Key, *V] {
	return func(yield func(strategy.Key, *V) bool) {
		t.entries.All()(func(key uint64, value *V) bool { return yield(strategy.Key(key), value) })
	}
}

// Rows yields the entries in words.
func (t *Table[V]) Rows() iter.Seq2[strategy.Key, string] {
	return func(yield func(strategy.Key, string) bool) {
		t.All()(func(key strategy.Key, value *V) bool { return yield(key, t.describe(value)) })
	}
}
