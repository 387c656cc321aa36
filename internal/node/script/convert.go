package script

import (
	"fmt"
	"math"
	"strings"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// wrong is the mistake of giving v where something else is wanted.
func wrong(v starlark.Value, wanted, cure string) *Error {
	if _, isFloat := v.(starlark.Float); isFloat {
		cure = "/ always gives a float, so divide with //, or use int(x)"
	}
	return mistake(cure, "%s is not %s", describe(v), wanted)
}

func asNumber(v starlark.Value) (float64, error) {
	if x, ok := starlark.AsFloat(v); ok {
		return x, nil
	}
	return 0, wrong(v, "a number", "")
}

func asWhole(v starlark.Value, minValue, maxValue int) (int, error) {
	if whole, ok := v.(starlark.Int); ok {
		if n, fits := whole.Int64(); fits && n >= int64(minValue) && n <= int64(maxValue) {
			return int(n), nil
		}
	}
	return 0, wrong(v, fmt.Sprintf("a whole number from %d to %d", minValue, maxValue), "")
}

func asFace(v starlark.Value) (strategy.Face, error) {
	if whole, ok := v.(starlark.Int); ok {
		if n, fits := whole.Int64(); fits && n >= int64(strategy.Origin) && n <= math.MaxInt32 {
			return strategy.Face(n), nil
		}
	}
	return 0, wrong(v, "a face", "a face is a number, such as data.to, interest.route.face or a neighbour's .face")
}

func asName(v starlark.Value) (strategy.Name, error) {
	if uri, ok := v.(starlark.String); ok && strings.HasPrefix(string(uri), "/") {
		name, err := packet.ParseName(string(uri))
		return strategy.Name(name), err
	}
	return nil, wrong(v, "a name", "give a packet's .name")
}

// asKey takes a name as well.
func asKey(v starlark.Value) (strategy.Key, error) {
	switch v := v.(type) {
	case starlark.Int:
		if bits, ok := asBits(v); ok {
			return strategy.Key(bits), nil
		}
	case starlark.String:
		name, err := asName(v)
		return name.Key(), err
	}
	return 0, wrong(v, "a key", "give a packet's .key")
}

// asBits puts any key, or a negative number of up to 32 bits, in a word. fromBits takes it out.
func asBits(whole starlark.Int) (bits uint64, ok bool) {
	bits, ok = whole.Uint64()
	if ok {
		return bits, true
	}
	n, fits := whole.Int64()
	return uint64(n), fits && n >= math.MinInt32
}

func fromBits(bits uint64) starlark.Value {
	if n := int64(bits); n >= math.MinInt32 {
		return starlark.MakeInt64(n)
	}
	return starlark.MakeUint64(bits)
}
