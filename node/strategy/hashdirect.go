package strategy

func init() {
	Register(Definition{
		Name:    "hashrouting-asym",
		Summary: "as hashrouting, but an origin's Data takes the shortest way, and is cached only if that passes the item's router",
		Needs:   NeedsToward,
		New:     func(r Router, _ Params) Strategy { return &hashDirect{hashRouting: hashRouting{router: r}} },
	})
	Register(Definition{
		Name:    "hashrouting-multicast",
		Summary: "as hashrouting-asym, and a copy of the Data branches off to the item's router",
		Needs:   NeedsToward,
		New:     func(r Router, _ Params) Strategy { return &hashDirect{hashRouting{router: r}, true} },
	})
}

// The fields of hashDirect.
const (
	hashAsked  = iota // the item's router has been asked
	hashServed        // that router has the Data, or a copy is on its way there
)

// hashDirect is the asymmetric and the multicast scheme in the paper of hashRouting. In NDN, Data retraces
// its Interest. So an Interest leaves its route to ask the item's router, and after a miss goes on from where it left.
type hashDirect struct {
	hashRouting
	multicast bool
}

func (s *hashDirect) toKeeper(key Key) Face { return s.router.Plan().Toward[s.keeper(key)] }

func (s *hashDirect) OnInterest(in *Interest) bool {
	return s.keeps(in.Key) && in.Fields[hashAsked] == 0
}

func (s *hashDirect) OnMiss(in *Interest) Next {
	switch face := s.toKeeper(in.Key); {
	case in.Leg == Private:
		return Detour(face) // which the item's router, having no face to itself, refuses
	case in.Fields[hashAsked] != 0:
	case face == NoFace:
		in.Fields[hashAsked] = 1
	case face != in.Route.Face:
		return Detour(face)
	}
	return in.ToOrigin()
}

func (s *hashDirect) OnNack(in *Interest, face Face) Next {
	if in.Leg == Private {
		return Refuse()
	}
	in.Fields[hashAsked] = 1
	return Base{}.OnNack(in, face)
}

func (s *hashDirect) OnAnswer(_ *Interest, data *Data) {
	if data.Route.Face != Origin {
		data.Fields[hashServed] = 1
	}
}

func (s *hashDirect) OnData(data *Data) {
	switch face := s.toKeeper(data.Key); {
	case s.keeps(data.Key):
		s.router.Cache(data)
	case !s.multicast || data.Fields[hashServed] != 0 || face == data.To:
		return
	default:
		s.OnPush(data)
	}
	data.Fields[hashServed] = 1
}

func (s *hashDirect) OnPush(data *Data) {
	const pushes = 0 // the field that counts pushes, to end a loop while routes change
	if s.keeps(data.Key) {
		s.router.Cache(data)
	} else if sent := data.Fields[pushes]; sent <= uint64(s.router.Plan().Routers) {
		s.router.Push(s.toKeeper(data.Key), data.Key, Fields{pushes: sent + 1})
	}
}
