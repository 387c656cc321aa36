package strategy

func init() {
	Register(Definition{
		Name:          "magic",
		Summary:       "the router that gains most, in requests times hops saved, caches",
		Reconstructed: true,
		Params:        []Param{tableParam},
		// LFU by the counts that the bids use, so that the victim is the item whose gain was subtracted.
		Policy: "perfect-lfu",
		New: func(r Router, params Params) Strategy {
			return &magic{router: r, popularity: newPopularity(r, params)}
		},
	})
}

// magic is after Ren et al., "MAGIC: A Distributed MAx-Gain In-network Caching Strategy in
// Information-Centric Networks" (INFOCOM Workshops 2014).
type magic struct {
	Base
	router     Router
	popularity *popularity
}

func (s *magic) OnInterest(in *Interest) bool {
	if mayCache(s.router, in.Route) {
		s.popularity.request(in.Key, in.Route.Hops)
	}
	return true
}

func (s *magic) OnMiss(in *Interest) Next {
	bid(in.Fields, s.popularity.count(in.Key)*float64(in.Route.Hops)-s.popularity.penalty())
	return in.ToOrigin()
}

func (s *magic) OnData(data *Data) {
	if hops, ahead := hopsToWinner(data); ahead && hops == 0 {
		s.popularity.cache(data, data.Route.Hops)
	}
}

func (s *magic) OnEvict(key Key, _ Name) { s.popularity.left(key) }
