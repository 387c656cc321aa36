package script

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/strategy"
)

// With is Definition.With, and says what to change where a fraction is given for a whole number.
func (s *Strategy) With(args string) (strategy.Choice, error) {
	return Description{Definition: s.Definition}.With(args)
}

// With is that of the strategy which d describes.
func (d Description) With(args string) (strategy.Choice, error) {
	choice, err := d.Definition.With(args)
	if err != nil {
		start, _, found := strings.Cut(err.Error(), fmt.Sprintf(" from %.0f to %.0f", -maxParam, maxParam))
		if found && strings.HasSuffix(start, spec.Whole) {
			err = errors.New(start + ", or write its default in the script with a point, as 1.0")
		} else if found {
			err = errors.New(start)
		}
	}
	return choice, err
}

// param is what the function of that name returns.
type param struct {
	opaque
	name, help         string
	defaultValue       starlark.Value
	minValue, maxValue float64
}

func (p param) Type() string { return "param" }

func (p param) String() string { return "param(" + p.defaultValue.String() + ")" }

// maxParam bounds a parameter that gives no range. Every whole number in it is exact as a float.
const maxParam = 1e15

func newParam(
	_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple,
) (starlark.Value, error) {
	var p param
	var minValue, maxValue starlark.Value = starlark.Float(-maxParam), starlark.Float(maxParam)
	err := starlark.UnpackArgs("param", args, named,
		"default", &p.defaultValue, "min?", &minValue, "max?", &maxValue, "help?", &p.help)
	if err != nil {
		return nil, err
	}
	var errMin, errMax error
	p.minValue, errMin = asNumber(minValue)
	p.maxValue, errMax = asNumber(maxValue)
	p.minValue = max(p.minValue, -maxParam)
	p.maxValue = min(p.maxValue, maxParam)
	return p, errors.Join(errMin, errMax)
}

func (s *Strategy) readParams(v starlark.Value) *Error {
	const example = `write params = {"after": 3, "share": 0.5, "eager": True}`
	dict, ok := v.(*starlark.Dict)
	if !ok {
		return mistake(example, "params is %s, not a dict", describe(v))
	}
	for key, value := range dict.Entries() {
		p, ok := value.(param)
		if !ok {
			p = param{defaultValue: value, minValue: -maxParam, maxValue: maxParam}
		}
		var fault *Error
		p.name, fault = asIdentifier(key, "parameter")
		if fault != nil {
			return fault
		}
		if p.name != strings.ToLower(p.name) {
			return mistake(fmt.Sprintf("call it %q", strings.ToLower(p.name)),
				"the names of parameters are in lower case")
		}
		number, isNumber := starlark.AsFloat(p.defaultValue)
		if isNumber && !(number >= p.minValue && number <= p.maxValue) {
			return mistake(fmt.Sprintf("give one from %g to %g", p.minValue, p.maxValue),
				"the default of %s is out of its range", p.name)
		}
		switch defaultValue := p.defaultValue.(type) {
		case starlark.Bool:
			s.Params = append(s.Params, strategy.Switch(p.name, bool(defaultValue), p.help))
		case starlark.Int:
			low, high := int(max(p.minValue, math.MinInt)), int(min(p.maxValue, math.MaxInt))
			s.Params = append(s.Params, strategy.Whole(p.name, int(number), low, high, p.help))
		case starlark.Float:
			s.Params = append(s.Params, strategy.Number(p.name, number, p.minValue, p.maxValue, p.help))
		default:
			return mistake(example,
				"the parameter %s is %s, but must be a number, True or False", p.name, describe(defaultValue))
		}
		s.params = append(s.params, p)
	}
	return nil
}

func (s *Strategy) paramValues(given strategy.Params) starlark.Value {
	r := &record{kind: "params"}
	for _, p := range s.params {
		var value starlark.Value
		switch p.defaultValue.(type) {
		case starlark.Bool:
			value = starlark.Bool(given.Bool(p.name))
		case starlark.Int:
			value = starlark.MakeInt(given.Int(p.name))
		default:
			value = starlark.Float(given.Float(p.name))
		}
		r.names = append(r.names, p.name)
		r.values = append(r.values, value)
	}
	return r
}
