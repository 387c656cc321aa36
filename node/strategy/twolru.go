package strategy

func init() {
	Register(Definition{
		Name:    "2lru",
		Summary: "a router caches an item only if its name is still in an LRU list of the names that it was asked for",
		Params: []Param{
			Number("names", 1, 0.001, 1000, "the length of that list, as a multiple of the items that the store holds"),
		},
		New: func(r Router, params Params) Strategy {
			limit := int(min(params.Float("names")*float64(r.Plan().Capacity), 1e9))
			return &nameFilter{router: r, names: newTable(r, "names", limit, describeCount)}
		},
	})
}

// nameFilter is 2-LRU in Martina, Garetto and Leonardi, "A Unified Approach to the Performance Analysis
// of Caching Systems" (INFOCOM 2014).
type nameFilter struct {
	Base
	router Router
	names  *table[int] // requests since the name entered
}

func (s *nameFilter) OnInterest(in *Interest) bool {
	if mayCache(s.router, in.Route) {
		*s.names.use(in.Key)++
	}
	return true
}

func (s *nameFilter) OnData(data *Data) {
	if s.names.get(data.Key) > 1 {
		s.router.Cache(data)
	}
}
