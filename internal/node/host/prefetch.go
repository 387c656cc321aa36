package host

import (
	"github.com/cachenet/cachenet/internal/container/cpucache"
	"github.com/cachenet/cachenet/internal/node/control"
)

const (
	// maxPrefetchHops ends the walk along a route, which may be a loop while routes change.
	maxPrefetchHops = 12
	// Tables grow, so the list of large ones is rebuilt after this many requests for each router.
	requestsPerRebuild = 64
)

type lookup struct {
	table cpucache.Table
	key   uint64
}

// prefetchRouter is what Prefetch needs of a router. These are stored side by side, to stay in the CPU cache.
type prefetchRouter struct {
	large []cpucache.Table
	next  []int32 // for each FIB entry, the index of the next-hop router, or -1
}

type prefetcher struct {
	routers      []prefetchRouter // by index
	tables       []cpucache.Table // backs each router's large
	next         []int32          // backs each router's next
	untilRebuild int              // requests
	lookups      []lookup
	batch        cpucache.Batch
}

// Prefetch loads into the CPU cache the table entries that the next requests will look up along their routes.
// requests[i] starts at routers[i]. A simulation's tables are together far larger than that cache.
// No router learns anything by this, and a wrong guess only costs time.
func (h *Host) Prefetch(routers []int, requests []control.Request) {
	p := &h.prefetcher
	p.untilRebuild -= len(requests)
	if p.untilRebuild < 0 {
		p.rebuild(h.routers)
	}
	if len(p.tables) == 0 {
		return
	}
	p.lookups = p.lookups[:0]
	for i, number := range routers {
		index, _ := h.Index(number)
		key := requests[i].Name.Key()
		route := h.routers[0].forwarder.FindRoute(requests[i].Name)
		for hops := 0; index >= 0 && hops < maxPrefetchHops; hops++ {
			at := &p.routers[index]
			for _, table := range at.large {
				p.lookups = append(p.lookups, lookup{table, key})
			}
			index = -1
			if uint(route) < uint(len(at.next)) {
				index = int(at.next[route])
			}
		}
	}
	// First the index slots, and then the entries that they point to.
	for _, entries := range [...]bool{false, true} {
		for _, l := range p.lookups {
			l.table.Warm(&p.batch, l.key, entries)
		}
		p.batch.Fetch()
	}
}

// rebuild lists each router's large tables and next hops.
func (p *prefetcher) rebuild(routers []*router) {
	p.routers = p.routers[:0]
	p.tables = p.tables[:0]
	p.next = p.next[:0]
	p.untilRebuild = requestsPerRebuild * len(routers)
	for _, r := range routers {
		first := len(p.tables)
		p.tables = r.forwarder.AppendLargeTables(p.tables)
		p.routers = append(p.routers, prefetchRouter{large: p.tables[first:]})
	}
	if len(p.tables) == 0 {
		return // no route will be walked
	}
	for i, r := range routers {
		first := len(p.next)
		for _, route := range r.forwarder.Routes() {
			index := -1
			if uint(route.Face) < uint(len(r.ports)) && r.ports[route.Face].peer != nil {
				index = r.ports[route.Face].peer.index
			}
			p.next = append(p.next, int32(index))
		}
		p.routers[i].next = p.next[first:]
	}
	p.untilRebuild += len(p.next) // with thousands of origins, a rebuild takes longer, so do it less often
}
