package host

import (
	"cmp"
	"slices"

	"github.com/cachenet/cachenet/node/strategy"
)

// Ideal nearest-replica routing needs every store at once, which only a simulation's host has.
// It lives here, and not in package strategy, so that no interface there gives a strategy that view.

var nrrDefinition = strategy.Definition{
	Name:    "nrr",
	Summary: "ideal nearest-replica routing: a request goes straight to the nearest copy",
	Params: []strategy.Param{
		strategy.Switch("lcd", false, "only the router below the responder caches, and not all on the way back"),
	},
	Needs:  strategy.NeedsToward,
	Oracle: true,
	New:    func(strategy.Router, strategy.Params) strategy.Strategy { panic("nrr runs only in a simulation") },
}

func init() { strategy.Register(nrrDefinition) }

// oracle sees all the routers of a host.
type oracle struct {
	routers []*router
	// byDistance lists, for each router, the stores that it can reach, nearest first.
	// A list is made on first use, and dropped when routes change.
	byDistance [][]replica
}

type replica struct{ router, hops int32 }

// loadOracle gives nrr its view, if that is the setup's strategy.
func (h *Host) loadOracle() {
	choice, err := strategy.Parse(h.routers[0].config.Forwarder.Strategy)
	if err != nil || choice.Name != nrrDefinition.Name {
		return
	}
	h.oracle = oracle{h.routers, make([][]replica, len(h.routers))}
	choice.New = func(r strategy.Router, params strategy.Params) strategy.Strategy {
		return &nrr{router: r, lcd: params.Bool("lcd"), oracle: &h.oracle}
	}
	for _, r := range h.routers {
		r.config.Forwarder.LoadedStrategy = &choice
	}
}

// nearest finds a fresh copy that is no further than the origin.
func (o *oracle) nearest(from int, in *strategy.Interest) (router int, found bool) {
	if o.byDistance[from] == nil {
		o.byDistance[from] = o.reachable(from)
	}
	now := o.routers[from].forwarder.Clock()
	for _, candidate := range o.byDistance[from] {
		if int(candidate.hops) > in.Route.Hops && in.Route.Face != strategy.NoFace {
			break
		}
		if o.routers[candidate.router].forwarder.HoldsFresh(uint64(in.Key), now) {
			return int(candidate.router), true
		}
	}
	return 0, false
}

func (o *oracle) reachable(from int) []replica {
	all := []replica{}
	for target := range o.routers[from].config.Forwarder.Plan.Toward {
		at, hops := o.routers[from], int32(0)
		for ; at.config.Forwarder.Plan.Toward[target] != strategy.NoFace; hops++ {
			at = at.ports[at.config.Forwarder.Plan.Toward[target]].peer
		}
		if hops > 0 && at.config.Forwarder.Plan.Capacity > 0 {
			all = append(all, replica{int32(target), hops})
		}
	}
	slices.SortStableFunc(all, func(a, b replica) int { return cmp.Compare(a.hops, b.hops) })
	return all
}

// nrrReplica is the field that holds the number of the chosen router, plus one.
const nrrReplica = 0

// nrr is iNRR in Rossini and Rossi, "Coupling Caching and Forwarding" (ICN 2014).
type nrr struct {
	strategy.Base
	router strategy.Router
	oracle *oracle
	lcd    bool
}

func (s *nrr) OnMiss(in *strategy.Interest) strategy.Next {
	plan := s.router.Plan()
	if in.Hops == 0 {
		if router, found := s.oracle.nearest(plan.Number, in); found {
			in.Fields[nrrReplica] = uint64(router) + 1
		}
	}
	if chosen := in.Fields[nrrReplica]; chosen > 0 && plan.Toward[chosen-1] != strategy.NoFace {
		return strategy.Detour(plan.Toward[chosen-1])
	}
	in.Fields[nrrReplica] = 0 // there was no copy, or it went while the Interest was on its way
	return in.ToOrigin()
}

func (s *nrr) OnNack(in *strategy.Interest, face strategy.Face) strategy.Next {
	in.Fields[nrrReplica] = 0
	return s.Base.OnNack(in, face)
}

func (s *nrr) OnData(data *strategy.Data) {
	if !s.lcd || data.Hops == 1 {
		s.router.Cache(data)
	}
}
