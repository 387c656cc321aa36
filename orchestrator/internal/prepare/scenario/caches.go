package scenario

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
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

func (size storeSize) String() string {
	if size.bytes {
		return input.FormatBytes(size.count)
	}
	return output.Counted(size.count, "item")
}

// shareCaches gives each router its share of the budget, unless it has a size of its own.
func (s *Scenario) shareCaches() error {
	setting := "cache"
	if s.CacheTotal != "" {
		setting = "cache-total"
	}
	sizes, err := s.shareBudget()
	if err != nil {
		return s.SettingError(setting, err)
	}
	own, err := s.ownSizes()
	if err != nil {
		return s.SettingError("cache-node", err)
	}
	for router, size := range own {
		sizes[router] = size
	}
	s.checkBudgetIsUsed(setting, sizes, own)
	s.setStores(sizes)
	return nil
}

// ownSizes returns, by router, the sizes that the topology or --cache-node gives.
func (s *Scenario) ownSizes() (map[int]storeSize, error) {
	own := map[int]storeSize{}
	for router, node := range s.Graph.Nodes {
		if node.Cache != nil {
			own[router] = storeSize{count: int64(min(*node.Cache, largestCache))}
		}
	}
	given, err := s.assignments(s.CacheNode)
	if err != nil {
		return nil, err
	}
	for _, a := range given {
		if a.node < 0 {
			return nil, errors.New("write ID=SIZE; --cache sets every router's size")
		}
		own[a.node], err = s.parseStoreSize(a.value, largestCache)
		if err != nil {
			return nil, err
		}
	}
	return own, nil
}

func (s *Scenario) setStores(sizes []storeSize) {
	o, t := &s.Options, s.Workload.Trace
	o.Capacities = make([]int, len(sizes))
	for router, size := range sizes {
		o.Capacities[router] = int(size.count)
		if !size.bytes || size.count == 0 {
			continue
		}
		if o.Bytes == nil {
			o.Bytes = make([]int64, len(sizes))
			o.MeanSize = s.meanItemSize()
		}
		o.Bytes[router] = size.count
		o.Capacities[router] = int(min(max(1, size.count/int64(o.MeanSize)), largestCache))
	}
	traceSized := t != nil && t.Sized > 0
	switch {
	case o.Bytes == nil && slices.Max(o.Capacities) == 0:
	case o.Bytes == nil && o.Segments > 1 && float64(slices.Max(o.Capacities)) < o.Segments:
		s.note("the caches count segments, and none holds the %.0f of one content; give a size such as --cache 40MB",
			o.Segments)
	case o.Bytes == nil && o.Transfer != nil:
	case o.Bytes == nil && traceSized:
		s.note("the trace has sizes, but the caches count items; for caches of bytes, give a size such as --cache 4MB")
	case o.Bytes == nil && s.Sizes != "":
		s.note("the contents have sizes, but the caches count items; for caches of bytes, give a size such as --cache 4MB")
	case o.Bytes == nil:
	case slices.Max(o.Bytes) < int64(o.MeanSize):
		s.note("the largest cache of bytes holds %s, and the mean content has %s",
			input.FormatBytes(slices.Max(o.Bytes)), input.FormatBytes(int64(o.MeanSize)))
	case !traceSized && s.Sizes == "" && !s.Chosen("payload") && o.Transfer == nil:
		s.note("the caches count bytes, and every item has %d; --sizes gives others", s.Payload)
	}
}

// meanSize is the mean over a trace's requests, or else of the size distribution.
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
	size.bytes = input.HasByteUnit(text)
	if size.bytes {
		size.count, err = input.ParseBytes(text)
	} else {
		size.count, err = s.items(text, maxItems)
	}
	return size, err
}

// items reads a number of items, or a share of all the catalogue's chunks, of at least one item.
func (s *Scenario) items(text string, limit float64) (int64, error) {
	number, isShare := strings.CutSuffix(strings.TrimSpace(text), "%")
	if !isShare {
		n, err := experiment.ParseWhole(text, 0, limit)
		if err != nil {
			return 0, fmt.Errorf("%w, or bytes such as 4MB, or a share of the catalogue such as 10%%", err)
		}
		return n, nil
	}
	percent, err := input.ParseNumber(number)
	n := math.Round(percent / 100 * float64(s.Catalog) * s.itemsPerContent())
	if err != nil || percent < 0 || n > limit || input.AmbiguousComma(number) {
		return 0, fmt.Errorf("%s will not do; give one share such as 10%%, of up to %.0f items", input.Quote(text), limit)
	}
	if percent > 0 {
		n = max(1, n)
	}
	return int64(n), nil
}
