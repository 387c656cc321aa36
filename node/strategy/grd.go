package strategy

import (
	"fmt"
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/container/keyheap"
)

func init() {
	Register(Definition{
		Name:    "grd",
		Summary: "each router keeps the items with the largest aged count of requests, times the hops that a hit saves",
		Params: []Param{
			Number("halflife", 60, 0.001, mostSeconds, "seconds after which a request counts half"),
			Number("origin", 0.5, 0, 1, "where the hops that a hit saves end: 0 at the next copy, 1 at the origin"),
			Switch("bytes", false, "value a hit by its bytes, and not every hit alike"),
			Switch("neighbours", false, "tell neighbours what the store holds, and use what theirs do, as tide does"),
			tableParam,
		},
		OwnRule:  "least-saving",
		Counters: tideCounters,
		New:      newGRD,
	})
}

// grdMaxHalvings is where the counts are rescaled, well before they overflow.
const grdMaxHalvings = 256

// grd follows the greedy path replication of Ioannidis and Yeh, "Adaptive Caching Networks with Optimality Guarantees".
type grd struct {
	tideNeighbours
	records *table[grdRecord]
	stored  keyheap.Heap // by value
	origin  float64
	bytes   bool

	// A request adds unit, which doubles with each half-life since epoch. So earlier ones age without a scan.
	unit            float64
	halflife, epoch time.Duration
}

type grdRecord struct {
	count                float64
	perHop               float32 // see tidePerHop
	originHops, copyHops int32
}

func newGRD(r Router, params Params) Strategy {
	s := &grd{
		tideNeighbours: newTideNeighbours(r, params),
		origin:         params.Float("origin"),
		bytes:          params.Bool("bytes"),
		halflife:       params.seconds("halflife"),
		unit:           1,
	}
	s.records = newTable(r, "popularity", params.Int("table"), func(e *grdRecord) string {
		return fmt.Sprintf("count %.3g", e.count/s.unit)
	})
	return s
}

func (s *grd) age() {
	halvings := float64(s.router.Now()-s.epoch) / float64(s.halflife)
	if halvings > grdMaxHalvings {
		left := math.Exp2(-halvings)
		for _, e := range s.records.entries.All() {
			e.count *= left
		}
		s.stored.Scale(left)
		s.epoch = s.router.Now()
		halvings = 0
	}
	s.unit = math.Exp2(halvings)
}

func (s *grd) value(key Key, e *grdRecord) float64 {
	nextCopy := e.copyHops
	if s.isNearby(key) {
		nextCopy = 1
	}
	return e.count * float64(e.perHop) * ((1-s.origin)*float64(nextCopy) + s.origin*float64(e.originHops))
}

// revalue leaves a stored item's value alone if the table has had to forget its record.
func (s *grd) revalue(key Key) {
	if !s.router.Has(key) {
		return
	}
	if e := s.records.find(key); e != nil && e.perHop > 0 {
		s.stored.Set(uint64(key), s.value(key, e))
	}
}

func (s *grd) OnInterest(in *Interest) bool {
	if mayCache(s.router, in.Route) {
		s.age()
		s.records.use(in.Key).count += s.unit * s.observe(in)
		s.revalue(in.Key)
	}
	return true
}

func (s *grd) OnData(data *Data) {
	if plan := s.router.Plan(); plan.Fits(data.Size) && !s.router.Has(data.Key) {
		e := s.records.use(data.Key)
		e.originHops = int32(data.Route.Hops)
		e.copyHops = int32(tideCopyHops(data))
		saved := 1
		if s.bytes {
			saved = tideFrame + data.Size
		}
		e.perHop = tidePerHop(plan, saved, data)
		s.admit(data, s.value(data.Key, e))
	}
	s.afterData(data)
}

// admit stores data, if it can make room by evicting only items of less value.
func (s *grd) admit(data *Data, value float64) {
	for s.router.Room() == 0 && s.stored.Len() > 0 {
		victim, lowest := s.stored.Lowest()
		if lowest >= value {
			return
		}
		s.router.Evict(Key(victim))
	}
	if s.router.Cache(data) {
		s.stored.Insert(uint64(data.Key), value)
		s.changed(data.Key)
	}
}

func (s *grd) OnEvict(key Key, _ Name) {
	s.stored.Remove(uint64(key))
	s.changed(key)
}

func (s *grd) OnMessage(from Face, message []byte) {
	s.hear(from, message, s.revalue)
}
