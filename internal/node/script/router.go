package script

import (
	"math"
	"slices"
	"time"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/node/strategy"
)

// newRouter makes the first argument of a strategy's hooks.
func (s *Strategy) newRouter() *subject {
	byKey := func(do func(strategy.Router, strategy.Key)) func(starlark.Tuple) (starlark.Value, error) {
		return func(args starlark.Tuple) (starlark.Value, error) {
			key, err := asKey(args[0])
			if err == nil {
				do(s.running.router, key)
			}
			return starlark.None, err
		}
	}
	return newSubject(s.machine, "router",
		map[string]func() starlark.Value{
			"params": func() starlark.Value { return s.running.params },
			"plan":   func() starlark.Value { return s.running.currentPlan() },
		},
		function{"cache(data)", s.cache},
		function{"has(key)", func(args starlark.Tuple) (starlark.Value, error) {
			key, err := asKey(args[0])
			return starlark.Bool(s.running.router.Has(key)), err
		}},
		function{"room()", func(starlark.Tuple) (starlark.Value, error) {
			return starlark.MakeInt(s.running.router.Room()), nil
		}},
		function{"now()", func(starlark.Tuple) (starlark.Value, error) {
			return starlark.Float(s.running.router.Now().Seconds()), nil
		}},
		function{"count(counter)", s.count},
		function{"evict(key)", byKey(strategy.Router.Evict)},
		function{"remove(key)", byKey(strategy.Router.Remove)},
		function{"send(face, message)", s.send},
		function{"push(face, key, fields=None)", s.push},
		function{"fetch(face, name)", s.fetch},
		function{"wake_at(seconds)", s.wakeAt},
		function{"route(name)", func(args starlark.Tuple) (starlark.Value, error) {
			name, err := asName(args[0])
			return newRoute(s.running.router.Route(name)), err
		}},
		function{"routes(interest)", s.routes},
		function{"link(face)", s.link},
		function{"key(name)", func(args starlark.Tuple) (starlark.Value, error) {
			name, err := asName(args[0])
			return s.keys.box(uint64(name.Key())), err
		}},
		function{"chunk(name)", func(args starlark.Tuple) (starlark.Value, error) {
			name, err := asName(args[0])
			content, number := name.Chunk()
			return starlark.Tuple{s.keys.box(uint64(content)), starlark.MakeInt(number)}, err
		}},
	)
}

func (s *Strategy) cache(args starlark.Tuple) (starlark.Value, error) {
	d, ok := args[0].(*data)
	switch {
	case !ok:
		return nil, mistake("give it the data of on_data or on_push, as it is", "%s is not Data", describe(args[0]))
	case d.data == nil:
		return nil, keptPacket(d)
	case d.data.From == strategy.NoFace:
		return nil, mistake("cache in on_data or on_push", "in on_answer the router has the item already")
	}
	return starlark.Bool(s.running.router.Cache(d.data)), nil
}

func (s *Strategy) count(args starlark.Tuple) (starlark.Value, error) {
	name, ok := args[0].(starlark.String)
	if !ok {
		return nil, wrong(args[0], "a counter's name", "give one of the strings in counters")
	}
	at := slices.Index(s.Counters, string(name))
	if at < 0 {
		return nil, undeclared("counter", string(name), s.Counters, "counters = ["+brief(name)+"]")
	}
	s.running.router.Count(at)
	return starlark.None, nil
}

func (s *Strategy) send(args starlark.Tuple) (starlark.Value, error) {
	face, err := s.ownFace(args[0])
	if err != nil {
		return nil, err
	}
	message, err := encodeMessage(args[1])
	if err != nil {
		return nil, err
	}
	s.running.router.Send(face, message)
	return starlark.None, nil
}

func (s *Strategy) ownFace(v starlark.Value) (strategy.Face, error) {
	face, err := asFace(v)
	if err != nil {
		return 0, err
	}
	if fault := s.running.checkFace(face); fault != nil {
		return 0, fault
	}
	return face, nil
}

