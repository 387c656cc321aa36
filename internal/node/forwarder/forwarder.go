// Package forwarder is the core of a router: packets and time go in, packets come out.
// It does no I/O, starts no goroutine and reads no clock.
//
// It has NFD's three tables: the content store, the PIT and the FIB. Receive runs a packet through the pipeline
// for its kind (Interest, Data, Nack or control), and the pipelines call the strategy's hooks.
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
	// LoadedStrategy and LoadedPolicy, if set, are used in place of the registered ones with those names.
	LoadedStrategy *strategy.Choice  `json:"-"`
	LoadedPolicy   *store.Definition `json:"-"`
	// Shared, if set, is scratch space shared with the other forwarders that this goroutine runs.
	Shared *Shared `json:"-"`
	Seed   uint64
	Routes []Route
	// NextHops goes with Routes, where a router may use more than one.
	NextHops   NextHops   `json:",omitempty"`
	Forwarding Forwarding `json:",omitempty"`
	Payload    uint32     // the size of a content, unless its Interest says otherwise
	// MeanSize is set in a network that has stores of bytes.
	MeanSize uint32 `json:",omitempty"`
	// Lifetime is how long an origin's Data stays fresh, in experiment time; 0 is for ever.
	Lifetime time.Duration `json:",omitempty"`
	Future   []int32       `json:",omitempty"` // for an offline policy
	// Elide makes an origin leave out its payloads, and record only their sizes, as a simulation does.
	Elide bool
	// KeepNames lets Inspect show names where tables hold only their hashes.
	KeepNames bool
}

// Output receives a forwarder's packets and timer requests. Its methods must not call the forwarder.
type Output interface {
	// Send may read p only until it returns.
	Send(face Face, p *packet.Packet)
	// WakeAt asks for a call of Wake at an experiment time.
	WakeAt(at time.Duration)
}

// Forwarder is one router. The fields that every packet needs come first, so that they share few CPU cache lines.
type Forwarder struct {
	out        Output
	strategy   strategy.Strategy
	shared     *Shared
	faces      []faceState
	faceBuffer [8]faceState // backs faces on most routers

	now       time.Duration // the host's clock, for lifetimes and freshness
	clock     time.Duration // experiment time
	maxHops   int32         // an Interest that has crossed this many links is taken to be looping
	traced    bool          // the current packet is traced
	keepNames bool

	fanOut   *fanOut // nil with one next hop
	fib      fib
	hook     hookState
	pit      pit
	store    contentStore
	Counters Counters

	config         Config
	origin         origin
	strategyTables []cpucache.Table // for prefetching
	inspector      inspector
	random         *rand.Rand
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
		out:       out,
		shared:    config.Shared,
		keepNames: config.KeepNames,
		maxHops:   int32(min(maxDetourHops, detourRoutes*config.Plan.LongestRoute+detourSlack)),
		hook:      hookState{tallies: make([]uint64, len(choice.Counters)), wakeAt: never},
		store:     newContentStore(&config, policy),
		config:    config,
		origin:    newOrigin(&config),
		random:    Stream(config.Seed, "strategy", config.Plan.ID),
	}
	f.faces = append(f.faceBuffer[:0], make([]faceState, len(config.Plan.Neighbours))...)
	f.SetRoutes(config.Routes)
	f.SetNextHops(config.NextHops)
	f.strategy = choice.New((*routerView)(f), choice.Values)
	return f, nil
}

// Stream returns the random stream that one part of one router draws from.
func Stream(seed uint64, part, router string) *rand.Rand {
	return rand.New(rand.NewPCG(seed, xxhash.Sum64String(part+"/"+router)))
}

// Receive handles a packet that came in on face. It may change p, and keeps no reference to it.
// It returns the face that the caller must send p out on, or NoFace. This saves copying the packet that travels on;
// any other packet goes to Output.Send.
func (f *Forwarder) Receive(now time.Duration, face Face, p *packet.Packet) (onward Face) {
	switch {
	case face == strategy.Consumer:
	case f.faces[face] == routerLink:
		p.Hops++
	case f.faces[face].is(down):
		return strategy.NoFace
	default:
		p.Header = packet.Header{Time: p.Time, Flags: packet.Foreign}
	}
	f.now = now
	f.clock = max(f.clock, p.Time)
	f.traced = p.Flags&packet.Traced != 0
	f.shared.Handling = p
	switch {
	case p.Flags&packet.Control != 0:
		f.receiveControl(face, p)
	case p.Kind == packet.Interest:
		return f.receiveInterest(face, p)
	case p.Kind == packet.Data:
		if e := f.pit.byToken(&p.Token); e != nil && e.satisfiedBy(p) {
			return f.satisfy(e, face, p)
		}
		f.matchByName(face, p)
	case p.Kind == packet.Nack:
		return f.receiveNack(face, p)
	}
	return strategy.NoFace
}

// AppendLargeTables appends the tables that have grown large enough to prefetch: the store's index, and the strategy's.
func (f *Forwarder) AppendLargeTables(large []cpucache.Table) []cpucache.Table {
	if f.store.index.Large() {
		large = append(large, &f.store.index)
	}
	for _, table := range f.strategyTables {
		if table.Large() {
			large = append(large, table)
		}
	}
	return large
}

// FindRoute returns the index in the FIB of the route for name, or -1.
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
