package script

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/internal/spec"
)

// opaque supplies what a value of ours needs only to be a Starlark value.
type opaque struct{}

func (opaque) Freeze()              {}
func (opaque) Truth() starlark.Bool { return true }
func (opaque) Hash() (uint32, error) {
	return 0, mistake("use a number or a string, such as data.key", "this cannot be a key")
}

// function is a built-in, described as the manual does: "push(face, key, fields=None)".
type function struct {
	signature string
	// run gets the arguments in order. Those that are optional may be missing, or None.
	run func(args starlark.Tuple) (starlark.Value, error)
}

func (f function) name() string {
	name, _, _ := strings.Cut(f.signature, "(")
	return name
}

// builtin makes the function callable. Its errors show how to call it, after owner.
func (f function) builtin(owner string) *starlark.Builtin {
	isSeparator := func(r rune) bool { return strings.ContainsRune("(, )", r) }
	params := strings.FieldsFunc(f.signature[len(f.name()):], isSeparator)
	required := len(params) - strings.Count(f.signature, "=")
	return starlark.NewBuiltin(f.name(), func(
		_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple,
	) (result starlark.Value, err error) {
		for _, pair := range named {
			name := string(pair[0].(starlark.String))
			at := slices.IndexFunc(params, func(param string) bool { return strings.HasPrefix(param+"=", name+"=") })
			if at < 0 || at < len(args) && args[at] != starlark.None {
				return nil, mistake("call it as "+owner+f.signature, "%s%s cannot take %s= here", owner, f.name(), name)
			}
			for len(args) <= at {
				args = append(args, starlark.None)
			}
			args[at] = pair[1]
		}
		if len(args) < required || len(args) > len(params) {
			return nil, mistake("call it as "+owner+f.signature,
				"%s%s is given %s", owner, f.name(), counted(len(args), "argument"))
		}
		result, err = f.run(args)
		if err == nil {
			return result, nil
		}
		if fault, ok := errors.AsType[*Error](err); ok {
			return nil, mistake(fault.Cure, "%s%s: %s", owner, f.signature, fault.Cause)
		}
		return nil, err
	})
}

func optional(args starlark.Tuple, i int) starlark.Value {
	if i < len(args) {
		return args[i]
	}
	return starlark.None
}

// record is a few values with names, none of which can change.
type record struct {
	opaque
	kind   string
	names  []string
	values starlark.Tuple
}

func newRecord(kind, names string, values ...starlark.Value) *record {
	return &record{kind: kind, names: strings.Fields(names), values: values}
}

func (r *record) Type() string        { return r.kind }
func (r *record) String() string      { return show(r) }
func (r *record) AttrNames() []string { return slices.Clone(r.names) }

func (r *record) Attr(name string) (starlark.Value, error) {
	for i, known := range r.names {
		if known == name {
			return r.values[i], nil
		}
	}
	if r.kind == "params" {
		return nil, undeclared("parameter", name, r.names, `params = {"`+name+`": 1}`)
	}
	return nil, noAttribute(r, name)
}

// show writes a value by its attributes, leaving out its methods.
func show(v starlark.HasAttrs) string {
	var pairs []string
	for _, name := range v.AttrNames() {
		value, err := v.Attr(name)
		if _, isMethod := value.(*starlark.Builtin); err == nil && !isMethod {
			pairs = append(pairs, name+"="+value.String())
		}
	}
	return v.Type() + "(" + strings.Join(pairs, ", ") + ")"
}

func noAttribute(v starlark.HasAttrs, name string) error {
	if strings.HasPrefix(name, tableShortcut) {
		return mistake("tables belong to the hook's first argument", "%s has no .table", v.Type())
	}
	cure := "it has " + strings.Join(v.AttrNames(), ", ")
	if best, ok := spec.Closest(name, v.AttrNames()); ok {
		cure = "did you mean ." + best + "?"
	}
	if v.Type() == "router" && slices.Contains(strings.Fields(planNames), name) {
		cure = "did you mean router.plan." + name + "?"
	}
	return mistake(cure, "%s has no .%s", v.Type(), name)
}

func undeclared(what, name string, known []string, example string) error {
	if best, ok := spec.Closest(name, known); ok {
		return mistake(fmt.Sprintf("did you mean %q?", best), "there is no %s %q", what, name)
	}
	return mistake("declare it at the top of the script, as in "+example, "there is no %s %q", what, name)
}

func counted(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprint(n, " ", thing, "s")
}

// brief is v as text, cut to fit in a message.
func brief(v starlark.Value) string {
	const maxLength = 120
	if roomLeft(v, 100*maxLength) < 0 {
		return "<a large " + v.Type() + ">"
	}
	text := []rune(v.String())
	if len(text) > maxLength {
		return string(text[:maxLength]) + "…"
	}
	return string(text)
}

// roomLeft takes about the length of v as text from room, and gives up once that is negative.
func roomLeft(v starlark.Value, room int) int {
	const perValue = 16
	room -= perValue
	switch v := v.(type) {
	case starlark.String, starlark.Bytes:
		room -= starlark.Len(v)
	case starlark.Int:
		room -= v.BigInt().BitLen() / 8
	case *starlark.List, starlark.Tuple, *starlark.Dict, *starlark.Set:
		for part := range parts(v) {
			if room < 0 {
				break
			}
			room = roomLeft(part, room)
		}
	}
	return room
}

// parts yields the elements of a collection, or each key of a dict and then its value.
func parts(v starlark.Value) iter.Seq[starlark.Value] {
	dict, ok := v.(*starlark.Dict)
	if !ok {
		return starlark.Elements(v.(starlark.Iterable))
	}
	return func(yield func(starlark.Value) bool) {
		dict.Entries()(func(key, value starlark.Value) bool { return yield(key) && yield(value) })
	}
}

// describe names a value that is not what was wanted.
func describe(v starlark.Value) string {
	switch v.(type) {
	case starlark.NoneType, starlark.Bool:
		return v.String()
	case starlark.Int, starlark.Float, starlark.String:
		return "the " + v.Type() + " " + brief(v)
	}
	if strings.ContainsAny(v.Type()[:1], "aeiou") {
		return "an " + v.Type()
	}
	return "a " + v.Type()
}
