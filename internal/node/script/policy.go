package script

import (
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cachenet/cachenet/node/store"
)

// The hooks of a policy.
const (
	policyStart = iota
	policyInserted
	policyHit
	policyMissed
	policyRemoved
	policyVictim
	policyVictimFor
)

var policyKind = kind{name: "policy", hooks: []hook{
	policyStart:     {"on_start", "store"},
	policyInserted:  {"inserted", "store, slot, item"},
	policyHit:       {"hit", "store, slot"},
	policyMissed:    {"missed", "store, key"},
	policyRemoved:   {"removed", "store, slot"},
	policyVictim:    {"victim", "store"},
	policyVictimFor: {"victim_for", "store, item"},
}}

// Policy is a loaded script of a replacement policy. One goroutine may use the stores that it makes.
type Policy struct {
	store.Definition
	*program
}

// LoadPolicy checks a script, and runs its top level. Console may be nil if no store is to be made.
func LoadPolicy(source Source, console Console) (*Policy, error) {
	p, fault := load(source, &policyKind)
	if fault != nil {
		return nil, fault
	}
	if p.hooks[policyVictim] == nil && p.hooks[policyVictimFor] == nil {
		cure := "add " + policyKind.hooks[policyVictim].signature()
		return nil, p.at(syntax.Position{}, mistake(cure, "a policy must say which slot to empty"))
	}
	p.attach(console)
	p.subject = newSubject(p.machine, "store", map[string]func() starlark.Value{
		"capacity": func() starlark.Value { return starlark.MakeInt(p.current.capacity) },
		"bytes":    func() starlark.Value { return starlark.MakeInt64(p.current.bytes) },
	})
	definition := store.Definition{Name: source.File, Summary: p.summary(), New: p.newPolicy}
	return &Policy{program: p, Definition: definition}, nil
}

func (m *machine) newPolicy(setup store.Setup) store.Policy {
	s := &scriptedPolicy{m: m, instance: instance{capacity: setup.Capacity, bytes: setup.Bytes, random: setup.Random}}
	s.callIfDefined(policyStart, nil, nil)
	return s
}

type scriptedPolicy struct {
	instance
	m    *machine
	used []bool // by slot
}

func (s *scriptedPolicy) callIfDefined(hook int, a, b starlark.Value) {
	if s.m.hooks[hook] != nil {
		s.m.call(&s.instance, hook, a, b)
	}
}

func (s *scriptedPolicy) Inserted(slot store.Slot, stored store.Item) {
	for int(slot) >= len(s.used) {
		s.used = append(s.used, false)
	}
	s.used[slot] = true
	if s.m.hooks[policyInserted] != nil {
		s.callIfDefined(policyInserted, starlark.MakeInt(int(slot)), item{Item: stored})
	}
}

func (s *scriptedPolicy) Hit(slot store.Slot) {
	s.callIfDefined(policyHit, starlark.MakeInt(int(slot)), nil)
}

func (s *scriptedPolicy) Missed(key store.Key) {
	if s.m.hooks[policyMissed] != nil {
		s.callIfDefined(policyMissed, s.m.keys.box(uint64(key)), nil)
	}
}

func (s *scriptedPolicy) Removed(slot store.Slot) {
	s.used[slot] = false
	s.callIfDefined(policyRemoved, starlark.MakeInt(int(slot)), nil)
}

func (s *scriptedPolicy) Victim() store.Slot { return s.VictimFor(store.Item{}) }

func (s *scriptedPolicy) VictimFor(incoming store.Item) store.Slot {
	failures := s.m.failures
	hook, arg := policyVictim, starlark.Value(nil)
	if s.m.hooks[policyVictimFor] != nil {
		hook, arg = policyVictimFor, item{Item: incoming}
	}
	chosen := s.m.call(&s.instance, hook, arg, nil)
	slot, err := starlark.AsInt32(chosen)
	if err == nil && slot >= 0 && slot < len(s.used) && (s.used[slot] || s.bytes > 0) {
		return store.Slot(slot)
	}
	if s.m.failures == failures {
		cure := fmt.Sprintf("return a slot that inserted was given, which here is from 0 to %d, and not a key",
			len(s.used)-1)
		s.m.reject(hook, mistake(cure,
			"%s returned %s, which is no slot in use", policyKind.hooks[hook].name, describe(chosen)))
	}
	slot = 0
	for !s.used[slot] {
		slot++
	}
	return store.Slot(slot)
}

type item struct {
	opaque
	store.Item
}

func (i item) Type() string        { return "item" }
func (i item) String() string      { return show(i) }
func (i item) AttrNames() []string { return []string{"key", "origin_hops", "size"} }

func (i item) Attr(name string) (starlark.Value, error) {
	switch name {
	case "key":
		return starlark.MakeUint64(uint64(i.Key)), nil
	case "size":
		return starlark.MakeInt(i.Size), nil
	case "origin_hops":
		return starlark.MakeInt(i.OriginHops), nil
	}
	return nil, noAttribute(i, name)
}
