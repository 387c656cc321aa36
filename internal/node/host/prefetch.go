package host

import (
	"github.com/cachenet/cachenet/internal/container/cpucache"
	"github.com/cachenet/cachenet/internal/node/control"
)

const (
	// mostForeseenHops ends the walk along a route, which may be a circle while routes change.
	mostForeseenHops = 12
	// Tables grow, so the large ones are listed again after so many requests for each router.
	requestsAListing = 64
)

type lookUp struct {
	table cpucache.Table
	key   uint64
}

// waypoint is a router as Prefetch sees it. They lie together, and so stay in the processor's cache.
type waypoint struct {
	large []cpucache.Table
	next  []int32 // by the place of a route in the FIB: the place of the next router, or -1
}

type foresight struct {
	waypoints []waypoint // by place
	tables    []cpucache.Table
	next      []int32
	due       int // requests until the next listing
	lookUps   []lookUp
	batch     cpucache.Batch
}

// Prefetch has the processor fetch what the next requests, each from its router, will look up on their routes.
// A simulation's tables together are far larger than its cache. No router learns anything by this, and a wrong guess only costs time.
func (h *Host) Prefetch(routers []int, requests []control.Request) {
	f := &h.foresight
	if f.due -= len(requests); f.due < 0 {
		f.list(h.routers)
	}
	if len(f.tables) == 0 {
		return
	}
	f.lookUps = f.lookUps[:0]
	for i, number := range routers {
		place, _ := h.Place(number)
		key, route := requests[i].Name.Key(), h.routers[0].forwarder.FindRoute(requests[i].Name)
		for hops := 0; place >= 0 && hops < mostForeseenHops; hops++ {
			at := &f.waypoints[place]
			for _, table := range at.large {
				f.lookUps = append(f.lookUps, lookUp{table, key})
			}
			if place = -1; uint(route) < uint(len(at.next)) {
				place = int(at.next[route])
			}
		}
	}
	for _, entries := range [...]bool{false, true} {
		for _, l := range f.lookUps {
			l.table.Warm(&f.batch, l.key, entries)
		}
		f.batch.Fetch()
	}
}

func (f *foresight) list(routers []*router) {
	f.waypoints, f.tables, f.next, f.due = f.waypoints[:0], f.tables[:0], f.next[:0], requestsAListing*len(routers)
	for _, r := range routers {
		first := len(f.tables)
		f.tables = r.forwarder.AppendLarge(f.tables)
		f.waypoints = append(f.waypoints, waypoint{large: f.tables[first:]})
	}
	if len(f.tables) == 0 {
		return // no route will be walked
	}
	for i, r := range routers {
		first := len(f.next)
		for _, route := range r.forwarder.Routes() {
			place := -1
			if uint(route.Face) < uint(len(r.ports)) && r.ports[route.Face].peer != nil {
				place = r.ports[route.Face].peer.place
			}
			f.next = append(f.next, int32(place))
		}
		f.waypoints[i].next = f.next[first:]
	}
	f.due += len(f.next) // with thousands of origins, listing takes longer
}
