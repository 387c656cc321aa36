package metric

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/orchestrator/internal/run/tally"
)

// Reading is the network at one moment: its counters since the warm-up, and how full its tables are.
type Reading struct {
	Consumers tally.Tally
	Routers   []forwarder.Counters // of the topology's own nodes
	Origins   []forwarder.Counters
	Links     []link.Counters // both directions together

	// StoredBytes and CapacityBytes are of all stores. One of items counts as if they had the mean size.
	StoredBytes, CapacityBytes uint64
	// Copies counts the stored items that were sampled, and DistinctItems their names.
	Copies, DistinctItems uint64
	TableEntries          uint64
}

// Interval is the time between two readings. Formulas take what was counted in it, or a level at its end.
type Interval struct {
	*tally.Tally // what the consumers saw in it
	start, end   *Reading
}

type (
	routerCounter func(*forwarder.Counters) uint64
	linkCounter   func(*link.Counters) uint64
)

// growth is how much a counter rose in an interval: over all its owners, and at the busiest one.
type growth struct{ total, largest float64 }

func grown[C any](start, end []C, counter func(*C) uint64) growth {
	var total, largest uint64
	for i := range end {
		rise := counter(&end[i]) - counter(&start[i])
		total += rise
		largest = max(largest, rise)
	}
	return growth{float64(total), float64(largest)}
}

func (i *Interval) atRouters(c routerCounter) growth { return grown(i.start.Routers, i.end.Routers, c) }
func (i *Interval) atOrigins(c routerCounter) growth { return grown(i.start.Origins, i.end.Origins, c) }
func (i *Interval) onLinks(c linkCounter) growth     { return grown(i.start.Links, i.end.Links, c) }

// routerTotal is the formula of a metric that sums one counter over the routers.
func routerTotal(c routerCounter) func(*Interval) float64 {
	return func(i *Interval) float64 { return i.atRouters(c).total }
}

// linkTotal is the same for the links.
func linkTotal(c linkCounter) func(*Interval) float64 {
	return func(i *Interval) float64 { return i.onLinks(c).total }
}

// latencyQuantile is the formula of a percentile of the latency.
func latencyQuantile(q float64) func(*Interval) float64 {
	return func(i *Interval) float64 { return InMilliseconds(i.Latency.Quantile(q)) }
}

// downloadQuantile is the same for the time of a download.
func downloadQuantile(q float64) func(*Interval) float64 {
	return func(i *Interval) float64 { return InMilliseconds(i.Downloads.Times.Quantile(q)) }
}

func served(c *forwarder.Counters) uint64 { return c.Served }
func frameBytes(c *link.Counters) uint64  { return c.Bytes }

func forwarded(c *forwarder.Counters) uint64 {
	return c.Interests - c.Hits - c.OriginHits - c.Aggregated
}

func meanRouterHitRatio(i *Interval) float64 {
	var sum float64
	var routers uint64
	for node := range i.end.Routers {
		start, end := &i.start.Routers[node], &i.end.Routers[node]
		// An origin's own contents are never in its cache, so those Interests say nothing of it.
		interests := end.Interests - end.OriginHits - (start.Interests - start.OriginHits)
		if interests > 0 {
			sum += Ratio(end.Hits-start.Hits, interests)
			routers++
		}
	}
	return Ratio(sum, routers)
}

func answered(a *tally.Outcomes) uint64 { return a.Requests() - a.ByOutcome[control.Failed] }

func hitRatio(a *tally.Outcomes) float64 { return Ratio(a.ByOutcome[control.CacheHit], a.Requests()) }

func hopsSaved(a *tally.Outcomes) float64 {
	return Ratio(float64(a.OriginHops)-float64(a.Hops), a.OriginHops)
}

// trafficSaved charges a failed request its whole route, beside what it did put on links.
func trafficSaved(i *Interval) float64 {
	crossed := i.onLinks(func(c *link.Counters) uint64 { return c.Bytes + c.OmittedBytes }).total
	return Ratio(i.UncachedBytes-i.FailedBytes-crossed, i.UncachedBytes)
}

// Ratio divides, and gives 0 for a ratio of nothing.
func Ratio[P, W uint64 | float64](part P, whole W) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}

// InMilliseconds gives a duration as results hold it, to the microsecond.
func InMilliseconds(d time.Duration) float64 {
	return float64(d.Round(time.Microsecond)) / float64(time.Millisecond)
}
