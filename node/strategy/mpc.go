package strategy

import "github.com/cachenet/cachenet/internal/node/packet"

func init() {
	Register(Definition{
		Name:    "mpc",
		Summary: "a router suggests what has become popular to its neighbours, which fetch it",
		Params: []Param{
			Whole("threshold", 5, 1, 1<<30, "requests after which an item is suggested"),
			Whole("reset", 0, 0, 1<<30, "the count after a suggestion"),
			tableParam,
		},
		Counters: []string{"suggestions", "suggestions_taken"},
		New: func(r Router, params Params) Strategy {
			return &mpc{
				router:    r,
				counts:    newCounts(r, params),
				threshold: params.Int("threshold"),
				reset:     params.Int("reset"),
			}
		},
	})
}

const (
	mpcSuggested = iota
	mpcTaken
)

// mpc follows Bernardini, Silverston and Festor, "MPC: Popularity-based Caching Strategy for Content
// Centric Networks" (ICC 2013). A suggestion is a message that holds a name and nothing else.
type mpc struct {
	Base
	router           Router
	counts           *table[int]
	threshold, reset int
}

func (s *mpc) OnInterest(in *Interest) bool {
	*s.counts.use(in.Key)++
	return true
}

func (s *mpc) OnAnswer(in *Interest, data *Data) {
	count := s.counts.use(in.Key)
	if *count < s.threshold || len(data.Name) > MaxMessage {
		return
	}
	*count = s.reset
	for face := range s.router.Plan().Neighbours {
		s.router.Count(mpcSuggested)
		s.router.Send(Face(face), data.Name)
	}
}

func (s *mpc) OnMessage(from Face, message []byte) {
	name, ok := parseSuggestion(message)
	if ok && !s.router.Has(name.Key()) && mayCache(s.router, s.router.Route(name)) {
		s.router.Count(mpcTaken)
		s.router.Fetch(from, name)
	}
}

func (s *mpc) OnPush(data *Data) { s.router.Cache(data) }

func parseSuggestion(message []byte) (name Name, ok bool) {
	return message, len(message) > 0 && len(message) <= MaxMessage && packet.Name(message).Valid()
}
