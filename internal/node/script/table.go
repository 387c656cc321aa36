package script

import (
	"fmt"
	"iter"
	"math"

	"github.com/cespare/xxhash/v2"
	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/internal/container/cpucache"
	"github.com/cachenet/cachenet/internal/container/keytable"
	"github.com/cachenet/cachenet/node/strategy"
)

const (
	defaultTableLimit = 100_000
	maxTableLimit     = 10_000_000
	maxTables         = 64
)

// table is a dict that forgets the entry which was written longest ago.
type table struct {
	opaque
	name    string
	entries keytable.Table[entry]
	methods []*starlark.Builtin // those that have been used
	boxes   []box
	free    []int32 // empty boxes
	m       *machine
}

// entry holds no pointer, since the collector would spend longer on large tables of counts than the script does.
type entry struct {
	bits uint64
	kind entryKind
}

type entryKind uint8

const (
	holdsWhole entryKind = iota
	holdsFloat
	holdsBox // bits is its index
)

// box holds an entry that is more than a number by a key.
type box struct{ key, value starlark.Value }

// table is the method of that name.
func (m *machine) table(args starlark.Tuple) (_ starlark.Value, err error) {
	name, ok := args[0].(starlark.String)
	if !ok {
		return nil, wrong(args[0], "a table's name", `give a string, such as "counts"`)
	}
	limit := 0
	if given := optional(args, 1); given != starlark.None {
		limit, err = asWhole(given, 1, maxTableLimit)
		if err != nil {
			return nil, err
		}
	}
	return m.tableNamed(string(name), limit)
}

// tableNamed finds or makes a table of the current router. A limit of 0 is none given.
func (m *machine) tableNamed(name string, limit int) (starlark.Value, error) {
	in := m.current
	for _, t := range in.tables {
		if t.name != name {
			continue
		}
		if limit != 0 && limit != t.entries.Limit() {
			return nil, mistake("give the limit where the table is first used, best in on_start",
				"%q already has a limit of %d", name, t.entries.Limit())
		}
		return t, nil
	}
	if len(in.tables) == maxTables {
		return nil, mistake("use one table, with an entry for each item", "a router may have %d tables", maxTables)
	}
	if limit == 0 {
		limit = max(defaultTableLimit, in.capacity)
	}
	t := &table{name: name, entries: keytable.New[entry](limit), m: m}
	in.tables = append(in.tables, t)
	if in.show != nil {
		in.show(t.name, t)
	}
	return t, nil
}

// hashOf returns the hash that key is stored under, and whether key is that very number.
func (t *table) hashOf(key starlark.Value) (hash uint64, itself bool, err error) {
	if whole, ok := key.(starlark.Int); ok {
		hash, itself = t.m.keys.unbox(whole)
		if itself {
			return hash, true, nil
		}
	}
	if err := checkKey(key, 0); err != nil {
		return 0, false, err
	}
	return xxhash.Sum64String(key.String()), false, nil
}

func checkKey(key starlark.Value, depth int) error {
	const maxDepth, maxLength = 3, 16
	switch key := key.(type) {
	case starlark.Int, starlark.String, starlark.Bool:
		return nil
	case starlark.Tuple:
		for _, part := range key[:min(len(key), maxLength)] {
			if depth < maxDepth {
				if err := checkKey(part, depth+1); err != nil {
					return err
				}
			}
		}
		if depth < maxDepth && len(key) <= maxLength {
			return nil
		}
	}
	return wrong(key, "a key for a table", "use a packet's .key, a whole number, a string, or a short tuple of these")
}

func (t *table) Get(key starlark.Value) (value starlark.Value, found bool, err error) {
	hash, _, err := t.hashOf(key)
	if e := t.entries.Find(hash); e != nil && err == nil {
		return t.valueOf(e), true, nil
	}
	return nil, false, err
}

// Has serves the operator "in", which would otherwise hide a key of the wrong kind.
func (t *table) Has(key starlark.Value) (bool, error) {
	_, found, err := t.Get(key)
	return found, err
}

func (t *table) SetKey(key, value starlark.Value) error {
	hash, itself, err := t.hashOf(key)
	if err != nil {
		return err
	}
	fresh := entry{kind: holdsBox}
	switch v := value.(type) {
	case starlark.Float:
		fresh = entry{math.Float64bits(float64(v)), holdsFloat}
	case starlark.Int:
		if n, fits := v.Int64(); fits {
			fresh = entry{uint64(n), holdsWhole}
		}
	case *interest, *data, *fields, *asked:
		return keptPacket(value)
	}
	if t.Len() == t.Limit() && t.entries.Find(hash) == nil {
		oldest, _ := t.entries.Oldest()
		t.remove(oldest)
	}
	e := t.entries.Use(hash)
	t.release(e)
	if fresh.kind == holdsBox || !itself {
		at := len(t.boxes)
		if last := len(t.free) - 1; last >= 0 {
			at = int(t.free[last])
			t.free = t.free[:last]
		} else {
			t.boxes = append(t.boxes, box{})
		}
		t.boxes[at] = box{key, value}
		fresh = entry{uint64(at), holdsBox}
	}
	*e = fresh
	return nil
}

func (t *table) release(e *entry) {
	if e.kind == holdsBox {
		t.boxes[e.bits] = box{}
		t.free = append(t.free, int32(e.bits))
	}
}

func (t *table) remove(hash uint64) {
	t.release(t.entries.Find(hash))
	t.entries.Delete(hash)
}

func (t *table) valueOf(e *entry) starlark.Value {
	switch e.kind {
	case holdsWhole:
		return starlark.MakeInt64(int64(e.bits))
	case holdsFloat:
		return starlark.Float(math.Float64frombits(e.bits))
	}
	return t.boxes[e.bits].value
}

func (t *table) keyOf(hash uint64, e *entry) starlark.Value {
	if e.kind == holdsBox {
		return t.boxes[e.bits].key
	}
	return starlark.MakeUint64(hash)
}

func (t *table) Type() string { return "table" }
func (t *table) String() string {
	return fmt.Sprintf("table(%q, %d of %d entries)", t.name, t.Len(), t.Limit())
}
func (t *table) Truth() starlark.Bool       { return t.Len() > 0 }
func (t *table) Iterate() starlark.Iterator { return t.list(t.keyOf).Iterate() }
func (t *table) Len() int                   { return t.entries.Len() }
func (t *table) Limit() int                 { return t.entries.Limit() }

func (t *table) Memory() cpucache.Table { return &t.entries }

func (t *table) Rows() iter.Seq2[strategy.Key, string] {
	return func(yield func(strategy.Key, string) bool) {
		for hash, e := range t.entries.All() {
			key, words := t.keyOf(hash, e), brief(t.valueOf(e))
			if name, err := asName(key); err == nil {
				hash = uint64(name.Key())
			} else if _, itself, _ := t.hashOf(key); !itself {
				words = brief(key) + ": " + words
			}
			if !yield(strategy.Key(hash), words) {
				return
			}
		}
	}
}
