package scenario

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// shareBudget divides what --cache or --cache-total gives among the routers.
func (s *Scenario) shareBudget() ([]storeSize, error) {
	budget, err := s.parseBudget()
	if err != nil {
		return nil, err
	}
	weights := s.weights()
	shares := apportion(budget.count, weights)
	if s.CacheTotal != "" {
		before := shares
		weights = s.withoutIdleProducers(weights)
		shares = apportion(budget.count, weights)
		s.correct(producerShare, !slices.Equal(before, shares))
		if sharers := countPositive(weights); budget.count < int64(sharers) && !budget.bytes {
			s.note("%d items are shared among %d routers, so some cache nothing", budget.count, sharers)
		}
	}
	if slices.Max(shares) > largestCache && !budget.bytes {
		return nil, fmt.Errorf("a router would hold more than %d items; give less", largestCache)
	}
	sizes := make([]storeSize, len(shares))
	for router, share := range shares {
		sizes[router] = storeSize{int64(share), budget.bytes}
	}
	return sizes, nil
}

// parseBudget returns what all routers hold together.
func (s *Scenario) parseBudget() (storeSize, error) {
	if s.CacheTotal != "" {
		return s.parseStoreSize(s.CacheTotal, largestTotal)
	}
	budget, err := s.parseStoreSize(s.Cache, largestCache)
	routers := len(s.Graph.Nodes)
	if err == nil && float64(budget.count)*float64(routers) > largestBudget {
		err = fmt.Errorf("the routers together would hold more than %s; give less", input.FormatBytes(largestBudget))
	}
	budget.count *= int64(routers)
	return budget, err
}

func (s *Scenario) weights() []float64 {
	weights := slices.Repeat([]float64{1}, len(s.Graph.Nodes))
	switch s.CacheShare {
	case "degree":
		g := s.Graph.WithLeaves(s.Options.Hosts)
		for router := range weights {
			weights[router] = float64(max(1, g.Degree(router)))
		}
	case "betweenness":
		scores := s.Graph.WithLeaves(s.Options.Hosts).Betweenness()[:len(weights)]
		if slices.Max(scores) > 0 {
			return scores
		}
	}
	return weights
}

// onRoutes reports for each router whether any request passes its store.
func (s *Scenario) onRoutes() []bool {
	p := s.routes()
	return p.OnRoutes(p.Origins)
}

// idleProducers lists the producers that no route to another origin passes. They have nothing to cache.
func (s *Scenario) idleProducers() []int {
	onRoutes := s.onRoutes()
	return slices.DeleteFunc(slices.Clone(s.Options.Producers), func(router int) bool { return onRoutes[router] })
}

func (s *Scenario) withoutIdleProducers(weights []float64) []float64 {
	others := slices.Clone(weights)
	for _, router := range s.idleProducers() {
		others[router] = 0
	}
	if countPositive(others) == 0 {
		return weights
	}
	return others
}

func countPositive(weights []float64) (count int) {
	for _, weight := range weights {
		if weight > 0 {
			count++
		}
	}
	return count
}

// checkBudgetIsUsed tells of a budget that the routers' own sizes replace, or that lies where no request comes.
func (s *Scenario) checkBudgetIsUsed(setting string, sizes []storeSize, own map[int]storeSize) {
	if len(own) == 0 && s.CacheTotal == "" {
		return
	}
	onRoutes := s.onRoutes()
	var sharers, offRoutes []int
	var total, unreached storeSize
	for router, size := range sizes {
		_, hasOwn := own[router]
		if hasOwn || !onRoutes[router] && slices.Contains(s.Options.Producers, router) {
			continue
		}
		sharers = append(sharers, router)
		total = storeSize{total.count + size.count, size.bytes}
		if !onRoutes[router] && size.count > 0 {
			offRoutes = append(offRoutes, router)
			unreached = storeSize{unreached.count + size.count, size.bytes}
		}
	}
	switch {
	case len(sharers) == 0 && len(own) > 0:
		why := "every router that can cache has its own size, from the topology or --cache-node: "
		s.noEffect(why+s.listSizes(own), setting, "cache-share")
	case len(offRoutes) > 0 && s.CacheTotal != "":
		s.note("of the budget's %s, %s lie at %s that no request passes on its route; only a scheme that leaves the routes can use them",
			total, unreached, output.Counted(len(offRoutes), "router"))
	}
}

func (s *Scenario) listSizes(sizes map[int]storeSize) string {
	const maxListed = 4
	var listed []string
	for _, router := range slices.Sorted(maps.Keys(sizes)) {
		if len(listed) == maxListed {
			listed = append(listed, "…")
			break
		}
		listed = append(listed, s.Graph.Nodes[router].ID+" has "+sizes[router].String())
	}
	return strings.Join(listed, ", ")
}

// apportion shares out exactly total, in proportion to weights, by largest remainders.
func apportion(total int64, weights []float64) []int {
	var sum float64
	for _, weight := range weights {
		sum += weight
	}
	shares := make([]int, len(weights))
	remainders := make([]float64, len(weights))
	order := make([]int, len(weights))
	left := total
	for i, weight := range weights {
		whole, remainder := math.Modf(float64(total) * weight / sum)
		shares[i] = int(whole)
		remainders[i] = remainder
		order[i] = i
		left -= int64(whole)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(remainders[b], remainders[a]) })
	for _, i := range order[:min(max(left, 0), int64(len(order)))] {
		shares[i]++
	}
	return shares
}
