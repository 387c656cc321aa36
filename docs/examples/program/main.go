// This program is a whole cachenet with one more strategy and one more policy.
package main

import (
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/node/table"
	"github.com/cachenet/cachenet/orchestrator"
)

func main() {
	strategy.Register(strategy.Definition{
		Name:    "wary",
		Summary: "the first router on the way back that has counted enough requests caches",
		Params: []strategy.Param{
			strategy.Whole("after", 3, 1, 1000, "requests before an item is cached"),
			table.Param(),
		},
		Counters: []string{"too_rare"},
		New: func(r strategy.Router, params strategy.Params) strategy.Strategy {
			return &wary{router: r, counts: table.NewCounts(r, params), after: params.Int("after")}
		},
	})
	store.Register(store.Definition{
		Name:    "latest",
		Summary: "evicts the item that was used last",
		New:     func(store.Setup) store.Policy { return &latest{} },
	})
	orchestrator.Main()
}

const (
	copied  = 0 // a field of the Data
	tooRare = 0 // an index into Counters
)

// Each router has its own wary. Base supplies the hooks that are not written here.
type wary struct {
	strategy.Base
	router strategy.Router
	counts *table.Table[int]
	after  int
}

func (s *wary) OnInterest(in *strategy.Interest) bool {
	*s.counts.Use(in.Key)++
	return true // look in the store
}

func (s *wary) OnData(data *strategy.Data) {
	switch {
	case data.Fields[copied] != 0: // a router above has cached it
	case s.counts.Get(data.Key) < s.after:
		s.router.Count(tooRare)
	case s.router.Cache(data):
		data.Fields[copied] = 1
	}
}

type latest struct{ slot store.Slot }

func (p *latest) Inserted(slot store.Slot, _ store.Item) { p.slot = slot }
func (p *latest) Hit(slot store.Slot)                    { p.slot = slot }
func (p *latest) Missed(store.Key)                       {}
func (p *latest) Removed(store.Slot)                     {}
func (p *latest) Victim() store.Slot                     { return p.slot }
