package generate

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

// positions places routers in a square, in kilometres.
type positions [][2]float64

func (p positions) distance(a, b int) float64 { return math.Hypot(p[a][0]-p[b][0], p[a][1]-p[b][1]) }

// wiring adds the links between routers at the given positions.
type wiring func(linkSet, positions, *rand.Rand)

// standIn has as many routers and links as a published network, and nothing else in common with it.
// Its routers are scattered over a square of the given width, and wire adds the links.
func standIn(name, original string, nodes, links int, width float64, wire wiring) Builtin {
	return Builtin{
		Name: name,
		Summary: fmt.Sprintf("a generated stand-in for ccnSim's %s network, of its size: %d routers, %d links",
			original, nodes, links),
		build: func(_ spec.Values, random *rand.Rand) (*graph.Draft, error) {
			places := make(positions, nodes)
			for i := range places {
				places[i] = [2]float64{width * random.Float64(), width * random.Float64()}
			}
			s := newLinkSet(numbered("n", nodes))
			wire(s, places, random)
			for i, link := range s.Links {
				s.Links[i].Delay = graph.FibreDelay(places.distance(link.A, link.B))
			}
			return s.Draft, nil
		},
	}
}

// sparseStandIn is a ring round the middle of the square, with the shortest chords added.
func sparseStandIn(name, original string, nodes, links int, width float64) Builtin {
	return standIn(name, original, nodes, links, width, func(s linkSet, places positions, _ *rand.Rand) {
		bearing := func(p [2]float64) float64 { return math.Atan2(p[1]-width/2, p[0]-width/2) }
		slices.SortFunc(places, func(a, b [2]float64) int { return cmp.Compare(bearing(a), bearing(b)) })
		var chords [][2]int
		for a := range nodes {
			s.add(a, (a+1)%nodes)
			for b := range a {
				chords = append(chords, [2]int{b, a})
			}
		}
		length := func(chord [2]int) float64 { return places.distance(chord[0], chord[1]) }
		slices.SortFunc(chords, func(p, q [2]int) int { return cmp.Compare(length(p), length(q)) })
		for ; len(s.Links) < links; chords = chords[1:] {
			s.add(chords[0][0], chords[0][1])
		}
	})
}

// denseStandIn prefers routers that have many links already, which gives a meshed core and a thin edge.
func denseStandIn(name, original string, nodes, links int, width float64) Builtin {
	return standIn(name, original, nodes, links, width, func(s linkSet, _ positions, random *rand.Rand) {
		popular := func() int {
			link := s.Links[random.IntN(len(s.Links))]
			return [2]int{link.A, link.B}[random.IntN(2)]
		}
		s.add(0, 1)
		for node := 2; node < nodes; node++ {
			s.add(popular(), node)
		}
		for len(s.Links) < links {
			s.add(popular(), popular())
		}
	})
}

var dpc13 = Builtin{
	Name:    "dpc13",
	Summary: "a stand-in for the DPC paper's small example: 13 routers, a gateway at 1, consumers at 8 to 13",
	build: func(spec.Values, *rand.Rand) (*graph.Draft, error) {
		d := numbered("", 13)
		for _, ends := range [][2]int{
			{1, 2}, {1, 3}, {2, 3}, {2, 4}, {2, 5}, {3, 6}, {3, 7}, {5, 6},
			{4, 8}, {4, 9}, {5, 10}, {6, 11}, {7, 12}, {7, 13},
		} {
			join(d, ends[0]-1, ends[1]-1)
		}
		d.Gateways = []int{0}
		d.Consumers = span(7, 13)
		return d, nil
	},
}
