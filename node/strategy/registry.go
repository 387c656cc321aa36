package strategy

import (
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
)

// Definition describes a scheme.
type Definition struct {
	Name    string
	Aliases []string
	Summary string // one line, for `cachenet list`
	// Reconstructed marks a scheme that is known only from other papers' accounts of it.
	Reconstructed bool
	Params        []Param
	Needs         Needs
	// Policy is the replacement policy unless the user names one. Empty means lru.
	Policy string
	// OwnRule names the rule of a scheme that chooses its victims itself, and so takes no policy.
	OwnRule string
	// Counters names what the scheme counts with Router.Count.
	Counters []string
	// Oracle marks a scheme that knows more than a router can, and so runs only in a simulation.
	Oracle bool
	New    func(router Router, params Params) Strategy `plain:"-"` // another process finds it by Name
}

// Param is a parameter, given as in --strategy NAME:key=value.
type Param struct{ described spec.Param }

// Number declares a real parameter from minValue to maxValue, inclusive.
func Number(name string, defaultValue, minValue, maxValue float64, help string) Param {
	return Param{spec.Param{
		Name: name, Help: help, Kind: spec.Number,
		Default: defaultValue, Min: minValue, Max: maxValue,
	}}
}

// Whole declares an integer parameter from minValue to maxValue, inclusive.
func Whole(name string, defaultValue, minValue, maxValue int, help string) Param {
	p := Number(name, float64(defaultValue), float64(minValue), float64(maxValue), help)
	p.described.Kind = spec.Whole
	return p
}

// Switch declares a parameter that is true or false.
func Switch(name string, defaultValue bool, help string) Param {
	p := Param{spec.Param{Name: name, Help: help, Kind: spec.Switch}}
	if defaultValue {
		p.described.Default = 1
	}
	return p
}

// Describe returns the parameter's name, its default as a user would type it, and its help.
func (p Param) Describe() (name, defaultValue, help string) {
	return p.described.Name, p.described.Format(p.described.Default), p.described.Help
}

// Params holds the value of each declared parameter.
type Params struct{ values spec.Values }

// Float returns a Number parameter. Like Int and Bool, it panics for one that was not declared.
func (p Params) Float(name string) float64 {
	value, declared := p.values[name]
	if !declared {
		panic("strategy: parameter " + name + " is not in Definition.Params")
	}
	return value
}

// Int returns a Whole parameter.
func (p Params) Int(name string) int { return int(p.Float(name)) }

// Bool returns a Switch parameter.
func (p Params) Bool(name string) bool { return p.Float(name) != 0 }

// Choice is a scheme with values for its parameters.
type Choice struct {
	Definition
	Values Params
}

// Parse reads NAME[:key=value,…].
func Parse(text string) (Choice, error) {
	name, args := spec.Split(text)
	var known []string
	for _, d := range registered {
		if slices.Contains(d.names(), name) {
			return d.With(args)
		}
		known = append(known, d.Name)
	}
	return Choice{}, spec.Unknown("strategy", name, known)
}

// With chooses the scheme, which need not be registered, with parameters given as key=value,….
func (d Definition) With(args string) (Choice, error) {
	values, err := spec.Parse(d.Name, args, d.described())
	return Choice{d, Params{values}}, err
}

// String spells the choice out, every parameter included, as Parse reads it.
func (c Choice) String() string { return spec.Join(c.Name, c.described(), c.Values.values) }

// Label is the name with only the parameters that differ from their defaults.
func (c Choice) Label() string {
	changed := slices.DeleteFunc(c.described(), func(p spec.Param) bool { return c.Values.values[p.Name] == p.Default })
	return spec.Join(c.Name, changed, c.Values.values)
}

func (d *Definition) names() []string { return append([]string{d.Name}, d.Aliases...) }

func (d *Definition) described() []spec.Param {
	params := make([]spec.Param, len(d.Params))
	for i, p := range d.Params {
		params[i] = p.described
	}
	return params
}

var registered []Definition

// Register adds a scheme. It panics if one of its names is taken.
func Register(d Definition) {
	for _, other := range registered {
		for _, name := range d.names() {
			if slices.Contains(other.names(), name) {
				panic("strategy: two schemes are named " + name)
			}
		}
	}
	registered = append(registered, d)
	slices.SortFunc(registered, func(a, b Definition) int { return strings.Compare(a.Name, b.Name) })
}

// All returns the schemes, sorted by name.
func All() []Definition { return slices.Clone(registered) }
