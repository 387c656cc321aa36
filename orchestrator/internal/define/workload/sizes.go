package workload

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const maxObjectSize = math.MaxInt32

// SizeLaw is a distribution of content sizes. Nil means that contents have no sizes.
type SizeLaw struct {
	family        sizeFamily
	min, max      float64
	median, sigma float64
	shape         float64
	belowMax      float64 // the share of an unbounded Pareto law that lies below max
}

type sizeFamily int

const (
	uniformSizes sizeFamily = iota
	lognormalSizes
	paretoSizes // truncated at max
)

var sizeFamilies = []string{uniformSizes: "uniform", lognormalSizes: "lognormal", paretoSizes: "pareto"}

func sizeParam(name string, defaultSize float64) spec.Param {
	return spec.Param{Name: name, Kind: spec.Whole, Default: defaultSize, Min: 1, Max: maxObjectSize}
}

var sizeParams = [][]spec.Param{
	uniformSizes: {sizeParam("min", 1000), sizeParam("max", 100_000)},
	lognormalSizes: {
		sizeParam("median", 10_000),
		{Name: "sigma", Kind: spec.Number, Default: 1, Max: 5},
	},
	paretoSizes: {
		sizeParam("min", 1000),
		sizeParam("max", 1e9),
		{Name: "shape", Kind: spec.Number, Default: 1.2, Min: 0.1, Max: 100},
	},
}

// quantile is the size that this share of the contents lies below: that of 0.5 is the median.
func (law *SizeLaw) quantile(share float64) float64 {
	switch law.family {
	case lognormalSizes:
		return law.median * math.Exp(law.sigma*math.Sqrt2*math.Erfinv(2*share-1))
	case paretoSizes:
		return law.min * math.Pow(1-share*law.belowMax, -1/law.shape)
	}
	return law.min + share*(law.max-law.min)
}

// ParseSizeLaw reads one size for all contents, or LAW[:key=value,…].
func ParseSizeLaw(text string) (*SizeLaw, error) {
	name, args := spec.Split(text)
	at := slices.Index(sizeFamilies, name)
	if at < 0 && strings.IndexAny(name, "0123456789.+-") != 0 {
		unknown := spec.Unknown("law", name, sizeFamilies)
		return nil, fmt.Errorf("%w (one size for all is written as 20kB)", unknown)
	}
	if at < 0 {
		size, err := input.ParseBytes(text)
		if err == nil && (size < 1 || size > maxObjectSize) {
			err = fmt.Errorf("%s will not do; give a size from 1B to 2GB", input.Quote(text))
		}
		return &SizeLaw{min: float64(size), max: float64(size)}, err
	}
	pairs := strings.Split(args, ",")
	for i, pair := range pairs {
		if key, value, _ := strings.Cut(pair, "="); input.HasByteUnit(value) {
			size, err := input.ParseBytes(value)
			if err != nil {
				return nil, err
			}
			pairs[i] = key + "=" + strconv.FormatInt(size, 10)
		}
	}
	values, err := spec.Parse(name, strings.Join(pairs, ","), sizeParams[at])
	if err != nil {
		return nil, err
	}
	if values["min"] > values["max"] {
		return nil, errors.New(name + ": min is above max; give both")
	}
	law := &SizeLaw{
		family: sizeFamily(at), min: values["min"], max: values["max"],
		median: values["median"], sigma: values["sigma"], shape: values["shape"],
	}
	if law.family == paretoSizes {
		law.belowMax = 1 - math.Pow(law.min/law.max, law.shape)
	}
	return law, nil
}

func (law *SizeLaw) at(share float64) int {
	return int(min(max(math.Round(law.quantile(share)), 1), maxObjectSize))
}

// Mean averages evenly spaced quantiles, so it leaves out the far end of a heavy tail, as most catalogues do.
func (law *SizeLaw) Mean() float64 {
	const shares = 10_000
	var total float64
	for i := range shares {
		total += float64(law.at((float64(i) + 0.5) / shares))
	}
	return total / shares
}

// size follows from the seed and the name alone. It is 0 without a law.
func (d *demand) size(content []byte) int {
	if d.sizes == nil {
		return 0
	}
	return d.sizes.at((float64(mix(xxhash.Sum64(content)^d.sizeKey)>>12) + 0.5) / (1 << 52))
}
