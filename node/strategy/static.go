package strategy

import "slices"

func init() {
	Register(Definition{
		Name:    "static",
		Summary: "each router keeps the items that --placement lists for it, and nothing else",
		OwnRule: "fixed",
		New:     func(r Router, _ Params) Strategy { return &fixedPlacement{router: r} },
	})
}

// fixedPlacement takes a listed item when it first passes, as the static yardstick does.
type fixedPlacement struct {
	Base
	router Router
}

func (s *fixedPlacement) OnData(data *Data) {
	if _, listed := slices.BinarySearch(s.router.Plan().Placed, data.Key); listed && s.router.Room() > 0 {
		s.router.Cache(data)
	}
}
