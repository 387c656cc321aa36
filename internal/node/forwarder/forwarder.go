// Package forwarder is the core of a router: packets and time go in, packets come out.
// It does no I/O, starts no goroutine and reads no clock.
package forwarder

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/cachenet/cachenet/internal/container/cpucache"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// Face is a way in or out of the router.
type Face = strategy.Face

// Config is what a forwarder starts from.
type Config struct {
	Plan     strategy.Plan
	Strategy string
	Policy   string // empty for a strategy with a rule of its own
	// These take the place of what is registered under those names. They do not travel.
	LoadedStrategy *strategy.Choice  `json:"-"`
	LoadedPolicy   *store.Definition `json:"-"`
	// Shared, if set, is that of the other forwarders of this goroutine.
	Shared  *Shared `json:"-"`
	Seed    uint64
	Routes  []Route
	Payload uint32 // the size of a content, unless its Interest says otherwise
	// MeanSize is set in a network that has stores of bytes.
	MeanSize uint32 `json:",omitempty"`
	// Lifetime is how long an origin's Data stays fresh, in experiment time; 0 is for ever.
	Lifetime time.Duration `json:",omitempty"`
	Future   []int32       `json:",omitempty"` // for an offline policy
	// Elide makes an origin answer with Data that only stands for its payload.
	Elide bool
	// KeepNames lets Inspect show names where tables hold only their hashes.
	KeepNames bool
}

// Output takes what a forwarder gives out. Its methods must not call the forwarder.
type Output interface {
	// Send may read p only until it returns.
	Send(face Face, p *packet.Packet)
	// WakeAt asks for a call of Wake at an experiment time.
	WakeAt(at time.Duration)
}

// Forwarder is one router. What every packet needs comes first, and so fills few lines of the processor's cache.
type Forwarder struct {
	out      Output
	strategy strategy.Strategy
	shared   *Shared
	faces    []faceState
	fewFaces [8]faceState // the room of faces on most routers

	now       time.Duration // the host's clock, for lifetimes and freshness
	clock     time.Duration // experiment time
	mostHops  int32         // after which a detour is taken for endless
	traced    bool          // the packet in hand
	keepNames bool

	fib      fib
	side     sideState
	pit      pit
	store    contentStore
	Counters Counters

	config    Config
	origin    origin
	tables    []cpucache.Table
	inspector inspector
	random    *rand.Rand
}

// New makes a router with an empty store.
func New(config Config, out Output) (*Forwarder, error) {
	choice, policy := config.LoadedStrategy, config.LoadedPolicy
	if choice == nil {
		registered, err := strategy.Parse(config.Strategy)
		if err != nil {
			return nil, err
		}
		choice = &registered
	}
	if policy == nil {
		// A scheme with its own rule makes room before it caches, so its policy is only a safety net.
		registered, ok := store.Lookup(cmp.Or(config.Policy, "fifo"))
		if !ok {
			return nil, fmt.Errorf("unknown policy %q", config.Policy)
		}
		policy = &registered
	}
	if config.Shared == nil {
		config.Shared = &Shared{}
	}
	f := &Forwarder{
		out:    out,
		shared: config.Shared, keepNames: config.KeepNames,
		mostHops: int32(min(mostHops, detourRoutes*config.Plan.LongestRoute+detourSlack)),
		config:   config,
		origin:   newOrigin(&config),
		random:   Stream(config.Seed, "strategy", config.Plan.ID),
	}
	f.faces = append(f.fewFaces[:0], make([]faceState, len(config.Plan.Neighbours))...)
	f.side.tallies, f.side.wakeAt = make([]uint64, len(choice.Counters)), never
	f.store.capacity, f.store.bytes, f.store.meanSize = config.Plan.Capacity, config.Plan.Bytes, config.MeanSize
	f.store.policy = policy.New(store.Setup{
		Capacity: config.Plan.Capacity, Bytes: config.Plan.Bytes, Future: config.Future, Random: Stream(config.Seed, "policy", config.Plan.ID),
	})
	f.store.anticipator, _ = f.store.policy.(store.Anticipator)
	f.SetRoutes(config.Routes)
	f.strategy = choice.New((*routerView)(f), choice.Values)
	return f, nil
}

// Stream returns the random stream that one part of one router draws from.
func Stream(seed uint64, part, router string) *rand.Rand {
	return rand.New(rand.NewPCG(seed, xxhash.Sum64String(part+"/"+router)))
}

// Receive handles a packet from face. It may change p, and keeps nothing of it.
// Unless it returns NoFace, the caller is to send p on by that face, and need not copy it for that.
func (f *Forwarder) Receive(now time.Duration, face Face, p *packet.Packet) (onward Face) {
	switch {
	case face == strategy.Consumer:
	case f.faces[face] == ownLink:
		p.Hops++
	case f.faces[face].is(down):
		return strategy.NoFace
	default:
		p.Header = packet.Header{Time: p.Time, Flags: packet.Foreign}
	}
	f.now, f.clock, f.traced, f.shared.Handling = now, max(f.clock, p.Time), p.Flags&packet.Traced != 0, p
	switch {
	case p.Flags&packet.Control != 0:
		f.receiveSide(face, p)
	case p.Kind == packet.Interest:
		return f.receiveInterest(face, p)
	case p.Kind == packet.Data:
		if e := f.pit.byToken(&p.Token); e != nil && e.answeredBy(p) {
			return f.satisfy(e, face, p)
		}
		f.matchByName(face, p)
	case p.Kind == packet.Nack:
		return f.receiveNack(face, p)
	}
	return strategy.NoFace
}

// AppendLarge appends the tables that are by now worth prefetching: the store's index, and the strategy's.
func (f *Forwarder) AppendLarge(large []cpucache.Table) []cpucache.Table {
	if f.store.index.Large() {
		large = append(large, &f.store.index)
	}
	for _, table := range f.tables {
		if table.Large() {
			large = append(large, table)
		}
	}
	return large
}

// FindRoute returns the place in the FIB of the route for name, or -1.
func (f *Forwarder) FindRoute(name packet.Name) int { return f.fib.find(name) }

// Routes returns the FIB.
func (f *Forwarder) Routes() []Route { return f.fib.routes }

// Pending returns the number of PIT entries. Expire need not be called while it is 0.
func (f *Forwarder) Pending() int { return int(f.pit.entries.inUse) }

// Expire drops the PIT entries whose lifetime is over.
func (f *Forwarder) Expire(now time.Duration) { f.Counters.Expired += f.pit.expire(now) }

// SetRoutes replaces the FIB.
func (f *Forwarder) SetRoutes(routes []Route) { f.fib = newFIB(routes, f.shared) }

// SetToward replaces the routes to other routers.
func (f *Forwarder) SetToward(toward []Face) { f.config.Plan.Toward = toward }
