package strategy

import "math"

func init() {
	Register(Definition{
		Name:          "opp",
		Summary:       "caches by chance, more often what is popular and far from its last copy",
		Reconstructed: true,
		Params:        []Param{Number("beta", 0.7, 0, 100, "the power of an item's share of the requests"), tableParam},
		New: func(r Router, params Params) Strategy {
			return &opp{router: r, counts: newCounts(r, params), beta: params.Float("beta")}
		},
	})
}

// oppLastCopy is the field that holds the Data's hops at the last router that cached it.
const oppLastCopy = 0

// opp is after Hu and Gong, "Opportunistic On-Path Caching for Named Data Networking" (IEICE 2014).
type opp struct {
	Base
	router   Router
	counts   *table[int]
	requests int
	beta     float64
}

func (s *opp) OnInterest(in *Interest) bool {
	if mayCache(s.router, in.Route) {
		*s.counts.use(in.Key)++
		s.requests++
	}
	return true
}

func (s *opp) OnData(data *Data) {
	share := float64(s.counts.get(data.Key)) / float64(max(1, s.requests))
	sinceCopy := float64(data.Hops) - float64(data.Fields[oppLastCopy])
	p := math.Pow(share, s.beta) * sinceCopy / (sinceCopy + float64(data.Ahead))
	chosen := s.router.Room() > 0 || s.router.Random().Float64() < p
	if chosen && s.router.Cache(data) {
		data.Fields[oppLastCopy] = uint64(data.Hops)
	}
}
