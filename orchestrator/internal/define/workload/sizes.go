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

// SizeLaw is a distribution of content sizes, as its quantile function: law(0.5) is the median in bytes.
// Nil means that contents have no sizes.
type SizeLaw func(share float64) float64

func sizeParam(name string, defaultSize float64) spec.Param {
	return spec.Param{Name: name, Kind: spec.Whole, Default: defaultSize, Min: 1, Max: maxObjectSize}
}

type sizeFamily struct {
	name   string
	params []spec.Param
	law    func(spec.Values) SizeLaw
}

var sizeFamilies = []sizeFamily{
	{"uniform", []spec.Param{sizeParam("min", 1000), sizeParam("max", 100_000)}, uniformSizes},
	{"lognormal", []spec.Param{
		sizeParam("median", 10_000),
		{Name: "sigma", Kind: spec.Number, Default: 1, Max: 5},
	}, lognormalSizes},
	{"pareto", []spec.Param{
		sizeParam("min", 1000),
		sizeParam("max", 1e9),
		{Name: "shape", Kind: spec.Number, Default: 1.2, Min: 0.1, Max: 100},
	}, paretoSizes},
}

func uniformSizes(v spec.Values) SizeLaw {
	minSize, maxSize := v["min"], v["max"]
	return func(share float64) float64 { return minSize + share*(maxSize-minSize) }
}

func lognormalSizes(v spec.Values) SizeLaw {
	median, sigma := v["median"], v["sigma"]
	return func(share float64) float64 { return median * math.Exp(sigma*math.Sqrt2*math.Erfinv(2*share-1)) }
}

// paretoSizes is the Pareto distribution, truncated at max.
func paretoSizes(v spec.Values) SizeLaw {
	minSize, shape := v["min"], v["shape"]
	belowMax := 1 - math.Pow(minSize/v["max"], shape)
	return func(share float64) float64 { return minSize * math.Pow(1-share*belowMax, -1/shape) }
}

// ParseSizeLaw reads one size for all contents, or LAW[:key=value,…].
func ParseSizeLaw(text string) (SizeLaw, error) {
	name, args := spec.Split(text)
	at := slices.IndexFunc(sizeFamilies, func(f sizeFamily) bool { return f.name == name })
	if at < 0 && strings.IndexAny(name, "0123456789.+-") != 0 {
		unknown := spec.Unknown("law", name, []string{"uniform", "lognormal", "pareto"})
		return nil, fmt.Errorf("%w (one size for all is written as 20kB)", unknown)
	}
	if at < 0 {
		size, err := input.ParseBytes(text)
		if err == nil && (size < 1 || size > maxObjectSize) {
			err = fmt.Errorf("%s will not do; give a size from 1B to 2GB", input.Quote(text))
		}
		return func(float64) float64 { return float64(size) }, err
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
	values, err := spec.Parse(name, strings.Join(pairs, ","), sizeFamilies[at].params)
	if err != nil {
		return nil, err
	}
	if values["min"] > values["max"] {
		return nil, errors.New(name + ": min is above max; give both")
	}
	return sizeFamilies[at].law(values), nil
}

func (law SizeLaw) at(share float64) int {
	return int(min(max(math.Round(law(share)), 1), maxObjectSize))
}

// Mean averages evenly spaced quantiles, so it leaves out the far end of a heavy tail, as most catalogues do.
func (law SizeLaw) Mean() float64 {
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
