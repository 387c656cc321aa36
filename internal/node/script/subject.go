package script

import (
	"maps"
	"math"
	"slices"
	"strings"

	"go.starlark.net/starlark"
)

// subject is every hook's first argument: the router of a strategy's hooks, or the store of a policy's.
type subject struct {
	opaque
	m          *machine
	kind       string
	attributes []attribute // a short list is searched faster than a map
}

// attribute is a method, or else a value that depends on the current router.
type attribute struct {
	name   string
	method starlark.Value
	get    func() starlark.Value
}

// newSubject has the given values and methods, and what strategies and policies share.
func newSubject(m *machine, kind string, values map[string]func() starlark.Value, methods ...function) *subject {
	s := &subject{m: m, kind: kind}
	values["state"] = func() starlark.Value {
		if m.current.state == nil {
			m.current.state = new(starlark.Dict)
		}
		return m.current.state
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		s.attributes = append(s.attributes, attribute{name: name, get: values[name]})
	}
	for _, f := range slices.Concat([]function{{"table(name, limit=None)", m.table}}, methods, []function{
		{"random()", func(starlark.Tuple) (starlark.Value, error) {
			return starlark.Float(m.current.random.Float64()), nil
		}},
		{"random_below(n)", func(args starlark.Tuple) (starlark.Value, error) {
			n, err := asWhole(args[0], 1, math.MaxInt32)
			if err != nil {
				return nil, err
			}
			return starlark.MakeInt(m.current.random.IntN(n)), nil
		}},
	}) {
		s.attributes = append(s.attributes, attribute{name: f.name(), method: f.builtin(kind + ".")})
	}
	return s
}

func (s *subject) Type() string   { return s.kind }
func (s *subject) String() string { return "<" + s.kind + ">" }

func (s *subject) Attr(name string) (starlark.Value, error) {
	if table, ok := strings.CutPrefix(name, tableShortcut); ok {
		return s.m.tableNamed(table, 0)
	}
	for i := range s.attributes {
		if a := &s.attributes[i]; a.name == name && a.get != nil {
			return a.get(), nil
		} else if a.name == name {
			return a.method, nil
		}
	}
	return nil, noAttribute(s, name)
}

func (s *subject) AttrNames() (names []string) {
	for _, a := range s.attributes {
		names = append(names, a.name)
	}
	return names
}

func (s *subject) SetField(name string, _ starlark.Value) error {
	cure := `keep what must last in ` + s.kind + `.state["` + name + `"], or by item in ` + s.kind + `.table(NAME)`
	return mistake(cure, "%s.%s cannot be set", s.kind, name)
}
