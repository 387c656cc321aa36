package strategy

import (
	"fmt"
	"math"
	"strings"
	"time"
)

func init() {
	Register(Definition{
		Name:    "prl",
		Summary: "the router with the largest contribution caches, and trails lead to nearby copies",
		Params: []Param{
			Number("lifetime", 10, 0.001, mostSeconds, "seconds that an unused trail lasts"),
			Number("halflife", 600, 0.001, mostSeconds,
				"seconds after which the counts of requests and evictions are halved"),
			Switch("trails", true, "leave and follow trails"),
			tableParam,
		},
		OwnRule:  "least-value",
		Counters: withTrailCounters(),
		New:      newPRL,
	})
}

// prlMostHalvings is where the counts are rescaled. Anything older by so many is as good as 0.
const prlMostHalvings = 256

// prl follows Hu, Gong, Cheng and Fan, "Enhancing In-network Caching by Coupling Cache Placement,
// Replacement and Location". Its two rates are over the same time, so counts stand in for both.
type prl struct {
	Base
	router     Router
	popularity *popularity
	trails     trails
	useTrails  bool
	evictions  float64
	asked      float64 // the count of the current Interest

	halflife, halveAt time.Duration
}

func newPRL(r Router, params Params) Strategy {
	s := &prl{
		router:     r,
		popularity: newPopularity(r, params),
		useTrails:  params.Bool("trails"),
		halflife:   params.seconds("halflife"),
	}
	s.trails = newTrails(r, params, params.seconds("lifetime"), func(t *trail) string { return describeWays(r, t) })
	s.halveAt = s.halflife
	return s
}

func describeWays(r Router, t *trail) string {
	var words []string
	for _, w := range t.ways[:t.count] {
		text := "next hop " + faceName(r, w.face)
		if w.hops > 0 {
			text += fmt.Sprint(", hop count ", w.hops)
		}
		words = append(words, fmt.Sprintf("%s, latest at %v", text, w.latest.Round(time.Millisecond)))
	}
	return strings.Join(words, "; ")
}

func (s *prl) age() {
	late := s.router.Now() - s.halveAt
	if late < 0 {
		return
	}
	due := late/s.halflife + 1
	s.halveAt += due * s.halflife
	factor := math.Ldexp(1, int(min(due, prlMostHalvings)))
	s.evictions /= factor
	s.popularity.unit *= factor
	if s.popularity.unit >= 1<<prlMostHalvings {
		s.popularity.rescale()
	}
}

func (s *prl) OnInterest(in *Interest) bool {
	if mayCache(s.router, in.Route) {
		s.age()
		s.asked = s.popularity.request(in.Key, in.Route.Hops)
	}
	return true
}

func (s *prl) OnMiss(in *Interest) Next {
	// Equations 1 to 3.
	gain := (s.asked*float64(in.Route.Hops) - s.popularity.penalty()) / s.popularity.unit
	bid(in.Fields, gain/(s.evictions+1))
	return s.trails.next(in, true)
}

func (s *prl) OnNack(in *Interest, face Face) Next {
	start := in.Fields[trailStart]
	next := s.trails.refused(in, face)
	if in.Fields[trailStart] != start {
		return s.trails.next(in, true) // this router may know of another copy
	}
	return next
}

func (s *prl) OnData(data *Data) {
	switch hops, ahead := hopsToWinner(data); {
	case !ahead:
	case hops == 0:
		s.popularity.replace(data, data.Route.Hops)
	case s.useTrails && hops < data.Route.Hops && !s.router.Has(data.Key):
		s.trails.leave(data.Key, data.To, hops)
	}
	s.trails.renew(data) // last, so that of two equal ways the proven one is the newest
}

func (s *prl) OnEvict(key Key, _ Name) {
	s.popularity.left(key)
	s.evictions++
}