func (s *Strategy) push(args starlark.Tuple) (starlark.Value, error) {
	face, err := s.ownFace(args[0])
	if err != nil {
		return nil, err
	}
	key, err := asKey(args[1])
	if err != nil {
		return nil, err
	}
	with, err := s.asFields(optional(args, 2))
	if err != nil {
		return nil, err
	}
	return starlark.Bool(s.running.router.Push(face, key, with)), nil
}

func (s *Strategy) fetch(args starlark.Tuple) (starlark.Value, error) {
	face, err := s.ownFace(args[0])
	if err != nil {
		return nil, err
	}
	name, err := asName(args[1])
	if err != nil {
		return nil, err
	}
	s.running.router.Fetch(face, name)
	return starlark.None, nil
}

// maxWakesPerSecond is in experiment time. A faster timer would take all of a run's time, though each call is short.
const maxWakesPerSecond = 10_000

func (s *Strategy) wakeAt(args starlark.Tuple) (starlark.Value, error) {
	const maxSeconds = 4e9 // well within a Duration
	seconds, err := asNumber(args[0])
	router := s.running.router
	switch {
	case err != nil:
		return nil, err
	case s.hooks[onTimer] == nil:
		return nil, mistake("add "+strategyKind.hooks[onTimer].signature(), "the script has no hook to wake")
	case !(seconds >= router.Now().Seconds()), s.running.inTimer && seconds == router.Now().Seconds():
		// Go's WakeAt would fire a microsecond later, for ever, and the run would seem to hang.
		return nil, mistake("it takes a time and not a delay, so write router.wake_at(router.now() + delay)",
			"it is already %[2]v, so %[1]v is not ahead", seconds, router.Now().Seconds())
	case s.running.inTimer && s.running.wakes > maxWakesPerSecond:
		return nil, mistake("wait longer, as with router.wake_at(router.now() + 0.1)",
			"runaway timer: it has woken this router more than %d times in a second", maxWakesPerSecond)
	}
	router.WakeAt(time.Duration(math.Round(min(seconds, maxSeconds) * float64(time.Second))))
	return starlark.None, nil
}

const planNames = "id number routers capacity neighbours longest_route centrality toward cluster bytes placed"

func (r *scripted) currentPlan() starlark.Value {
	p := r.router.Plan()
	if r.plan != nil && (len(p.Toward) == 0 || len(r.toward) > 0 && &p.Toward[0] == &r.toward[0]) {
		return r.plan
	}
	neighbours := make(starlark.Tuple, len(p.Neighbours))
	for face, n := range p.Neighbours {
		neighbours[face] = newRecord("neighbour", "id face capacity",
			starlark.String(n.ID), starlark.MakeInt(face), starlark.MakeInt(n.Capacity))
	}
	placed := starlark.NewSet(len(p.Placed))
	for _, key := range p.Placed {
		_ = placed.Insert(starlark.MakeUint64(uint64(key))) // any number can be a member
	}
	placed.Freeze()
	c := &p.Cluster
	cluster := newRecord("cluster", "is_head up members children height depth",
		starlark.Bool(c.IsHead), starlark.MakeInt(int(c.Up)), faces(c.Members), faces(c.Children),
		starlark.MakeInt(c.Height), starlark.MakeInt(c.Depth))
	r.toward = p.Toward
	r.plan = newRecord("plan", planNames,
		starlark.String(p.ID), starlark.MakeInt(p.Number), starlark.MakeInt(p.Routers), starlark.MakeInt(p.Capacity),
		neighbours, starlark.MakeInt(p.LongestRoute), starlark.Float(p.Centrality), faces(p.Toward),
		cluster, starlark.MakeInt64(p.Bytes), placed)
	return r.plan
}

func faces(all []strategy.Face) starlark.Tuple {
	numbers := make(starlark.Tuple, len(all))
	for i, face := range all {
		numbers[i] = starlark.MakeInt(int(face))
	}
	return numbers
}
