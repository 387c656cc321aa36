package script

import (
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// maxNumberBytes keeps arithmetic quick, since a turn cannot be interrupted.
const maxNumberBytes = 8 << 10

// operand takes over the operation that its value is used in, to charge for it first.
type operand struct {
	starlark.Value
	m       *machine
	inPlace bool
}

func (m *machine) operand(v starlark.Value, inPlace bool) starlark.Value {
	if _, isFloat := v.(starlark.Float); isFloat {
		return v
	}
	return &operand{v, m, inPlace}
}

func (o *operand) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	b := &o.m.budget
	x, y := other, o.Value
	if side == starlark.Left {
		x, y = y, x
	}
	list, extends := x.(*starlark.List)
	_, iterable := y.(starlark.Iterable)
	_, xWhole := x.(starlark.Int)
	_, yWhole := y.(starlark.Int)
	cost := size(x) + size(y)
	switch {
	case extends && iterable && o.inPlace:
		extend, _ := list.Attr("extend")
		_, err := starlark.Call(&o.m.thread, o.m.metered(extend), starlark.Tuple{y}, nil)
		return list, err
	case op == syntax.PERCENT:
		cost += printedSize(y, b.remaining())
	case xWhole && yWhole && cost > maxNumberBytes:
		return nil, hugeNumber()
	case op == syntax.STAR && xWhole != yWhole:
		cost = times(size(x), repeats(y)) + times(size(y), repeats(x))
	}
	if err := b.spend(cost); err != nil {
		return nil, err
	}
	return starlark.Binary(op, x, y)
}

func hugeNumber() error {
	return mistake("keep it in bounds with % or min, or use a float",
		"runaway memory: a number grows beyond %d bits", 8*maxNumberBytes)
}

func repeats(count starlark.Value) int {
	whole, ok := count.(starlark.Int)
	if !ok {
		return 0
	}
	return int(max(0, min(whole.Float(), 1<<30)))
}

// metered makes a built-in function or method charge for each call. Anything else it leaves as it is.
func (m *machine) metered(v starlark.Value) starlark.Value {
	inner, ok := v.(*starlark.Builtin)
	if !ok {
		return v
	}
	outer := starlark.NewBuiltin(inner.Name(), func(
		thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple,
	) (starlark.Value, error) {
		estimate := estimateSize(inner, args, named, m.budget.remaining())
		if err := m.budget.spend(estimate); err != nil {
			return nil, err
		}
		result, err := inner.CallInternal(thread, args, named)
		if err != nil {
			return nil, err
		}
		return result, m.budget.spend(max(0, size(result)-estimate))
	})
	return outer.BindReceiver(inner.Receiver())
}

// estimateSize is about what a call will allocate, where that could be far more than its arguments hold.
func estimateSize(f *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple, limit int) (bytes int) {
	text, _ := f.Receiver().(starlark.String)
	printed := func() int {
		bytes := printedSize(args, limit)
		for _, pair := range named {
			bytes += printedSize(pair, limit)
		}
		return bytes
	}
	switch f.Name() {
	case "str", "repr", "print", "fail":
		return printed()
	case "format":
		return times(printed(), max(1, strings.Count(string(text), "{")))
	case "join":
		if len(args) == 1 {
			return printed() + times(len(text), max(0, starlark.Len(args[0])))
		}
	case "replace":
		if len(args) > 1 {
			old, _ := args[0].(starlark.String)
			return times(strings.Count(string(text), string(old)), size(args[1]))
		}
	case "split", "rsplit", "splitlines":
		return times(len(text), valueBytes)
	}
	for _, arg := range args {
		bytes += size(arg)
	}
	if name := f.Name(); name == "set" || name == "dict" || name == "enumerate" || name == "zip" {
		return times(bytes, entryBytes/valueBytes)
	}
	return bytes
}
