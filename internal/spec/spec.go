// Package spec reads the NAME:key=value,… notation that topologies and strategies share.
package spec

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Kind says which values a parameter takes.
type Kind = string

// The kinds of parameter. A switch is held as 0 or 1.
const (
	Number Kind = "number"
	Whole  Kind = "whole number"
	Switch Kind = "switch"
)

// Param describes one parameter. Min and Max are inclusive, and a switch ignores them.
type Param struct {
	Name, Help        string
	Kind              Kind
	Default, Min, Max float64
}

// Values holds a value for every declared parameter.
type Values map[string]float64

// Split separates "kary:k=5,depth=3" into its name and its arguments.
func Split(text string) (name, args string) {
	name, args, _ = strings.Cut(text, ":")
	return strings.ToLower(strings.TrimSpace(name)), strings.TrimSpace(args)
}

// Parse checks args against params and fills in the defaults. Errors begin with owner.
func Parse(owner, args string, params []Param) (Values, error) {
	values, names := Values{}, make([]string, len(params))
	for i, p := range params {
		values[p.Name] = p.Default
		names[i] = p.Name
	}
	var given []string
	for arg := range strings.FieldsFuncSeq(args, func(r rune) bool { return r == ',' }) {
		key, text, ok := strings.Cut(arg, "=")
		key = strings.ToLower(strings.TrimSpace(key))
		at := slices.Index(names, key)
		switch {
		case len(params) == 0:
			return nil, fmt.Errorf("%s takes no parameters; remove %q", owner, args)
		case !ok:
			return nil, fmt.Errorf("%s: %q is not key=value; the keys are %s", owner, arg, strings.Join(names, ", "))
		case at < 0:
			return nil, fmt.Errorf("%s: %w", owner, Unknown("parameter", key, names))
		case slices.Contains(given, key):
			return nil, fmt.Errorf("%s: %s is given twice; keep one", owner, key)
		}
		value, err := params[at].parse(strings.TrimSpace(text))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", owner, err)
		}
		values[key] = value
		given = append(given, key)
	}
	return values, nil
}

func (p Param) parse(text string) (float64, error) {
	if p.Kind == Switch {
		switch strings.ToLower(text) {
		case "true", "yes", "on", "1":
			return 1, nil
		case "false", "no", "off", "0":
			return 0, nil
		}
		return 0, fmt.Errorf("%s=%s: give true or false", p.Name, text)
	}
	value, err := strconv.ParseFloat(text, 64)
	inRange := value >= p.Min && value <= p.Max // false for NaN
	if err != nil || !inRange || (p.Kind == Whole && value != math.Trunc(value)) {
		return 0, fmt.Errorf("%s=%s: give a %s from %s to %s", p.Name, text, p.Kind, p.Format(p.Min), p.Format(p.Max))
	}
	return value, nil
}

// Format writes value as a user would type it.
func (p Param) Format(value float64) string {
	if p.Kind == Switch {
		return strconv.FormatBool(value != 0)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// Join is the inverse of Split and Parse, with every parameter spelled out.
func Join(name string, params []Param, values Values) string {
	args := make([]string, len(params))
	for i, p := range params {
		args[i] = p.Name + "=" + p.Format(values[p.Name])
	}
	return strings.TrimSuffix(name+":"+strings.Join(args, ","), ":")
}
