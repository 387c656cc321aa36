package script

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/cespare/xxhash/v2"
	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/internal/container/cpucache"
	"github.com/cachenet/cachenet/internal/container/keytable"
	"github.com/cachenet/cachenet/node/strategy"
)

const (
	usualLimit = 100_000
	mostLimit  = 10_000_000
	mostTables = 64
)

// table is a dict that forgets the entry which was written longest ago.
type table struct {
	opaque
	name    string
	entries keytable.Table[entry]
	methods []*starlark.Builtin // those that have been used
	boxes   []box
	spare   []int32 // empty boxes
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
		if limit, err = asWhole(given, 1, mostLimit); err != nil {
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
			return nil, mistake("give the limit where the table is first used, best in on_start", "%q already has a limit of %d", name, t.entries.Limit())
		}
		return t, nil
	}
	if len(in.tables) == mostTables {
		return nil, mistake("use one table, with an entry for each item", "a router may have %d tables", mostTables)
	}
	if limit == 0 {
		limit = max(usualLimit, in.capacity)
	}
	t := &table{name: name, entries: keytable.New[entry](limit), m: m}
	if in.tables = append(in.tables, t); in.show != nil {
		in.show(t.name, t)
	}
	return t, nil
}

// hashOf returns where key belongs, and whether that is the key itself.
func (t *table) hashOf(key starlark.Value) (hash uint64, itself bool, err error) {
	if whole, ok := key.(starlark.Int); ok {
		if hash, itself = t.m.keys.unbox(whole); itself {
			return hash, true, nil
		}
	}
	if err := checkKey(key, 0); err != nil {
		return 0, false, err
	}
	return xxhash.Sum64String(key.String()), false, nil
}

func checkKey(key starlark.Value, depth int) error {
	const deepest, longest = 3, 16
	switch key := key.(type) {
	case starlark.Int, starlark.String, starlark.Bool:
		return nil
	case starlark.Tuple:
		for _, part := range key[:min(len(key), longest)] {
			if depth < deepest {
				if err := checkKey(part, depth+1); err != nil {
					return err
				}
			}
		}
		if depth < deepest && len(key) <= longest {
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
	if t.release(e); fresh.kind == holdsBox || !itself {
		at := len(t.boxes)
		if last := len(t.spare) - 1; last >= 0 {
			at, t.spare = int(t.spare[last]), t.spare[:last]
		} else {
			t.boxes = append(t.boxes, box{})
		}
		t.boxes[at], fresh = box{key, value}, entry{uint64(at), holdsBox}
	}
	*e = fresh
	return nil
}

func (t *table) release(e *entry) {
	if e.kind == holdsBox {
		t.boxes[e.bits], t.spare = box{}, append(t.spare, int32(e.bits))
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

// list is a copy, so a loop over it may change the table. The oldest entry comes first, as in a dict.
func (t *table) list(pick func(hash uint64, e *entry) starlark.Value) *starlark.List {
	picked := make([]starlark.Value, 0, t.Len())
	for hash, e := range t.entries.All() {
		picked = append(picked, pick(hash, e))
	}
	slices.Reverse(picked)
	return starlark.NewList(picked)
}

func (t *table) pickValue(_ uint64, e *entry) starlark.Value { return t.valueOf(e) }

func (t *table) pickItem(hash uint64, e *entry) starlark.Value {
	return starlark.Tuple{t.keyOf(hash, e), t.valueOf(e)}
}

func (t *table) functions() []function {
	return []function{
		{"get(key, default=None)", func(args starlark.Tuple) (starlark.Value, error) {
			value, found, err := t.Get(args[0])
			if !found {
				value = optional(args, 1)
			}
			return value, err
		}},
		{"setdefault(key, default)", func(args starlark.Tuple) (starlark.Value, error) {
			value, found, _ := t.Get(args[0])
			if !found {
				value = args[1]
			}
			return value, t.SetKey(args[0], value)
		}},
		{"pop(key, default=None)", func(args starlark.Tuple) (starlark.Value, error) {
			value, found, err := t.Get(args[0])
			if !found {
				return optional(args, 1), err
			}
			hash, _, _ := t.hashOf(args[0])
			t.remove(hash)
			return value, nil
		}},
		{"oldest()", func(starlark.Tuple) (starlark.Value, error) {
			if hash, e := t.entries.Oldest(); e != nil {
				return t.keyOf(hash, e), nil
			}
			return starlark.None, nil
		}},
		{"clear()", func(starlark.Tuple) (starlark.Value, error) {
			t.entries, t.boxes, t.spare = keytable.New[entry](t.Limit()), nil, nil
			return starlark.None, nil
		}},
		{"keys()", func(starlark.Tuple) (starlark.Value, error) { return t.list(t.keyOf), nil }},
		{"values()", func(starlark.Tuple) (starlark.Value, error) { return t.list(t.pickValue), nil }},
		{"items()", func(starlark.Tuple) (starlark.Value, error) { return t.list(t.pickItem), nil }},
	}
}

func (t *table) Attr(name string) (starlark.Value, error) {
	for _, method := range t.methods {
		if method.Name() == name {
			return method, nil
		}
	}
	for _, f := range t.functions() {
		if f.name() == name {
			t.methods = append(t.methods, f.builtin("table."))
			return t.Attr(name)
		}
	}
	return nil, noAttribute(t, name)
}

func (t *table) AttrNames() (names []string) {
	for _, f := range t.functions() {
		names = append(names, f.name())
	}
	return names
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

func (t *table) addTo(s *scale) {
	s.bytes += entryBytes * t.Len()
	for _, b := range t.boxes {
		s.add(b.key, 0)
		s.add(b.value, 0)
	}
}
