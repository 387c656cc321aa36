package generate

import (
	"math"
	"math/rand/v2"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

// The proportions are those of the branch under AS 7018 in CAIDA's graph of June 2012: 35%, 43% and
// 22% of the ASes on the three levels, about one in ten with customers, and 1.24 links an AS.
var asBranch = Builtin{
	Name:    "asbranch",
	Summary: "a generated stand-in for the Betweenness paper's CAIDA branch: three levels of customers under AT&T",
	Params:  []spec.Param{wholeParam("nodes", "autonomous systems", 6804, 50, 100_000)},
	build: func(v spec.Values, random *rand.Rand) (*graph.Draft, error) {
		nodes := int(v["nodes"])
		s := newLinkSet(numbered("as", nodes))
		starts := []int{1, 1 + nodes*35/100, 1 + nodes*78/100, nodes}
		// provider favours the first ASes of a level, so that customer counts have a heavy tail.
		provider := func(level int) int {
			transit := max(2, (starts[level+1]-starts[level])/10)
			return starts[level] + int(float64(transit)*math.Pow(random.Float64(), 2.7))
		}
		for as := starts[0]; as < starts[1]; as++ {
			s.add(0, as)
		}
		for level := 1; level < 3; level++ {
			for as := starts[level]; as < starts[level+1]; as++ {
				s.add(provider(level-1), as)
			}
		}
		// A further provider is on the customer's level or the one above, so no AS changes its level.
		for len(s.Links) < nodes*124/100 {
			level := random.IntN(3)
			customer := starts[level] + random.IntN(starts[level+1]-starts[level])
			s.add(provider(max(0, level-random.IntN(2))), customer)
		}
		s.Gateways = []int{0}
		return s.Draft, nil
	},
}
