package script

import (
	"time"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/node/strategy"
)

// The hooks of a strategy.
const (
	onStart = iota
	onInterest
	onAnswer
	onMiss
	onData
	onNack
	onPush
	onMessage
	onEvict
	onTimer
	onTimeout
)

var strategyKind = kind{
	name: "strategy",
	hooks: []hook{
		onStart:    {"on_start", "router"},
		onInterest: {"on_interest", "router, interest"},
		onAnswer:   {"on_answer", "router, interest, data"},
		onMiss:     {"on_miss", "router, interest"},
		onData:     {"on_data", "router, data"},
		onNack:     {"on_nack", "router, interest, face"},
		onPush:     {"on_push", "router, data"},
		onMessage:  {"on_message", "router, face, message"},
		onEvict:    {"on_evict", "router, key, name"},
		onTimer:    {"on_timer", "router"},
		onTimeout:  {"on_timeout", "router, key, face"},
	},
	declarations: []string{"params", "fields", "counters", "needs", "policy", "own_rule"},
}

// Strategy is a loaded script of a caching scheme. One goroutine may use the routers that it makes.
type Strategy struct {
	strategy.Definition
	*program
	fields []field
	params []param

	running *scripted
	unused  []packetView
}

// LoadStrategy checks a script, and runs its top level. Console may be nil if no router is to be made.
func LoadStrategy(source Source, console Console) (*Strategy, error) {
	p, fault := load(source, &strategyKind)
	if fault != nil {
		return nil, fault
	}
	s := &Strategy{program: p}
	s.Definition = strategy.Definition{Name: source.File, Summary: p.summary(), New: s.start}
	if fault := s.readDeclarations(); fault != nil {
		return nil, fault
	}
	p.attach(console)
	p.subject = s.newRouter()
	return s, nil
}

// scripted is a script's strategy on one router.
type scripted struct {
	strategy.Base
	instance
	script       *Strategy
	router       strategy.Router
	params, plan starlark.Value
	// toward is the slice that plan was made from. The router's is replaced when routes change.
	toward  []strategy.Face
	inTimer bool // on_timer is running
	// wakes counts the calls of on_timer since the experiment time wakesSince.
	wakes         int
	wakesSince    time.Duration
	misses, nacks int64
}

func (s *Strategy) start(router strategy.Router, params strategy.Params) strategy.Strategy {
	r := &scripted{script: s, router: router, params: s.paramValues(params)}
	r.instance = instance{capacity: router.Plan().Capacity, random: router.Random(), show: router.Show}
	if r.has(onStart) {
		r.call(onStart, nil, nil)
	}
	return r
}

func (r *scripted) has(hook int) bool { return r.script.hooks[hook] != nil }

func (r *scripted) call(hook int, a, b starlark.Value) starlark.Value {
	r.script.running = r
	return r.script.call(&r.instance, hook, a, b)
}

// callWithInterest calls a hook with an Interest.
func (r *scripted) callWithInterest(hook int, in *strategy.Interest, b starlark.Value) starlark.Value {
	p := r.script.newPacketView()
	p.interest = in
	p.fields = in.Fields
	result := r.call(hook, (*interest)(p), b)
	p.expire()
	return result
}

// callWithData calls a hook with Data.
func (r *scripted) callWithData(hook int, d *strategy.Data) {
	if r.has(hook) {
		p := r.script.newPacketView()
		p.data = d
		p.fields = d.Fields
		r.call(hook, (*data)(p), nil)
		p.expire()
	}
}

func (r *scripted) OnData(d *strategy.Data) { r.callWithData(onData, d) }
func (r *scripted) OnPush(d *strategy.Data) { r.callWithData(onPush, d) }

func (r *scripted) OnInterest(in *strategy.Interest) bool {
	if !r.has(onInterest) {
		return true
	}
	switch result := r.callWithInterest(onInterest, in, nil).(type) {
	case starlark.NoneType:
	case starlark.Bool:
		return bool(result)
	default:
		const cure = "return False to pass the store by, or nothing; on_miss says where an Interest goes"
		r.script.reject(onInterest, mistake(cure, "on_interest returned %s", describe(result)))
	}
	return true
}

func (r *scripted) OnAnswer(in *strategy.Interest, d *strategy.Data) {
	if r.has(onAnswer) {
		p := r.script.newPacketView()
		p.data = d
		p.fields = d.Fields
		r.callWithInterest(onAnswer, in, (*data)(p))
		p.expire()
	}
}

func (r *scripted) OnMiss(in *strategy.Interest) strategy.Next {
	r.misses++
	if !r.has(onMiss) {
		return in.ToOrigin()
	}
	return r.chosenNextHop(onMiss, r.callWithInterest(onMiss, in, nil), in.ToOrigin())
}

func (r *scripted) OnNack(in *strategy.Interest, face strategy.Face) strategy.Next {
	if !r.has(onNack) {
		return r.Base.OnNack(in, face)
	}
	// Each router's tries multiply those of the next, so a request might never end.
	const spareNacks, nacksPerMiss = 10_000, 100
	r.nacks++
	if r.nacks > spareNacks+int64(nacksPerMiss+len(r.router.Plan().Neighbours))*r.misses {
		r.script.reject(onNack, mistake("count the tries in a field, and return refuse() after a few",
			"endless loop: each Interest is refused and sent again more than %d times", nacksPerMiss))
		return strategy.Refuse()
	}
	return r.chosenNextHop(onNack, r.callWithInterest(onNack, in, starlark.MakeInt(int(face))), r.Base.OnNack(in, face))
}

func (r *scripted) chosenNextHop(hook int, result starlark.Value, usual strategy.Next) strategy.Next {
	if chosen, ok := result.(nextHop); ok {
		if fault := r.checkFace(chosen.Face); fault != nil {
			r.script.reject(hook, fault)
			return usual
		}
		return chosen.Next
	}
	if ways := asWays(result); ways != nil {
		return r.sendAll(hook, ways, usual)
	}
	if result != starlark.None {
		const cure = "return detour(face), forward(face, leg), refuse(), interest.to_origin(), " +
			"a list of those, or nothing"
		r.script.reject(hook, mistake(cure, "%s returned %s", strategyKind.hooks[hook].name, describe(result)))
	}
	return usual
}

func (r *scripted) OnMessage(from strategy.Face, message []byte) {
	if !r.has(onMessage) {
		return
	}
	if value, ok := decodeMessage(message); ok {
		r.call(onMessage, starlark.MakeInt(int(from)), value)
	}
}

func (r *scripted) OnEvict(key strategy.Key, name strategy.Name) {
	if r.has(onEvict) {
		r.call(onEvict, r.script.keys.box(uint64(key)), starlark.String(name.String()))
	}
}

func (r *scripted) OnTimer() {
	if !r.has(onTimer) {
		return
	}
	if now := r.router.Now(); now-r.wakesSince >= time.Second {
		r.wakes = 0
		r.wakesSince = now
	}
	r.wakes++
	r.inTimer = true
	r.call(onTimer, nil, nil)
	r.inTimer = false
}

// checkFace refuses a face that the router does not have. The forwarder would take it for a link that is down.
func (r *scripted) checkFace(face strategy.Face) *Error {
	neighbours := len(r.router.Plan().Neighbours)
	if int(face) < neighbours || r.script.console.HasAppFaces() {
		return nil
	}
	return mistake("take one from a packet, a route or router.plan.neighbours",
		"there is no face %d: this router has %s, numbered from 0", face, counted(neighbours, "link"))
}
