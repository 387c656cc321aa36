// Package generate builds the built-in topologies.
package generate

import (
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

// Builtin is a topology that needs no file.
type Builtin struct {
	Name, Summary string
	Params        []spec.Param

	seeded bool // otherwise the generator always gets fixedSeed
	build  func(spec.Values, *rand.Rand) (*graph.Draft, error)
}

const (
	fixedSeed = 1
	stream    = 0x746f706f // "topo": keeps these draws apart from the workload's and the routers'
)

// Builtins lists the built-in topologies.
func Builtins() []Builtin {
	return []Builtin{
		att, bintree, kary, line, ring, grid, isp,
		sparseStandIn("abilene", "Abilene", 11, 14, 4000),
		sparseStandIn("geant", "Geant", 22, 37, 2500),
		sparseStandIn("tiger", "Tiger", 22, 40, 100),
		denseStandIn("dtelecom", "DTelecom", 68, 353, 4000),
		denseStandIn("level3", "Level3", 46, 268, 4000),
		asBranch, dpc13,
	}
}

// Generate builds the topology with the given key=value arguments.
func (b Builtin) Generate(args string, seed uint64) (*graph.Graph, error) {
	values, err := spec.Parse(b.Name, args, b.Params)
	if err != nil {
		return nil, err
	}
	if !b.seeded {
		seed = fixedSeed
	}
	name := spec.Join(b.Name, b.Params, values)
	draft, err := b.build(values, rand.New(rand.NewPCG(seed, stream)))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	g, err := draft.Finish()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	g.Name = name
	g.Description = b.Summary
	g.Random = b.seeded && values["full"] == 0
	return g, nil
}

func wholeParam(name, help string, defaultValue, minValue, maxValue float64) spec.Param {
	return spec.Param{Name: name, Help: help, Kind: spec.Whole, Default: defaultValue, Min: minValue, Max: maxValue}
}

// numbered starts a draft with the routers prefix1, prefix2, …
func numbered(prefix string, count int) *graph.Draft {
	d := &graph.Draft{}
	for i := range count {
		d.Add(graph.Node{ID: prefix + strconv.Itoa(i+1)})
	}
	return d
}

func join(d *graph.Draft, a, b int) {
	d.Links = append(d.Links, graph.Link{A: a, B: b, Delay: graph.DefaultDelay})
}

// span lists from, from+1, … to-1.
func span(from, to int) []int {
	var all []int
	for i := from; i < to; i++ {
		all = append(all, i)
	}
	return all
}

// linkSet adds links to a draft, each pair of routers once.
type linkSet struct {
	*graph.Draft
	pairs map[[2]int]bool
}

func newLinkSet(d *graph.Draft) linkSet { return linkSet{d, map[[2]int]bool{}} }

func (s linkSet) canAdd(a, b int) bool { return a != b && !s.pairs[[2]int{min(a, b), max(a, b)}] }

func (s linkSet) add(a, b int) bool {
	if !s.canAdd(a, b) {
		return false
	}
	s.pairs[[2]int{min(a, b), max(a, b)}] = true
	join(s.Draft, a, b)
	return true
}
