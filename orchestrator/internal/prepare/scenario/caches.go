package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const (
	largestCache  = 1_000_000_000 // slots are 32 bits
	largestTotal  = 1e14
	largestBudget = 1e15 // float64 still counts single bytes
)

// storeSize is a number of items or of bytes.
type storeSize struct {
	count int64
	bytes bool
}

// shareCaches gives each router its share of the budget, unless it has a size of its own.
func (s *Scenario) shareCaches() error {
	routers := len(s.Graph.Nodes)
	setting, text, most := "cache", s.Cache, float64(largestCache)
	if s.CacheTotal != "" {
		setting, text, most = "cache-total", s.CacheTotal, largestTotal
	}
	budget, err := s.parseStoreSize(text, most)
	if err != nil {
		return s.SettingError(setting, err)
	}
	switch {
	case s.CacheTotal == "" && float64(budget.count)*float64(routers) > largestBudget:
		return s.SettingError(setting, fmt.Errorf("the routers together would hold more than %s; give less", input.FormatBytes(largestBudget)))
	case s.CacheTotal == "":
		budget.count *= int64(routers)
	case budget.count < int64(routers) && !budget.bytes:
		s.note("%d items are shared among %d routers, so some cache nothing", budget.count, routers)
	}
	sizes := make([]storeSize, routers)
	for router, share := range apportion(budget.count, s.weights()) {
		if share > largestCache && !budget.bytes {
			return s.SettingError(setting, fmt.Errorf("a router would hold more than %d items; give less", largestCache))
		}
		if sizes[router] = (storeSize{int64(share), budget.bytes}); s.Graph.Nodes[router].Cache != nil {
			sizes[router] = storeSize{count: int64(min(*s.Graph.Nodes[router].Cache, largestCache))}
		}
	}
	if err := s.sizeNodes(sizes); err != nil {
		return s.SettingError("cache-node", err)
	}
	s.setStores(sizes)
	return nil
}

func (s *Scenario) sizeNodes(sizes []storeSize) error {
	given, err := s.assignments(s.CacheNode)
	for _, a := range given {
		if a.node < 0 {
			return errors.New("write ID=SIZE; --cache sets every router's size")
		}
		if sizes[a.node], err = s.parseStoreSize(a.value, largestCache); err != nil {
			return err
		}
	}
	return err
}

func (s *Scenario) setStores(sizes []storeSize) {
	o, t := &s.Options, s.Workload.Trace
	o.Capacities = make([]int, len(sizes))
	for router, size := range sizes {
		if o.Capacities[router] = int(size.count); size.bytes && size.count > 0 {
			if o.Bytes == nil {
				o.Bytes, o.MeanSize = make([]int64, len(sizes)), s.meanSize()
			}
			o.Bytes[router], o.Capacities[router] = size.count, int(min(max(1, size.count/int64(o.MeanSize)), largestCache))
		}
	}
	switch traceSized := t != nil && t.Sized > 0; {
	case o.Bytes == nil && slices.Max(o.Capacities) == 0:
	case o.Bytes == nil && traceSized:
		s.note("the trace has sizes, but the caches count items; for caches of bytes, give a size such as --cache 4MB")
	case o.Bytes == nil && s.Sizes != "":
		s.note("the contents have sizes, but the caches count items; for caches of bytes, give a size such as --cache 4MB")
	case o.Bytes == nil:
	case slices.Max(o.Bytes) < int64(o.MeanSize):
		s.note("the largest cache of bytes holds %s, and the mean content has %s", input.FormatBytes(slices.Max(o.Bytes)), input.FormatBytes(int64(o.MeanSize)))
	case !traceSized && s.Sizes == "" && !s.Chosen("payload"):
		s.note("the caches count bytes, and every item has %d; --sizes gives others", s.Payload)
	}
}

// meanSize is the mean over a trace's requests, or else of the law.
func (s *Scenario) meanSize() int {
	mean := float64(s.Payload)
	if s.Workload.Sizes != nil {
		mean = s.Workload.Sizes.Mean()
	}
	if t := s.Workload.Trace; t != nil {
		mean = (float64(t.Bytes) + mean*float64(t.Requests-t.Sized)) / float64(t.Requests)
	}
	return max(1, int(math.Round(mean)))
}

func (s *Scenario) parseStoreSize(text string, maxItems float64) (size storeSize, err error) {
	if size.bytes = input.HasByteUnit(text); size.bytes {
		size.count, err = input.ParseBytes(text)
	} else {
		size.count, err = s.items(text, maxItems)
	}
	return size, err
}

// items reads a number of items, or a share of all the catalogue's chunks, of at least one item.
func (s *Scenario) items(text string, most float64) (int64, error) {
	number, isShare := strings.CutSuffix(strings.TrimSpace(text), "%")
	if !isShare {
		n, err := experiment.ParseWhole(text, 0, most)
		if err != nil {
			return 0, fmt.Errorf("%w, or bytes such as 4MB, or a share of the catalogue such as 10%%", err)
		}
		return n, nil
	}
	percent, err := input.ParseNumber(number)
	n := math.Round(percent / 100 * float64(s.Catalog) * float64(s.Chunks))
	if err != nil || percent < 0 || n > most || input.AmbiguousComma(number) {
		return 0, fmt.Errorf("%s will not do; give one share such as 10%%, of up to %.0f items", input.Quote(text), most)
	}
	if percent > 0 {
		n = max(1, n)
	}
	return int64(n), nil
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
		if scores := s.Graph.WithLeaves(s.Options.Hosts).Betweenness()[:len(weights)]; slices.Max(scores) > 0 {
			return scores
		}
	}
	return weights
}

// apportion shares out exactly total, in proportion to weights, by largest remainders.
func apportion(total int64, weights []float64) []int {
	var sum float64
	for _, weight := range weights {
		sum += weight
	}
	shares, remainders, order := make([]int, len(weights)), make([]float64, len(weights)), make([]int, len(weights))
	left := total
	for i, weight := range weights {
		whole, remainder := math.Modf(float64(total) * weight / sum)
		shares[i], remainders[i], order[i], left = int(whole), remainder, i, left-int64(whole)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(remainders[b], remainders[a]) })
	for _, i := range order[:min(max(left, 0), int64(len(order)))] {
		shares[i]++
	}
	return shares
}
