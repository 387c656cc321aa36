package script

import (
	"fmt"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/node/strategy"
)

// field is one of those that a script declares. A packet carries only bits, so zero says how to read them.
type field struct {
	name string
	zero starlark.Value // 0, 0.0 or False
}

// The views of a passing packet's fields.
type (
	fields packetView
	asked  packetView // those that the Interest for this Data was sent with
)

func (f *fields) Type() string        { return "fields" }
func (f *fields) String() string      { return show(f) }
func (f *fields) AttrNames() []string { return f.script.fieldNames() }

func (f *fields) Attr(name string) (starlark.Value, error) {
	if f.fields == nil {
		return nil, keptPacket(f)
	}
	return f.script.getField(f.fields, name)
}

func (f *fields) SetField(name string, value starlark.Value) error {
	if f.fields == nil {
		return keptPacket(f)
	}
	return f.script.setField(f.fields, name, value)
}

func (a *asked) Type() string        { return "asked" }
func (a *asked) String() string      { return show(a) }
func (a *asked) AttrNames() []string { return a.script.fieldNames() }

func (a *asked) Attr(name string) (starlark.Value, error) {
	if a.data == nil {
		return nil, keptPacket(a)
	}
	return a.script.getField(a.data.Asked, name)
}

func (a *asked) SetField(name string, _ starlark.Value) error {
	return mistake("set data.fields."+name, "data.asked tells what was sent, and cannot be changed")
}

func (s *Strategy) fieldNames() (names []string) {
	for _, f := range s.fields {
		names = append(names, f.name)
	}
	return names
}

func (s *Strategy) findField(name string) (int, error) {
	for i := range s.fields {
		if s.fields[i].name == name {
			return i, nil
		}
	}
	return 0, undeclared("field", name, s.fieldNames(), fmt.Sprintf("fields = [%q]", name))
}

func (s *Strategy) getField(of *strategy.Fields, name string) (starlark.Value, error) {
	i, err := s.findField(name)
	if err != nil {
		return nil, err
	}
	switch s.fields[i].zero.(type) {
	case starlark.Float:
		return starlark.Float(of.Float(i)), nil
	case starlark.Bool:
		return starlark.Bool(of[i] != 0), nil
	}
	return fromBits(of[i]), nil
}

func (s *Strategy) setField(of *strategy.Fields, name string, value starlark.Value) error {
	i, err := s.findField(name)
	if err != nil {
		return err
	}
	if truth, ok := value.(starlark.Bool); ok {
		value = starlark.MakeInt(0)
		if truth {
			value = starlark.MakeInt(1)
		}
	}
	_, wantsReal := s.fields[i].zero.(starlark.Float)
	whole, isWhole := value.(starlark.Int)
	if isWhole && !wantsReal {
		bits, fits := asBits(whole)
		if !fits {
			return mistake("a field holds a key, or a whole number from -2^31 to 2^63",
				"%s does not fit the field %s", brief(value), name)
		}
		of[i] = bits
		return nil
	}
	number, isNumber := starlark.AsFloat(value)
	switch {
	case !isNumber:
		return mistake("for a router use router.plan.number, and for an item its .key",
			"the field %s holds a number, not %s", name, describe(value))
	case !wantsReal:
		return mistake(fmt.Sprintf("declare fields = {%q: 0.0} for real numbers, or use int(x)", name),
			"the field %s holds whole numbers, not %s", name, brief(value))
	}
	of.SetFloat(i, number)
	return nil
}

// asFields takes a packet's fields, a dict of some by name, or None.
func (s *Strategy) asFields(v starlark.Value) (all strategy.Fields, err error) {
	switch v := v.(type) {
	case starlark.NoneType:
	case *fields:
		if v.fields == nil {
			return all, keptPacket(v)
		}
		all = *v.fields
	case *starlark.Dict:
		for key, value := range v.Entries() {
			name, _ := key.(starlark.String)
			if err := s.setField(&all, string(name), value); err != nil {
				return all, err
			}
		}
	default:
		err = mistake(`give a dict such as {"hops": 1}, or data.fields`, "%s is not fields", describe(v))
	}
	return all, err
}
