package generate

import (
	"errors"
	"math/rand/v2"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

var line = Builtin{
	Name: "line", Summary: "a chain with the producer at one end and the consumer at the other",
	Params: []spec.Param{wholeParam("nodes", "routers, counting the producer", 13, 2, 100_000)},
	build: func(v spec.Values, _ *rand.Rand) (*graph.Draft, error) {
		d := chain(int(v["nodes"]))
		d.Consumers = []int{len(d.Nodes) - 1}
		return d, nil
	},
}

var ring = Builtin{
	Name: "ring", Summary: "a circle with one producer, and consumers on all other routers",
	Params: []spec.Param{wholeParam("nodes", "routers, counting the producer", 12, 3, 100_000)},
	build: func(v spec.Values, _ *rand.Rand) (*graph.Draft, error) {
		d := chain(int(v["nodes"]))
		join(d, len(d.Nodes)-1, 0)
		d.Consumers = span(1, len(d.Nodes))
		return d, nil
	},
}

func chain(nodes int) *graph.Draft {
	d := numbered("n", nodes)
	for i := 1; i < nodes; i++ {
		join(d, i-1, i)
	}
	d.Producers = []int{0}
	return d
}

var grid = Builtin{
	Name: "grid", Summary: "a lattice with the producer in one corner and consumers along the two far sides",
	Params: []spec.Param{
		wholeParam("rows", "routers from top to bottom", 4, 1, 300),
		wholeParam("cols", "routers from left to right", 4, 1, 300),
	},
	build: func(v spec.Values, _ *rand.Rand) (*graph.Draft, error) {
		rows, cols := int(v["rows"]), int(v["cols"])
		if rows*cols == 1 {
			return nil, errors.New("one router is not a network; raise rows or cols")
		}
		d := numbered("n", rows*cols)
		for i := range d.Nodes {
			row, col := i/cols, i%cols
			d.Nodes[i].Located = true
			d.Nodes[i].X, d.Nodes[i].Y = float64(col), float64(rows-1-row)
			if col > 0 {
				join(d, i-1, i)
			}
			if row > 0 {
				join(d, i-cols, i)
			}
			if row > 0 && row == rows-1 || col > 0 && col == cols-1 {
				d.Consumers = append(d.Consumers, i)
			}
		}
		d.Producers = []int{0}
		return d, nil
	},
}
