package script

import (
	"errors"
	"math"
	"math/big"

	starmath "go.starlark.net/lib/math"
	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
	"go.starlark.net/syntax"

	"github.com/cachenet/cachenet/node/strategy"
)

// predeclared is what a script can name beside Starlark's own.
func (m *machine) predeclared() starlark.StringDict {
	names := starlark.StringDict{
		"math":  mathModule(),
		orZero:  &zeroViewer{thread: &m.thread},
		"sum":   starlark.NewBuiltin("sum", sum),
		"pow":   starlark.NewBuiltin("pow", pow),
		"round": starlark.NewBuiltin("round", round),
	}
	if m.kind == &strategyKind {
		for name, value := range map[string]int{
			"NO_FACE": int(strategy.NoFace), "CONSUMER": int(strategy.Consumer), "ORIGIN": int(strategy.Origin),
			"DIRECT": int(strategy.Direct), "PRIVATE": int(strategy.Private), "MAX_MESSAGE": strategy.MaxMessage,
		} {
			names[name] = starlark.MakeInt(value)
		}
		for _, f := range nextHopFunctions() {
			names[f.name()] = f.builtin("")
		}
		names["param"] = starlark.NewBuiltin("param", newParam)
	}
	return names
}

// mathModule is Starlark's math module, with inf, log2 and log10 added from Python's.
func mathModule() starlark.Value {
	members := starlark.StringDict{"inf": starlark.Float(math.Inf(1))}
	for name, member := range starmath.Module.Members {
		members[name] = member
	}
	for name, log := range map[string]func(float64) float64{"log2": math.Log2, "log10": math.Log10} {
		members[name] = function{name + "(x)", func(args starlark.Tuple) (starlark.Value, error) {
			x, err := asNumber(args[0])
			return starlark.Float(log(x)), err
		}}.builtin("math.")
	}
	return &starlarkstruct.Module{Name: "math", Members: members}
}

func sum(
	_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple,
) (total starlark.Value, err error) {
	var numbers starlark.Iterable
	total = starlark.MakeInt(0)
	if err := starlark.UnpackArgs("sum", args, named, "numbers", &numbers, "start?", &total); err != nil {
		return nil, err
	}
	for number := range starlark.Elements(numbers) {
		if _, err = asNumber(number); err != nil {
			return nil, err
		}
		total, err = starlark.Binary(syntax.PLUS, total, number)
		if err != nil {
			return nil, err
		}
	}
	return total, nil
}

func pow(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
	var x, y starlark.Value
	if err := starlark.UnpackPositionalArgs("pow", args, named, 2, &x, &y); err != nil {
		return nil, err
	}
	base, wholeBase := x.(starlark.Int)
	power, wholePower := y.(starlark.Int)
	if wholeBase && wholePower && power.Sign() >= 0 {
		return starlark.MakeBigInt(new(big.Int).Exp(base.BigInt(), power.BigInt(), nil)), nil
	}
	a, errA := asNumber(x)
	b, errB := asNumber(y)
	return starlark.Float(math.Pow(a, b)), errors.Join(errA, errB)
}

// round takes a half to the even side, as Python's does.
func round(
	_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple,
) (starlark.Value, error) {
	var number starlark.Value
	var digits int
	if err := starlark.UnpackPositionalArgs("round", args, named, 1, &number, &digits); err != nil {
		return nil, err
	}
	x, err := asNumber(number)
	if err != nil {
		return nil, err
	}
	if len(args) == 1 {
		return starlark.NumberToInt(starlark.Float(math.RoundToEven(x)))
	}
	unit := math.Pow10(digits)
	return starlark.Float(math.RoundToEven(x*unit) / unit), nil
}
