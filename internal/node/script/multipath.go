package script

import (
	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/node/multipath"
	"github.com/cachenet/cachenet/node/strategy"
)

func (r *scripted) paths() multipath.Router { return r.router.(multipath.Router) }

func (s *Strategy) routes(args starlark.Tuple) (starlark.Value, error) {
	in, ok := args[0].(*interest)
	switch {
	case !ok:
		return nil, wrong(args[0], "an Interest", "give it the hook's interest, as it is; router.route takes a name")
	case in.interest == nil:
		return nil, keptPacket(in)
	}
	var hops starlark.Tuple
	for _, hop := range s.running.paths().NextHops(in.interest) {
		hops = append(hops, newRecord("next hop", "face hops cost",
			starlark.MakeInt(int(hop.Face)), starlark.MakeInt(hop.Hops), starlark.Float(hop.Cost)))
	}
	return hops, nil
}

func (s *Strategy) link(args starlark.Tuple) (starlark.Value, error) {
	face, err := s.ownFace(args[0])
	if err != nil {
		return nil, err
	}
	l := s.running.paths().Link(face)
	return newRecord("link", "up delay bandwidth queue", starlark.Bool(l.Up),
		starlark.Float(l.Delay.Seconds()), starlark.Float(l.Bandwidth), starlark.Float(l.Queue.Seconds())), nil
}

// asWays returns the ways in a list or tuple, or nil if v is anything else. An empty one refuses.
func asWays(v starlark.Value) (ways []strategy.Next) {
	switch v.(type) {
	case *starlark.List, starlark.Tuple:
	default:
		return nil
	}
	for element := range starlark.Elements(v.(starlark.Iterable)) {
		way, ok := element.(nextHop)
		if !ok {
			return nil
		}
		ways = append(ways, way.Next)
	}
	if ways == nil {
		return []strategy.Next{strategy.Refuse()}
	}
	return ways
}

// sendAll returns the first of the ways that a hook chose, and has the router add the others.
func (r *scripted) sendAll(hook int, ways []strategy.Next, usual strategy.Next) strategy.Next {
	for _, way := range ways {
		if fault := r.checkFace(way.Face); fault != nil {
			r.script.reject(hook, fault)
			return usual
		}
	}
	for _, way := range ways[1:] {
		r.paths().AlsoSend(way)
	}
	return ways[0]
}

func (r *scripted) OnTimeout(key strategy.Key, face strategy.Face) {
	if r.has(onTimeout) {
		r.call(onTimeout, r.script.keys.box(uint64(key)), starlark.MakeInt(int(face)))
	}
}
