package strategy

import (
	"fmt"
	"iter"
	"time"

	"github.com/cachenet/cachenet/internal/container/cpucache"
	"github.com/cachenet/cachenet/internal/container/keytable"
)

// tableParam bounds each table of a scheme that has any.
var tableParam = Whole("table", 100_000, 1, 100_000_000, "most entries in each of a router's tables")

// table is a bounded Table that forgets its least recently used entry.
// A pointer to a value lasts until the next use.
type table[V any] struct {
	entries  keytable.Table[V]
	describe func(*V) string
}

// newTable makes a table and shows it.
func newTable[V any](r Router, name string, limit int, describe func(*V) string) *table[V] {
	t := &table[V]{keytable.New[V](limit), describe}
	r.Show(name, t)
	return t
}

// newCounts makes a table of requests by content, for a scheme that declares tableParam.
func newCounts(r Router, params Params) *table[int] {
	return newTable(r, "popularity", params.Int("table"), describeCount)
}

func describeCount(count *int) string { return fmt.Sprint("count ", *count) }

// use returns the value of key, which it adds if need be.
func (t *table[V]) use(key Key) *V { return t.entries.Use(uint64(key)) }

// find returns the value of key, or nil.
func (t *table[V]) find(key Key) *V { return t.entries.Find(uint64(key)) }

// get returns a copy of the value of key, or the zero value.
func (t *table[V]) get(key Key) (value V) {
	if found := t.find(key); found != nil {
		return *found
	}
	return value
}

func (t *table[V]) delete(key Key) { t.entries.Delete(uint64(key)) }

func (t *table[V]) Memory() cpucache.Table { return &t.entries }

func (t *table[V]) Len() int   { return t.entries.Len() }
func (t *table[V]) Limit() int { return t.entries.Limit() }

func (t *table[V]) Rows() iter.Seq2[Key, string] {
	return func(yield func(Key, string) bool) {
		for key, value := range t.entries.All() {
			if !yield(Key(key), t.describe(value)) {
				return
			}
		}
	}
}

// mostSeconds bounds the parameters that are times, well below what a Duration holds.
const mostSeconds = 1e8

func (p Params) seconds(name string) time.Duration {
	return time.Duration(p.Float(name) * float64(time.Second))
}

// faceName is for the rows of a table.
func faceName(r Router, face Face) string {
	if neighbours := r.Plan().Neighbours; face >= 0 && int(face) < len(neighbours) {
		return neighbours[face].ID
	}
	return fmt.Sprint("face ", face)
}

// mayCache reports whether this router could ever store a content with this route.
func mayCache(r Router, route Route) bool { return route.Face != Origin && r.Plan().Capacity > 0 }

// mostStored is the limit of a table with a row for each stored item. A store of bytes may fill with small ones.
func mostStored(r Router) int {
	const smallItems = 1 << 20
	if r.Plan().Bytes > 0 {
		return max(r.Plan().Capacity, smallItems)
	}
	return r.Plan().Capacity
}
