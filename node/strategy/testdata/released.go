package strategy

// A user's file, written in this package for the first release. Never edit it to make it compile.

import (
	"iter"
	"time"
)

// Names that were free then, and that a toolkit might want.
type (
	Bounded      struct{}
	BoundedTable struct{}
	Counter      struct{}
	Counts       struct{}
	Map          struct{}
	Popularity   struct{}
	Trails       struct{}
	oneCopy      struct{}
)

var TableParam, LimitParam, prefetch, kit, toolkit, tables, bounded int

func NewTable()  {}
func NewCounts() {}
func MayCache()  {}
func FaceName()  {}
func Seconds()   {}
func Lookup()    {}

// The helpers that the guide showed.
func _(r Router, params Params, in *Interest) {
	var _ = []Param{Whole("after", 3, 1, 1000, ""), Number("age", 1, 0, mostSeconds, ""), tableParam}
	var counts *table[int] = newCounts(r, params)
	*counts.use(in.Key)++
	var _ int = counts.get(in.Key) + *counts.find(in.Key) + counts.Len() + counts.Limit()
	var _ iter.Seq2[Key, string] = counts.Rows()
	for range counts.entries.All() {
		counts.delete(in.Key)
	}
	var _ Table = newTable(r, "more", params.Int("table"), describeCount)
	var _ time.Duration = params.seconds("age")
	var _ string = faceName(r, in.Route.Face)
	var _ bool = mayCache(r, in.Route)
}

// Those that the built-in schemes shared, as a copy of one of them uses them.
type variant struct {
	*cls
	counts byPopularity
}

var _ = Definition{
	Params:   clsParams,
	Counters: clsCounters,
	New: func(r Router, params Params) Strategy {
		counts := byPopularity{newPopularity(r, params)}
		return &variant{newCLS(r, params, counts), counts}
	},
}

func (s *variant) OnInterest(in *Interest) bool {
	if mayCache(s.router, in.Route) {
		s.counts.request(in.Key, 1)
	}
	return true
}

func _(r Router, params Params, in *Interest) {
	var _ []string = withTrailCounters("more")
	var t trails = newTrails(r, params, time.Second, func(*trail) string { return "" })
	t.leave(in.Key, in.Route.Face, 1).drop(in.Route.Face)
}
