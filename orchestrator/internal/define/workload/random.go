package workload

import (
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/cespare/xxhash/v2"
)

// Each purpose has a random stream of its own, so that changing one setting leaves the other draws alone.
func streamKey(seed uint64, purpose string) uint64 {
	return mix(mix(seed) ^ xxhash.Sum64String("workload/"+purpose))
}

func newSource(seed uint64, purpose string) *rand.PCG {
	key := streamKey(seed, purpose)
	return rand.NewPCG(key, mix(key))
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// below scales 64 random bits to 0..n-1.
func below(random uint64, n int) int {
	index, _ := bits.Mul64(random, uint64(n))
	return int(index)
}

// uniform draws from [0, 1).
func uniform(source *rand.PCG) float64 { return float64(source.Uint64()>>11) / (1 << 53) }

// alias draws an index by weight in constant time (Walker's method).
type alias []aliasCell

type aliasCell struct {
	keep  uint64 // the cell's own chance, out of 2^64
	other int
}

func newAlias(weights []float64) alias {
	table, heights := make(alias, len(weights)), make([]float64, len(weights))
	var short, tall []int
	file := func(i int) {
		if heights[i] < 1 {
			short = append(short, i)
		} else {
			tall = append(tall, i)
		}
	}
	total := sum(weights)
	for i, weight := range weights {
		table[i].other, heights[i] = i, weight/total*float64(len(weights))
		file(i)
	}
	for len(short) > 0 && len(tall) > 0 {
		taker, giver := short[len(short)-1], tall[len(tall)-1]
		short, tall = short[:len(short)-1], tall[:len(tall)-1]
		table[taker] = aliasCell{keep: uint64(heights[taker] * (1 << 64)), other: giver}
		heights[giver] = (heights[giver] - 1) + heights[taker]
		file(giver)
	}
	return table
}

func (a alias) pick(random uint64) int {
	index, rest := a.locate(random)
	cell := a[index]
	if rest < cell.keep {
		return int(index)
	}
	return cell.other
}

// locate splits a random number into a cell, and the rest that chooses within it.
func (a alias) locate(random uint64) (index, rest uint64) { return bits.Mul64(random, uint64(len(a))) }

// demand draws when and where requests arise, and places contents on origins.
type demand struct {
	gaps         *rand.Rand
	meanGap, now float64 // nanoseconds
	askers       *rand.PCG
	byRate       alias // nil where all consumers ask equally often
	consumers    int
	origins      int
	originKey    uint64
	sizes        SizeLaw
	sizeKey      uint64
}

func newDemand(c Config) demand {
	d := demand{
		gaps: rand.New(newSource(c.Seed, "times")), meanGap: float64(time.Second) / c.TotalRate(),
		askers: newSource(c.Seed, "consumers"), consumers: len(c.Consumers),
		origins: len(c.Origins), originKey: streamKey(c.Seed, "origins"),
		sizes: c.Sizes, sizeKey: streamKey(c.Seed, "sizes"),
	}
	if len(c.ConsumerRates) > 0 && slices.Min(c.ConsumerRates) != slices.Max(c.ConsumerRates) {
		d.byRate = newAlias(c.ConsumerRates)
	}
	return d
}

var errEndOfTime = errors.New("the requests would span more than 292 years; raise --rate")

func (d *demand) nextTime() (time.Duration, error) {
	d.now += float64(d.gaps.ExpFloat64() * d.meanGap) // the conversion forbids fusing, which only some processors do
	if d.now >= math.MaxInt64 {
		return 0, errEndOfTime
	}
	return time.Duration(d.now), nil
}

func (d *demand) nextConsumer() int {
	if d.byRate != nil {
		return d.byRate.pick(d.askers.Uint64())
	}
	return below(d.askers.Uint64(), d.consumers)
}

// Describer returns what gives a content whose trace says nothing of it its origin, as an index in c.Origins, and its size or 0.
func (c Config) Describer() func(content []byte) (origin, size int) {
	d := newDemand(c)
	return func(content []byte) (origin, size int) { return d.origin(content), d.size(content) }
}

func (d *demand) origin(content []byte) int {
	if d.origins == 1 {
		return 0
	}
	return below(mix(xxhash.Sum64(content)^d.originKey), d.origins)
}
