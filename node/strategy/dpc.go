package strategy

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/container/cpucache"
)

func init() {
	Register(Definition{
		Name:     "dpc",
		Summary:  "clusters place the most requested items from the gateway down, and their heads find them",
		Params:   dpcParams,
		Needs:    NeedsClusters,
		OwnRule:  "placed",
		Counters: append(slices.Clone(clusterCounters), "placements"),
		New:      func(r Router, params Params) Strategy { return newDPC(r, params, len(clusterCounters)) },
	})
}

var dpcParams = []Param{
	Number("period", 5, 0.01, mostSeconds, "seconds between placements"),
	Number("wait", 0.1, 0.001, 3600, "seconds that a vector is given to cross a link"),
	tableParam,
}

const noDeadline = time.Duration(math.MaxInt64)

// dpc follows Li, Li, Wang, Xin and Lin, "A Dominating-set-based and Popularity-driven Caching Scheme
// in Edge CCN". Each router reports one wait later than those below it, whether it has heard from them
// or not, so a lost packet stalls nothing, and a late one counts in the next period.
type dpc struct {
	placer
	requests     *table[int] // the Request Vector
	reach        []int       // by face: how many items the clusters there can place; 0 until they report
	period, wait time.Duration
	placements   int // the counter

	reportAt, placeAt time.Duration
	arriving          []demand // the vector from above, so far
	arrivingRound     uint64
	rows              []demand // scratch
	batch             cpucache.Batch
}

func newDPC(r Router, params Params, placements int) *dpc {
	return &dpc{
		placer:   *newPlacer(r, params),
		requests: newTable(r, "requests", params.Int("table"), describeCount),
		reach:    make([]int, len(r.Plan().Neighbours)),
		period:   params.seconds("period"), wait: params.seconds("wait"), placements: placements,
		reportAt: noDeadline, placeAt: noDeadline,
	}
}

func (s *dpc) OnInterest(in *Interest) bool {
	if in.Hops == 0 {
		s.add(in.Key, 1)
	}
	if in.Route.Face == Origin && s.capacity > 0 {
		s.produced.use(in.Key)
	}
	return true
}

// add sets the timer only when there is something to report, so that an idle network sleeps.
func (s *dpc) add(key Key, count int) {
	*s.requests.use(key) += count
	if s.reportAt == noDeadline {
		offset := time.Duration(s.router.Plan().Cluster.Height) * s.wait
		s.reportAt = (max(0, s.router.Now()-offset)/s.period+1)*s.period + offset
		s.setTimer()
	}
}

func (s *dpc) setTimer() {
	if at := min(s.reportAt, s.placeAt); at != noDeadline {
		s.router.WakeAt(at)
	}
}

func (s *dpc) OnTimer() {
	if s.placeAt <= s.router.Now() {
		s.placeArrived()
	}
	if s.reportAt <= s.router.Now() {
		s.report()
	}
	s.setTimer()
}

func (s *dpc) report() {
	s.reportAt = noDeadline
	s.rows = s.rows[:0]
	for key, count := range s.requests.entries.All() {
		s.rows = append(s.rows, demand{Key(key), uint64(*count)})
	}
	s.requests.entries.Clear()
	if s.up != NoFace {
		s.send(s.up, vectorUp, uint64(s.capacity+slices.Max(s.reach)), s.rows)
	} else {
		s.placeAndPassOn(uint64(s.router.Now()/s.period), s.rows)
	}
}

func (s *dpc) OnMessage(from Face, message []byte) {
	head, rows, ok := parseVector(message, s.rows[:0])
	s.rows = rows
	switch {
	case !ok:
	case head.kind == vectorUp:
		s.reach[from] = int(min(head.number, uint64(s.requests.Limit())))
		for _, row := range rows {
			s.requests.entries.Warm(&s.batch, uint64(row.key), false)
		}
		s.batch.Fetch()
		for _, row := range rows {
			s.add(row.key, int(row.count))
		}
	case head.kind == vectorMarks:
		s.keep(rows)
	case head.number > s.round:
		s.collect(head, rows)
	}
}

// collect gathers the vector from above until its last packet, or until that is overdue.
func (s *dpc) collect(head vectorHead, rows []demand) {
	if head.number != s.arrivingRound {
		s.arriving = s.arriving[:0]
		s.arrivingRound = head.number
	}
	s.arriving = append(s.arriving, rows[:min(len(rows), s.requests.Limit()-len(s.arriving))]...)
	if head.last {
		s.placeArrived()
		return
	}
	s.placeAt = s.router.Now() + s.wait
	s.setTimer()
}

func (s *dpc) placeArrived() {
	s.placeAt = noDeadline
	s.placeAndPassOn(s.arrivingRound, s.arriving)
}

func (s *dpc) placeAndPassOn(round uint64, rows []demand) {
	slices.SortFunc(rows, func(a, b demand) int {
		if a.count != b.count {
			return cmp.Compare(b.count, a.count)
		}
		return cmp.Compare(a.key, b.key)
	})
	rest := s.place(round, rows)
	s.router.Count(s.placements)
	for _, child := range s.router.Plan().Cluster.Children {
		// What lies beyond the child's reach could never be placed.
		if reach := s.reach[child]; reach > 0 {
			s.send(child, vectorDown, round, rest[:min(reach, len(rest))])
		}
	}
}
