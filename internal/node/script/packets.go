package script

import (
	"fmt"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/node/strategy"
)

// passing is a packet as one call of a hook sees it. None is used twice, so a script that keeps
// one finds it expired, and never another packet in its place.
type passing struct {
	opaque
	script   *Strategy
	interest *strategy.Interest
	data     *strategy.Data
	fields   *strategy.Fields
}

// The views of a passing packet.
type (
	interest passing
	data     passing
)

func (s *Strategy) lend() *passing {
	const batch = 32
	if len(s.unused) == 0 {
		s.unused = make([]passing, batch)
	}
	p := &s.unused[0]
	s.unused, p.script = s.unused[1:], s
	return p
}

func (p *passing) expire() { p.interest, p.data, p.fields = nil, nil, nil }

func keptPacket(v starlark.Value) error {
	return mistake("keep the values that you need from it, such as its .key or .name", "the %s of a hook cannot be kept after that hook returns", v.Type())
}

func unchangeable(v starlark.Value, name string) error {
	return mistake(fmt.Sprintf(`only fields travel on: declare fields = ["%s"], and set %s.fields.%[1]s`, name, v.Type()), "%s.%s cannot be set", v.Type(), name)
}

func (i *interest) Type() string                                 { return "interest" }
func (i *interest) String() string                               { return show(i) }
func (i *interest) SetField(name string, _ starlark.Value) error { return unchangeable(i, name) }

func (i *interest) AttrNames() []string {
	return []string{"name", "key", "from_face", "hops", "route", "leg", "fields", "to_origin"}
}

func (i *interest) Attr(name string) (starlark.Value, error) {
	in := i.interest
	if in == nil {
		return nil, keptPacket(i)
	}
	switch name {
	case "name":
		return starlark.String(in.Name.String()), nil
	case "key":
		return i.script.keys.box(uint64(in.Key)), nil
	case "from_face":
		return starlark.MakeInt(int(in.From)), nil
	case "hops":
		return starlark.MakeInt(in.Hops), nil
	case "route":
		return newRoute(in.Route), nil
	case "leg":
		return starlark.MakeInt(int(in.Leg)), nil
	case "fields":
		return (*fields)(i), nil
	case "to_origin":
		next := way{Next: in.ToOrigin()}
		return starlark.NewBuiltin(name, func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
			return next, starlark.UnpackPositionalArgs(name, args, named, 0)
		}), nil
	}
	return nil, noAttribute(i, name)
}

func (d *data) Type() string                                 { return "data" }
func (d *data) String() string                               { return show(d) }
func (d *data) SetField(name string, _ starlark.Value) error { return unchangeable(d, name) }

func (d *data) AttrNames() []string {
	return []string{"name", "key", "from_face", "to", "hops", "ahead", "route", "for_consumer", "size", "expires", "fields", "asked"}
}

func (d *data) Attr(name string) (starlark.Value, error) {
	passing := d.data
	if passing == nil {
		return nil, keptPacket(d)
	}
	switch name {
	case "name":
		return starlark.String(passing.Name.String()), nil
	case "key":
		return d.script.keys.box(uint64(passing.Key)), nil
	case "from_face":
		return starlark.MakeInt(int(passing.From)), nil
	case "to":
		return starlark.MakeInt(int(passing.To)), nil
	case "hops":
		return starlark.MakeInt(passing.Hops), nil
	case "ahead":
		return starlark.MakeInt(passing.Ahead), nil
	case "route":
		return newRoute(passing.Route), nil
	case "for_consumer":
		return starlark.Bool(passing.ForConsumer), nil
	case "size":
		return starlark.MakeInt(passing.Size), nil
	case "expires":
		return starlark.Float(passing.Expires.Seconds()), nil
	case "fields":
		return (*fields)(d), nil
	case "asked":
		if passing.Asked == nil {
			return nil, mistake("use data.fields here", "data.asked is known only in on_data")
		}
		return (*asked)(d), nil
	}
	return nil, noAttribute(d, name)
}

type route struct {
	opaque
	face strategy.Face
	hops int32
}

func newRoute(r strategy.Route) route { return route{face: r.Face, hops: int32(r.Hops)} }

func (r route) Type() string        { return "route" }
func (r route) String() string      { return show(r) }
func (r route) AttrNames() []string { return []string{"face", "hops"} }

func (r route) Attr(name string) (starlark.Value, error) {
	switch name {
	case "face":
		return starlark.MakeInt(int(r.face)), nil
	case "hops":
		return starlark.MakeInt(int(r.hops)), nil
	}
	return nil, noAttribute(r, name)
}

// way is where an Interest goes next.
type way struct {
	opaque
	strategy.Next
}

func (w way) Type() string   { return "way" }
func (w way) String() string { return fmt.Sprintf("forward(%d, %d)", w.Face, w.Leg) }

// ways are what on_miss and on_nack choose with.
func ways() []function {
	return []function{
		{"refuse()", func(starlark.Tuple) (starlark.Value, error) { return way{Next: strategy.Refuse()}, nil }},
		{"detour(face)", func(args starlark.Tuple) (starlark.Value, error) {
			face, err := asFace(args[0])
			return way{Next: strategy.Detour(face)}, err
		}},
		{"forward(face, leg)", func(args starlark.Tuple) (starlark.Value, error) {
			face, err := asFace(args[0])
			if err != nil {
				return nil, err
			}
			leg, err := asWhole(args[1], int(strategy.Direct), int(strategy.Private))
			return way{Next: strategy.Next{Face: face, Leg: strategy.Leg(leg)}}, err
		}},
	}
}
