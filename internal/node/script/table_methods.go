package script

import (
	"slices"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/internal/container/keytable"
)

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
			t.entries = keytable.New[entry](t.Limit())
			t.boxes = nil
			t.free = nil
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
