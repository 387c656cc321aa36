package strategy

func init() {
	Register(Definition{
		Name:    "fgpc",
		Summary: "caches everything while there is room, and then only what is popular",
		Params: []Param{
			Whole("threshold", 5, 0, 1<<30, "a full store takes an item with more requests than this"),
			tableParam,
		},
		New: func(r Router, params Params) Strategy {
			return &fgpc{router: r, counts: newCounts(r, params), threshold: params.Int("threshold")}
		},
	})
}

// fgpc follows Ong, Chen, Taleb, Wang and Leung, "FGPC: Fine-Grained Popularity-based Caching Design
// for Content Centric Networking" (MSWiM 2014).
type fgpc struct {
	Base
	router    Router
	counts    *table[int]
	threshold int
}

func (s *fgpc) OnInterest(in *Interest) bool {
	if mayCache(s.router, in.Route) {
		*s.counts.use(in.Key)++
	}
	return true
}

func (s *fgpc) OnData(data *Data) {
	if s.router.Room() > 0 || s.counts.get(data.Key) > s.threshold {
		s.router.Cache(data)
	}
}
