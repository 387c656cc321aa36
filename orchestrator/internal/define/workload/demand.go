package workload

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/cespare/xxhash/v2"
)

// demand draws when and where requests arise, and places contents on origins.
type demand struct {
	gaps           *rand.Rand
	meanGap, now   float64 // nanoseconds
	consumerSource *rand.PCG
	byRate         aliasTable // nil if all consumers have the same rate
	consumers      int
	origins        int
	originKey      uint64
	sizes          *SizeLaw
	sizeKey        uint64
}

func newDemand(c Config) demand {
	d := demand{
		gaps:           rand.New(newSource(c.Seed, "times")),
		meanGap:        float64(time.Second) / c.TotalRate(),
		consumerSource: newSource(c.Seed, "consumers"),
		consumers:      len(c.Consumers),
		origins:        len(c.Origins),
		originKey:      streamKey(c.Seed, "origins"),
		sizes:          c.Sizes,
		sizeKey:        streamKey(c.Seed, "sizes"),
	}
	if len(c.ConsumerRates) > 0 && slices.Min(c.ConsumerRates) != slices.Max(c.ConsumerRates) {
		d.byRate = newAliasTable(c.ConsumerRates)
	}
	return d
}

var errTimeOverflow = errors.New("the requests would span more than 292 years; raise --rate")

func (d *demand) nextTime() (time.Duration, error) {
	// The conversion prevents a fused multiply-add, which only some processors have, and which rounds differently.
	d.now += float64(d.gaps.ExpFloat64() * d.meanGap)
	if d.now >= math.MaxInt64 {
		return 0, errTimeOverflow
	}
	return time.Duration(d.now), nil
}

func (d *demand) nextConsumer() int {
	if d.byRate != nil {
		return d.byRate.pick(d.consumerSource.Uint64())
	}
	return scaleToIndex(d.consumerSource.Uint64(), d.consumers)
}

// Describer returns a function that gives a content's origin, as an index into c.Origins, and its size, or 0.
// These are the defaults, which apply unless a trace names others.
func (c Config) Describer() func(content []byte) (origin, size int) {
	d := newDemand(c)
	return func(content []byte) (origin, size int) { return d.origin(content), d.size(content) }
}

func (d *demand) origin(content []byte) int {
	if d.origins == 1 {
		return 0
	}
	return scaleToIndex(mix(xxhash.Sum64(content)^d.originKey), d.origins)
}
