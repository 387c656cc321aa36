package strategy

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

func init() {
	Register(Definition{
		Name:     "cls",
		Summary:  "a hit moves a chunk down, an eviction pushes it back up, and trails find it",
		Params:   clsOneCopyParams,
		Counters: clsCounters,
		New: func(r Router, params Params) Strategy {
			return newCLS(r, params, acceptAll{r}).withOneCopy(params)
		},
	})
}

var (
	clsParams = []Param{
		Whole("threshold", -1, -1, 1<<16,
			"H_th: a router more hops than this from the origin follows trails; -1 is half the longest route"),
		Whole("budget", 64, 0, 1<<16, "most push-backs that one request may set off"),
		tableParam,
	}
	clsCounters = withTrailCounters("push_backs", "cascades_cut")
)

const (
	clsPushBacks = trailCounters + iota
	clsCascadesCut
)

// The fields of cls and pcls.
const (
	clsFlag    = iota // PCF in an Interest, CSF in Data: a responder answers PCF 1 with CSF 1
	clsCascade        // the push-backs so far, this one included
	clsKeeper         // with one_copy: the number, plus one, of the router that set PCF 1
	clsBelow          // with one_copy: 1 in an Interest whose sender knows of a copy, in it or below it
	clsMoves          // with one_copy: in an Interest on a trail, clsOneCopy.moves as its sender had it
)

// The values of clsFlag.
const (
	clsStay = iota
	clsMoveDown
	clsPushBack
)

// admission is where P-CLS differs from CLS.
type admission interface {
	wants(key Key) bool
	store(data *Data)
	left(key Key)
}

type acceptAll struct{ router Router }

func (acceptAll) wants(Key) bool     { return true }
func (a acceptAll) store(data *Data) { a.router.Cache(data) }
func (acceptAll) left(Key)           {}

// cls is Li, Lin, Tang and Sun, "A Chunk Caching Location and Searching Scheme in Content Centric
// Networking" (ICC 2012), as the P-CLS paper describes it. A router without a store passes every flag on.
// This type only moves chunks. clsOneCopy adds the papers' guarantee of one copy on each path.
type cls struct {
	Base
	router    Router
	admission admission
	trails    trails
	threshold int
	budget    uint64
	cascade   uint64 // the push-backs that led to the current Data
}

func newCLS(r Router, params Params, admission admission) *cls {
	s := &cls{router: r, admission: admission, threshold: params.Int("threshold"), budget: uint64(params.Int("budget"))}
	if s.threshold < 0 {
		s.threshold = r.Plan().LongestRoute / 2
	}
	s.trails = newTrails(r, params, 0, func(t *trail) string {
		var out []string
		for _, w := range slices.Concat(t.ways[:t.count], t.older) {
			out = append(out, faceName(r, w.face))
		}
		outFaces := cmp.Or(strings.Join(out, " "), "none")
		return fmt.Sprintf("in %s, out %s, h %d", faceName(r, t.from), outFaces, t.originHops)
	})
	return s
}

func (s *cls) OnMiss(in *Interest) Next {
	if mayCache(s.router, in.Route) {
		in.Fields[clsFlag] = clsStay
		if s.admission.wants(in.Key) {
			in.Fields[clsFlag] = clsMoveDown
		}
	}
	return s.trails.next(in, in.Route.Hops > s.threshold)
}

func (s *cls) OnNack(in *Interest, face Face) Next { return s.trails.refused(in, face) }

func (s *cls) OnAnswer(_ *Interest, data *Data) {
	if data.Fields[clsFlag] == clsMoveDown && data.Route.Face != Origin {
		s.router.Remove(data.Key)
		s.admission.left(data.Key)
		s.sentOn(data)
	}
}

func (s *cls) OnData(data *Data) {
	switch {
	case data.Fields[clsFlag] != clsMoveDown:
	case mayCache(s.router, data.Route):
		data.Fields[clsFlag] = clsStay
		s.cascade = 0
		s.store(data)
	default:
		s.trails.forget(data.Key, data.From)
		s.sentOn(data)
	}
}

func (s *cls) OnPush(data *Data) {
	s.cascade = data.Fields[clsCascade]
	s.trails.forget(data.Key, data.From)
	switch {
	case data.Route.Face == Origin:
	case !mayCache(s.router, data.Route):
		s.pushBack(data.Key, data.Route)
	case s.admission.wants(data.Key):
		s.store(data)
	}
}

func (s *cls) OnEvict(key Key, name Name) {
	s.admission.left(key)
	s.trails.forget(key, NoFace)
	s.pushBack(key, s.router.Route(name))
}

func (s *cls) store(data *Data) {
	s.admission.store(data)
	t := s.trails.use(data.Key)
	t.drop(data.From)
	t.from = data.From
	t.originHops = int32(data.Route.Hops)
}

// sentOn records where a chunk has moved. The way towards the origin needs no trail.
func (s *cls) sentOn(data *Data) {
	if data.To < 0 || data.To == data.Route.Face {
		s.trails.forget(data.Key, NoFace)
		return
	}
	known := s.trails.find(data.Key) != nil
	if t := s.trails.leave(data.Key, data.To, 0); !known {
		t.from = data.Route.Face
		t.originHops = int32(data.Route.Hops)
	}
}

func (s *cls) pushBack(key Key, route Route) {
	if s.cascade >= s.budget {
		s.router.Count(clsCascadesCut)
		return
	}
	s.router.Count(clsPushBacks)
	s.router.Push(route.Face, key, Fields{clsFlag: clsPushBack, clsCascade: s.cascade + 1})
}
