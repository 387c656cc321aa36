package script

import (
	"fmt"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/node/strategy"
)

// packetView is a packet as one call of a hook sees it. A view is never reused, so a script that keeps
// one finds it expired, and never another packet in its place.
type packetView struct {
	opaque
	script   *Strategy
	interest *strategy.Interest
	data     *strategy.Data
	fields   *strategy.Fields
}

// The views of a passing packet.
type (
	interest packetView
	data     packetView
)

func (s *Strategy) newPacketView() *packetView {
	const batch = 32
	if len(s.unused) == 0 {
		s.unused = make([]packetView, batch)
	}
	p := &s.unused[0]
	s.unused = s.unused[1:]
	p.script = s
	return p
}

func (p *packetView) expire() {
	p.interest = nil
	p.data = nil
	p.fields = nil
}

func keptPacket(v starlark.Value) error {
	return mistake("keep the values that you need from it, such as its .key or .name",
		"the %s of a hook cannot be kept after that hook returns", v.Type())
}

func unchangeable(v starlark.Value, name string) error {
	cure := fmt.Sprintf(`only fields travel on: declare fields = ["%s"], and set %s.fields.%[1]s`, name, v.Type())
	return mistake(cure, "%s.%s cannot be set", v.Type(), name)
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
		next := nextHop{Next: in.ToOrigin()}
		return starlark.NewBuiltin(name, func(
			_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple,
		) (starlark.Value, error) {
			return next, starlark.UnpackPositionalArgs(name, args, named, 0)
		}), nil
	}
	return nil, noAttribute(i, name)
}

func (d *data) Type() string                                 { return "data" }
func (d *data) String() string                               { return show(d) }
func (d *data) SetField(name string, _ starlark.Value) error { return unchangeable(d, name) }

func (d *data) AttrNames() []string {
	return []string{
		"name", "key", "from_face", "to", "hops", "ahead", "route",
		"for_consumer", "size", "expires", "fields", "asked",
	}
}

func (d *data) Attr(name string) (starlark.Value, error) {
	current := d.data
	if current == nil {
		return nil, keptPacket(d)
	}
	switch name {
	case "name":
		return starlark.String(current.Name.String()), nil
	case "key":
		return d.script.keys.box(uint64(current.Key)), nil
	case "from_face":
		return starlark.MakeInt(int(current.From)), nil
	case "to":
		return starlark.MakeInt(int(current.To)), nil
	case "hops":
		return starlark.MakeInt(current.Hops), nil
	case "ahead":
		return starlark.MakeInt(current.Ahead), nil
	case "route":
		return newRoute(current.Route), nil
	case "for_consumer":
		return starlark.Bool(current.ForConsumer), nil
	case "size":
		return starlark.MakeInt(current.Size), nil
	case "expires":
		return starlark.Float(current.Expires.Seconds()), nil
	case "fields":
		return (*fields)(d), nil
	case "asked":
		if current.Asked == nil {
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

// nextHop is where an Interest goes next. Scripts know it as a "way".
type nextHop struct {
	opaque
	strategy.Next
}

func (n nextHop) Type() string   { return "way" }
func (n nextHop) String() string { return fmt.Sprintf("forward(%d, %d)", n.Face, n.Leg) }

// nextHopFunctions are the built-ins with which on_miss and on_nack choose a next hop.
func nextHopFunctions() []function {
	return []function{
		{"refuse()", func(starlark.Tuple) (starlark.Value, error) { return nextHop{Next: strategy.Refuse()}, nil }},
		{"detour(face)", func(args starlark.Tuple) (starlark.Value, error) {
			face, err := asFace(args[0])
			return nextHop{Next: strategy.Detour(face)}, err
		}},
		{"forward(face, leg)", func(args starlark.Tuple) (starlark.Value, error) {
			face, err := asFace(args[0])
			if err != nil {
				return nil, err
			}
			leg, err := asWhole(args[1], int(strategy.Direct), int(strategy.Private))
			return nextHop{Next: strategy.Next{Face: face, Leg: strategy.Leg(leg)}}, err
		}},
	}
}
