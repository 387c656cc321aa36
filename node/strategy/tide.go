package strategy

import "math"

func init() {
	Register(Definition{
		Name:    "tide",
		Summary: "each router learns how fast demand moves, keeps what saves most traffic, and uses neighbours' copies",
		Params: []Param{
			Switch("learn", true,
				"weigh the spans of memory by how well each predicts requests; false weighs them evenly"),
			Switch("reports", true, "has no effect; it is accepted for the sake of older experiments"),
			Switch("hints", true, "likewise"),
			Switch("neighbours", true, "tell neighbours what the store holds, and use what theirs do"),
			Whole("table", 1_000_000, 1, 100_000_000, "most entries in each of a router's tables"),
		},
		OwnRule:  "least-saving",
		Counters: tideCounters,
		New: func(r Router, params Params) Strategy {
			return &tide{tideNeighbours: newTideNeighbours(r, params), demand: newTideDemand(r, params)}
		},
	})
}

const (
	tideMargin = 1.1 // the factor by which a new item must beat the one that it replaces
	// Most contents that come once never return, so one that no other cache has kept loses this from its count.
	tideDiscount = 0.88

	// A hit saves the hops to the next copy. That copy may go, so a share of the hops from there to the origin counts
	// too: half for a copy on the route, and less for a neighbour's, of whose eviction there is news.
	tideBeyondRoute     = 0.5
	tideBeyondNeighbour = 0.1

	// The search for the weakest item samples tideSearch items after an eviction, and otherwise tideGlance.
	tideSearch, tideGlance = 16, 2
	// The samples lie this prime number of places apart, since a content's chunks are stored side by side.
	tideStride = 1_000_003
	// Most new items are worth far less than the weakest. Only one in tideRepricing of those starts a search.
	tideRepricing = 8
)

// tide is our own scheme; docs/league.md tells how it works and what it builds on.
// A stored item is worth its chance of being asked for here, times the traffic that a hit saves.
type tide struct {
	tideNeighbours
	demand *tideDemand

	sampled int // the index of the stored item that was last looked at
	weakest Key
	price   float64 // its worth, when it was last found
	passed  int     // counts the Data that found the store full
}

func (s *tide) OnInterest(in *Interest) bool {
	if mayCache(s.router, in.Route) {
		// A download's further chunks follow from its first, so they say nothing new about the spans.
		_, chunk := in.Name.Chunk()
		s.demand.count(in.Key, s.observe(in), chunk == 0)
	}
	return true
}

func (s *tide) OnData(data *Data) {
	if plan := s.router.Plan(); plan.Fits(data.Size) && !s.router.Has(data.Key) {
		newcomer := tideItem{
			tideRecord: *s.demand.record(data.Key),
			key:        data.Key,
			perHop:     tidePerHop(plan, tideFrame+data.Size, data),
			originHops: int32(data.Route.Hops),
			copyHops:   int32(tideCopyHops(data)),
			nearby:     s.isNearby(data.Key),
		}
		if s.makeRoom(&newcomer) && s.router.Cache(data) {
			s.demand.store(&newcomer)
			s.changed(data.Key)
		}
	}
	s.afterData(data)
	s.updateNearby(data.Key)
}

func (s *tide) updateNearby(key Key) {
	if item := s.demand.stored(key); item != nil {
		item.nearby = s.isNearby(key)
	}
}

// tidePerHop divides what a hit saves on one link by the room that the item takes.
func tidePerHop(plan *Plan, saved int, data *Data) float32 {
	if plan.Bytes > 0 {
		return float32(saved) / float32(max(1, data.Size))
	}
	return float32(saved)
}

func (s *tide) worth(item *tideItem) float64 {
	nextCopy, beyond := item.copyHops, tideBeyondRoute
	if item.nearby {
		nextCopy, beyond = 1, tideBeyondNeighbour
	}
	discount := 0.0
	if nextCopy == item.originHops {
		discount = tideDiscount
	}
	hops := float64(nextCopy) + beyond*float64(item.originHops-nextCopy)
	return s.demand.share(&item.tideRecord, discount) * hops * float64(item.perHop)
}

// makeRoom evicts items that are worth less than the newcomer, and reports whether that fits.
func (s *tide) makeRoom(newcomer *tideItem) bool {
	worth := s.worth(newcomer)
	for s.router.Room() == 0 {
		s.passed++
		if len(s.demand.items) == 0 || 2*worth < s.price && s.passed%tideRepricing != 0 {
			return false
		}
		s.price = s.findWeakest()
		if worth <= tideMargin*s.price {
			return false
		}
		s.router.Evict(s.weakest)
	}
	return true
}

// findWeakest samples a few items. Worth changes with every request, so no heap could hold it.
func (s *tide) findWeakest() (lowest float64) {
	items := s.demand.items
	lowest, samples := math.Inf(1), tideSearch
	if item := s.demand.stored(s.weakest); item != nil {
		lowest, samples = s.worth(item), tideGlance
	}
	for range min(samples, len(items)) {
		s.sampled = (s.sampled + tideStride) % len(items)
		if worth := s.worth(&items[s.sampled]); worth < lowest {
			lowest = worth
			s.weakest = items[s.sampled].key
		}
	}
	return lowest
}

func (s *tide) OnEvict(key Key, _ Name) {
	s.demand.unstore(key)
	s.changed(key)
}

func (s *tide) OnMessage(from Face, message []byte) { s.hear(from, message, s.updateNearby) }
