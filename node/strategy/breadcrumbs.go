package strategy

func init() {
	Register(Definition{
		Name:          "breadcrumbs",
		Summary:       "as lce, and a miss first follows the direction of a recent download",
		Reconstructed: true,
		Params: []Param{
			Number("lifetime", 10, 0.001, mostSeconds, "seconds for which a download counts as recent"),
			tableParam,
		},
		Counters: withTrailCounters(),
		New: func(r Router, params Params) Strategy {
			describe := func(t *trail) string { return describeWays(r, t) }
			return &breadcrumbs{router: r, trails: newTrails(r, params, params.seconds("lifetime"), describe)}
		},
	})
}

// breadcrumbs is after Rosensweig and Kurose, "Breadcrumbs: Efficient, Best-Effort Content Location
// in Cache Networks" (INFOCOM 2009).
type breadcrumbs struct {
	Base
	router Router
	trails trails
}

func (s *breadcrumbs) OnMiss(in *Interest) Next            { return s.trails.next(in, true) }
func (s *breadcrumbs) OnNack(in *Interest, face Face) Next { return s.trails.refused(in, face) }
func (s *breadcrumbs) OnAnswer(_ *Interest, data *Data)    { s.leaveCrumb(data) }

func (s *breadcrumbs) OnData(data *Data) {
	s.router.Cache(data)
	s.leaveCrumb(data)
}

func (s *breadcrumbs) leaveCrumb(data *Data) {
	if data.Ahead > 0 && data.Route.Face != Origin && data.To != data.Route.Face {
		s.trails.leave(data.Key, data.To, 0).count = 1 // only the latest direction
	}
}
