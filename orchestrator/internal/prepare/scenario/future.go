package scenario

import (
	"errors"
	"fmt"

	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// The future requests of a router are sent to it with its setup.
const maxPrefetched = 20_000_000

// Offline reports whether the policy reads the future.
func (s *Scenario) Offline() bool {
	policy, _ := store.Lookup(s.Options.Policy)
	return policy.Offline
}

// checkOfflinePolicy refuses an offline policy where what reaches a store depends on more than the workload.
func (s *Scenario) checkOfflinePolicy() error {
	if !s.Offline() {
		return nil
	}
	var why string
	switch name := s.Options.Strategy.Name; {
	case s.AlwaysShaped:
		why = "in a lab anyone may ask for anything; use `cachenet run`"
	case name != "lce" && name != "edge":
		why = fmt.Sprintf("under %s they may depend on what routers decide; use the strategy lce or edge", name)
	case s.Mode.Window != 1:
		why = "requests that overlap may be joined, or overtake each other; add --replay lockstep"
	case len(s.Changes) > 0:
		why = "events may change their routes; remove those"
	case s.Forwarding != "":
		why = "with several next hops, routers choose their paths; use --forwarding shortest"
	case float64(s.Warmup+s.Requests)*max(1, s.Options.Segments) > maxPrefetched:
		why = fmt.Sprintf("it looks ahead over %d at most; make fewer", maxPrefetched)
	default:
		why = s.findHiddenStore()
	}
	if why == "" {
		return nil
	}
	setting := "policy"
	if !s.Given(setting) {
		setting = "strategy"
	}
	return s.SettingError(setting, fmt.Errorf("%s must know each router's future requests, and %s", s.Policy, why))
}

func (s *Scenario) findHiddenStore() (why string) {
	p := s.routes()
	for _, consumer := range p.Consumers {
		for i := range p.Origins {
			if stores := s.storesOnTheWay(nil, p, consumer, &p.Origins[i]); len(stores) > 1 {
				return fmt.Sprintf("those of %s depend on what %s caches; use the strategy edge, or leave one cache on each route, as with --cache 0 --cache-node %[1]s=100",
					p.Nodes[stores[1]].ID, p.Nodes[stores[0]].ID)
			}
		}
	}
	return ""
}

// storesOnTheWay appends the routers whose stores a consumer's miss is looked up in.
func (s *Scenario) storesOnTheWay(stores []int, p *plan.Plan, consumer int, origin *plan.Origin) []int {
	for node := range p.Path(consumer, origin) {
		if p.Capacity(node) > 0 && (node == consumer || s.Options.Strategy.Name != "edge") {
			stores = append(stores, node)
		}
	}
	return stores
}

// AddFutureRequests gives a plan the future of each store, if the policy needs it.
func (s *Scenario) AddFutureRequests(p *plan.Plan) error {
	if !s.Offline() {
		return nil
	}
	stream, err := workload.Open(s.Workload)
	if err != nil {
		return err
	}
	const never = -1
	p.Future = make([][]int32, p.Routers())
	latest := make([]keymap.Map, p.Routers())
	var request workload.Request
	var name packet.Name
	var stores []int
	for range s.Warmup + s.Requests {
		if err = stream.Next(&request); err != nil {
			break
		}
		origin := &p.Origins[request.Origin]
		stores = s.storesOnTheWay(stores[:0], p, p.Consumers[request.Consumer], &p.Origins[request.Source()])
		for chunk := range s.itemsOf(request.Chunk, request.Size) {
			name = content.AppendName(name[:0], origin.Prefix, request.Content, chunk)
			for _, router := range stores {
				number := int32(len(p.Future[router]))
				if before, seen := latest[router].Get(name.Key()); seen {
					p.Future[router][before] = number
				}
				latest[router].Put(name.Key(), number)
				p.Future[router] = append(p.Future[router], never)
			}
		}
	}
	for _, future := range p.Future {
		for i := range future {
			if future[i] == never {
				future[i] = int32(len(future))
			}
		}
	}
	return errors.Join(err, stream.Close())
}
