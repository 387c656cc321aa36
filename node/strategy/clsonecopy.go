package strategy

import "slices"

var clsOneCopyParams = slices.Insert(slices.Clone(clsParams), 2,
	Switch("one_copy", true,
		"keep at most one copy between an origin and an edge router; false moves a chunk on every hit"))

// withOneCopy returns the scheme that clsOneCopyParams choose.
func (s *cls) withOneCopy(params Params) Strategy {
	if !params.Bool("one_copy") {
		return s
	}
	s.trails.keepOlder = true
	return &clsOneCopy{cls: s}
}

// clsOneCopy is cls with at most one copy of a chunk between its origin and any edge router.
// Every router above a copy has a trail towards it, and a router with a trail does not store the chunk.
// A trail to a copy that has gone only costs a chance to cache, but a missing trail breaks the guarantee.
type clsOneCopy struct {
	*cls
	moves uint64 // counts the chunks moved down from here, to tell whether a trail is older than an Interest
}

func (s *clsOneCopy) copyBelow(key Key) bool {
	t := s.trails.find(key)
	return t != nil && t.count > 0
}

// asKeeper is this router's value of clsKeeper.
func (s *clsOneCopy) asKeeper() uint64 { return uint64(s.router.Plan().Number) + 1 }

func (s *clsOneCopy) OnMiss(in *Interest) Next {
	if in.Fields[trailStart] == 0 {
		if in.Fields[clsBelow] == 0 {
			s.trails.forget(in.Key, in.From) // that branch has just said that it has no copy
		}
		s.decide(in)
	}
	return s.follow(in, in.Route.Hops > s.threshold)
}

func (s *clsOneCopy) follow(in *Interest, mayStart bool) Next {
	next := s.trails.next(in, mayStart)
	if in.Fields[trailStart] != 0 {
		in.Fields[clsMoves] = s.moves
	}
	return next
}

// decide sets PCF, or leaves it as the router below set it if this one may not store the chunk.
func (s *clsOneCopy) decide(in *Interest) {
	in.Fields[clsBelow] = 0
	switch {
	case s.copyBelow(in.Key), s.router.Has(in.Key):
		in.Fields[clsBelow] = 1
	case !mayCache(s.router, in.Route):
	case s.admission.wants(in.Key):
		in.Fields[clsFlag] = clsMoveDown
		in.Fields[clsKeeper] = s.asKeeper()
	default:
		in.Fields[clsFlag] = clsStay
		in.Fields[clsKeeper] = 0
	}
}

func (s *clsOneCopy) OnNack(in *Interest, face Face) Next {
	if in.Fields[trailStart] == 0 {
		return s.cls.OnNack(in, face)
	}
	if s.trails.get(in.Key).move > in.Fields[clsMoves] {
		face = NoFace // the chunk has gone down since we asked, so the Nack is out of date
	}
	if in.Leg != Private {
		next := s.trails.refused(in, face)
		s.decide(in)
		return next
	}
	// The router above takes a Nack to mean that this whole branch has no copy, so make that true.
	s.trails.forget(in.Key, face)
	if s.router.Has(in.Key) {
		s.router.Remove(in.Key)
		s.admission.left(in.Key)
	}
	return s.follow(in, false)
}

// moved stamps the trail of a chunk that has just moved down with the count of moves.
func (s *clsOneCopy) moved(key Key) {
	if t := s.trails.find(key); t != nil {
		s.moves++
		t.move = s.moves
	}
}

// OnAnswer leaves a copy that a trail led to where it is: it lies in another branch.
func (s *clsOneCopy) OnAnswer(in *Interest, data *Data) {
	if in.Fields[trailStart] == 0 && data.Fields[clsFlag] == clsMoveDown {
		s.cls.OnAnswer(in, data)
		s.moved(data.Key)
	}
}

func (s *clsOneCopy) OnData(data *Data) {
	keeper := data.Fields[clsKeeper]
	switch {
	case data.Fields[clsFlag] != clsMoveDown, data.To == data.Route.Face:
	case keeper != data.Asked[clsKeeper]:
		// Our Interest joined another branch's, and the routers above have a trail only to that one.
		data.Fields[clsFlag] = clsStay
	case keeper == s.asKeeper():
		data.Fields[clsFlag] = clsStay
		s.cascade = 0
		if !s.copyBelow(data.Key) {
			s.store(data)
		}
	case data.Asked[clsBelow] == 1 && !s.copyBelow(data.Key):
		// The copy below came back up while we waited, so it is here or above.
		data.Fields[clsFlag] = clsStay
	default:
		s.sentOn(data)
		s.moved(data.Key)
	}
}

func (s *clsOneCopy) OnPush(data *Data) {
	s.trails.forget(data.Key, data.From)
	if !s.copyBelow(data.Key) {
		s.cls.OnPush(data)
	}
}
