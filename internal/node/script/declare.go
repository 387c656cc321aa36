package script

import (
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/multipath"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// readDeclarations fills the Definition from the script's globals.
func (s *Strategy) readDeclarations() *Error {
	readers := []func(starlark.Value) *Error{
		s.readParams, s.readFields, s.readCounters, s.readNeeds, s.readPolicy, s.readOwnRule,
	}
	for i, name := range strategyKind.declarations {
		if value, given := s.globals[name]; given {
			if fault := readers[i](value); fault != nil {
				return s.declared(name, fault)
			}
		}
	}
	s.inferNeeds()
	return s.lintFields()
}

func asIdentifier(v starlark.Value, what string) (string, *Error) {
	if name, ok := v.(starlark.String); ok {
		parsed, _ := dialect.ParseExpr("", string(name), 0)
		if id, ok := parsed.(*syntax.Ident); ok && id.Name == string(name) {
			return id.Name, nil
		}
	}
	return "", mistake(`write one word in quotes, such as "hop_count", that is no keyword`,
		"%s cannot name a %s", describe(v), what)
}

// readNames takes a list, a tuple, or the keys of a dict.
func readNames(v starlark.Value, what string) (names []string, fault *Error) {
	list, ok := v.(starlark.Iterable)
	if !ok {
		return nil, mistake(fmt.Sprintf(`write %ss = ["first", "second"]`, what),
			"%ss is %s, not a list", what, describe(v))
	}
	const maxNames = 100
	for element := range starlark.Elements(list) {
		name, fault := asIdentifier(element, what)
		switch {
		case fault != nil:
			return nil, fault
		case slices.Contains(names, name):
			return nil, mistake("remove one", "the %s %s is declared twice", what, name)
		case len(names) == maxNames:
			return nil, mistake("declare fewer", "there are more than %d %ss", maxNames, what)
		}
		names = append(names, name)
	}
	return names, nil
}

func (s *Strategy) readFields(v starlark.Value) *Error {
	names, fault := readNames(v, "field")
	if maxFields := len(strategy.Fields{}); len(names) > maxFields {
		return mistake("pack small numbers into one with << and |",
			"a packet has room for %d fields, not %d", maxFields, len(names))
	}
	for _, name := range names {
		f := field{name, starlark.MakeInt(0)}
		if dict, ok := v.(*starlark.Dict); ok {
			f.zero, _, _ = dict.Get(starlark.String(name))
		}
		if _, isNumber := starlark.AsFloat(f.zero); !isNumber && f.zero != starlark.False || bool(f.zero.Truth()) {
			return mistake("give 0 for whole numbers, 0.0 for real ones, or False",
				"every field starts as zero, so %s cannot start as %s", name, describe(f.zero))
		}
		s.fields = append(s.fields, f)
	}
	return fault
}

func (s *Strategy) readCounters(v starlark.Value) (fault *Error) {
	s.Counters, fault = readNames(v, "counter")
	return fault
}

func (s *Strategy) readNeeds(v starlark.Value) *Error {
	// These are in the order of their bits.
	known := []string{"betweenness", "ego_betweenness", "toward", "clusters", "tree", "next_hops"}
	names, fault := readNames(v, "need")
	for _, name := range names {
		bit := slices.Index(known, name)
		if bit < 0 {
			return &Error{Cause: spec.Unknown("need", name, known).Error()}
		}
		s.Needs |= strategy.NeedsBetweenness << bit
	}
	return fault
}

// inferNeeds asks for the costly parts of the plan that the script mentions, so that none is silently empty.
func (s *Strategy) inferNeeds() {
	need := func(usual, other strategy.Needs) {
		if s.Needs&other == 0 {
			s.Needs |= usual
		}
	}
	syntax.Walk(s.tree, func(n syntax.Node) bool {
		if dot, ok := n.(*syntax.DotExpr); ok {
			switch dot.Name.Name {
			case "centrality":
				need(strategy.NeedsBetweenness, strategy.NeedsEgoBetweenness)
			case "toward":
				need(strategy.NeedsToward, 0)
			case "routes":
				need(multipath.NeedsNextHops, 0)
			case "cluster":
				need(strategy.NeedsClusters, strategy.NeedsTree)
			}
		}
		return true
	})
}

func (s *Strategy) readPolicy(v starlark.Value) *Error {
	var known []string
	for _, policy := range store.All() {
		known = append(known, policy.Name)
	}
	s.Policy, _ = starlark.AsString(v)
	if !slices.Contains(known, s.Policy) {
		return &Error{Cause: spec.Unknown("policy", s.Policy, known).Error()}
	}
	return nil
}

func (s *Strategy) readOwnRule(v starlark.Value) (fault *Error) {
	s.OwnRule, fault = asIdentifier(v, "rule")
	s.OwnRule = strings.ToLower(s.OwnRule)
	return fault
}
