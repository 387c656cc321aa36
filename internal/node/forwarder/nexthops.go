package forwarder

import (
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/multipath"
	"github.com/cachenet/cachenet/node/strategy"
)

// Forwarding says how a router uses several next hops. The strategy sees the one that was chosen as the route.
type Forwarding string

// The kinds of forwarding.
const (
	Shortest  Forwarding = ""           // the planned next hop alone
	BestRoute Forwarding = "best-route" // the cheapest that is up, and another for each retransmission
	Multicast Forwarding = "multicast"  // all of them
	Balance   Forwarding = "balance"    // one of the cheapest, by the name's hash
)

// NextHops lists the next hops of each FIB entry, cheapest first. The first is the entry's own.
type NextHops [][]multipath.NextHop

// A retransmission that follows the last Interest sooner than this is dropped. The time doubles, as in NFD.
const (
	firstRetxSuppression = 10 * time.Millisecond
	maxRetxSuppression   = 250 * time.Millisecond
)

// fanOut is what a router needs to have an Interest pending on several faces. Most routers have none.
type fanOut struct {
	nextHops  NextHops
	upstreams []upstreams     // by PIT slot
	ways      []strategy.Next // for the Interest in hand
}

// SetNextHops goes with SetRoutes, on a router that has several next hops.
func (f *Forwarder) SetNextHops(nextHops NextHops) {
	if nextHops == nil {
		return
	}
	if f.fanOut == nil {
		f.fanOut = &fanOut{}
	}
	f.fanOut.nextHops = nextHops
}

// nextHops returns those of a FIB entry, or nil if it has only its route.
func (f *Forwarder) nextHops(entry int) []multipath.NextHop {
	if f.fanOut == nil || uint(entry) >= uint(len(f.fanOut.nextHops)) || f.fib.at(entry).Face < 0 {
		return nil
	}
	return f.fanOut.nextHops[entry]
}

// routeBy returns the route of a packet by way of face, if that is one of its next hops.
func (f *Forwarder) routeBy(p *packet.Packet, face Face) (route strategy.Route, found bool) {
	for _, hop := range f.nextHops(f.fib.entryOf(p)) {
		if hop.Face == face {
			return hop.Route, true
		}
	}
	return route, false
}

func (f *Forwarder) isNextHop(p *packet.Packet, face Face) bool {
	_, found := f.routeBy(p, face)
	return found
}

func (f *Forwarder) isEligible(face, from Face) bool { return face != from && !f.state(face).is(down) }

// chooseRoute returns the route for a new Interest, given its FIB entry and the hash of its name.
func (f *Forwarder) chooseRoute(entry int, key uint64, from Face) strategy.Route {
	hops := f.nextHops(entry)
	best := slices.IndexFunc(hops, func(hop multipath.NextHop) bool { return f.isEligible(hop.Face, from) })
	if best < 0 || f.config.Forwarding == Shortest {
		return f.fib.at(entry)
	}
	if f.config.Forwarding != Balance {
		return hops[best].Route
	}
	// The highest score wins, so a next hop that fails moves only its own names.
	chosen, highest := best, uint64(0)
	for i := best; i < len(hops) && hops[i].Cost == hops[best].Cost; i++ {
		if score := f.score(key, hops[i].Face); score > highest && f.isEligible(hops[i].Face, from) {
			chosen = i
			highest = score
		}
	}
	return hops[chosen].Route
}

// score hashes a name with a face and this router. Without the router, the names that one router sends left
// would all go left at the next too.
func (f *Forwarder) score(key uint64, face Face) uint64 {
	const golden = 0x9e3779b97f4a7c15
	hash := key + (uint64(f.config.Plan.Number)<<32|uint64(face))*golden
	for range 2 {
		hash = (hash ^ hash>>32) * golden
	}
	return hash
}

// admit applies the rules for an Interest whose entry has been forwarded before. It reports false if the Interest
// is suppressed, and may give it another route.
func (f *Forwarder) admit(e *pitEntry, in *strategy.Interest, p *packet.Packet) bool {
	f.fanOut.ways = f.fanOut.ways[:0]
	u, kind := f.fanOut.upstreamsOf(e), f.config.Forwarding
	if len(u.records) == 0 || kind != BestRoute && kind != Multicast {
		return true
	}
	if f.now < u.lastSent+u.suppression {
		return false
	}
	u.suppression = min(2*u.suppression, maxRetxSuppression)
	if kind == Multicast {
		return true
	}
	// An unused next hop comes first, and then the one that was used earliest. NFD counts one whose out-record has
	// expired as unused. Our consumers send only two Interests in a lifetime, so they would never reach a third.
	earliest := never
	for _, hop := range f.nextHops(f.fib.entryOf(p)) {
		used := time.Duration(-1)
		if record := u.find(hop.Face); record != nil {
			used = record.expires
		}
		if used < earliest && f.isEligible(hop.Face, in.From) {
			earliest = used
			in.Route = hop.Route
		}
	}
	e.route = in.Route
	return true
}

// forwardAll is forward for a router that may send an Interest several ways. It keeps an out-record of each.
func (f *Forwarder) forwardAll(e *pitEntry, in *strategy.Interest, p *packet.Packet, next strategy.Next) (onward Face) {
	ways := f.listWays(e, in, p, next)
	for _, way := range ways {
		onward = f.forward(e, in, p, way)
		if onward == strategy.NoFace {
			return onward // the Interest was rejected
		}
		f.fanOut.upstreamsOf(e).add(f.now, sentInterest{
			face:     onward,
			nonce:    p.Nonce,
			expires:  expiry(p, f.now),
			isDetour: len(ways) == 1 && onward != e.route.Face && strategy.Leg(p.Leg) != strategy.Direct,
		})
		if len(ways) == 1 {
			return onward
		}
		f.send(onward, p)
	}
	return strategy.NoFace
}

// listWays returns the usable ways for an Interest, one for each face. If there is none, it returns next alone.
func (f *Forwarder) listWays(e *pitEntry, in *strategy.Interest, p *packet.Packet, next strategy.Next) []strategy.Next {
	all := slices.Insert(f.fanOut.ways, 0, next)
	// Only an Interest that follows the routes is multicast. On a strategy's own path, its copies could loop.
	if f.config.Forwarding == Multicast && next.Face == e.route.Face && max(next.Leg, e.leg) == strategy.Direct {
		for _, hop := range f.nextHops(f.fib.entryOf(p)) {
			all = append(all, strategy.Next{Face: hop.Face})
		}
	}
	f.fanOut.ways = all[:0]
	usable := all[:0]
	for _, way := range all {
		turnsBack := way.Face == in.From && max(way.Leg, e.leg) == strategy.Direct
		listed := slices.ContainsFunc(usable, func(other strategy.Next) bool { return other.Face == way.Face })
		if f.canForward(e, way.Face) && !turnsBack && !listed {
			usable = append(usable, way)
		}
	}
	if len(usable) == 0 {
		return append(usable, next)
	}
	return usable
}
