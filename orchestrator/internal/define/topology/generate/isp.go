package generate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

var att = Builtin{
	Name:    "att",
	Summary: "a generated stand-in for the DPC paper's AT&T network, of its size: 156 routers and 392 links over US cities",
	build:   func(_ spec.Values, random *rand.Rand) (*graph.Draft, error) { return buildISP(156, 392, random) },
}

var isp = Builtin{
	Name:    "isp",
	Summary: "a random provider over US cities, in backbone, gateway and access tiers; consumers on the access routers",
	Params:  []spec.Param{wholeParam("nodes", "routers", 96, 4, 5000), wholeParam("links", "links", 200, 3, 25_000)},
	seeded:  true,
	build: func(v spec.Values, random *rand.Rand) (*graph.Draft, error) {
		return buildISP(int(v["nodes"]), int(v["links"]), random)
	},
}

// provider is an ISP under construction.
type provider struct {
	linkSet
	links  int // the number to reach
	random *rand.Rand
	city   []int       // of each router
	km     [][]float64 // between cities
}

func buildISP(nodes, links int, random *rand.Rand) (*graph.Draft, error) {
	maxLinks := nodes * (nodes - 1) / 2
	if links < nodes-1 || links > maxLinks {
		return nil, fmt.Errorf("%d routers take from %d to %d links; try links=%d",
			nodes, nodes-1, maxLinks, min(maxLinks, nodes*5/2))
	}
	p := provider{linkSet: newLinkSet(&graph.Draft{}), links: links, random: random, km: cityDistances()}
	// Each tier spreads over more of the cities than the one above it.
	hubs := min(max(1, nodes/14), len(cities)/2)
	gatewayCities := min(max(1, nodes/7), len(cities))
	accessCities := min(max(2, nodes/3), len(cities))
	backbone := p.tier("bb", max(1, nodes/7), func(i int) int { return i % hubs })
	gateways := p.tier("gw", max(1, nodes*2/9), func(i int) int { return i % gatewayCities })
	access := p.tier("ar", nodes-len(p.Nodes), func(i int) int {
		if i < accessCities {
			return i
		}
		return random.IntN(1 + random.IntN(accessCities)) // the larger cities get more
	})
	core := slices.Concat(backbone, gateways)

	// First a tree, so that any number of links connects the network; then redundancy, from the core outwards.
	for i, router := range backbone {
		p.linkNearest(router, backbone[:i])
	}
	p.linkEach(gateways, backbone)
	p.linkEach(access, gateways)
	p.linkNeighbouringHubs(backbone[:hubs])
	p.linkEach(gateways, backbone)
	p.linkNeighbouringHubs(backbone[hubs:min(2*hubs, len(backbone))])
	// As in measured maps, a sixth of the access routers stay single-homed and half have two uplinks at most.
	homed := slices.Clone(access)
	random.Shuffle(len(homed), func(i, j int) { homed[i], homed[j] = homed[j], homed[i] })
	for _, percent := range []int{83, 48, 40} {
		p.linkEach(homed[:len(homed)*percent/100], core)
	}
	for _, routers := range [][]int{core, span(0, nodes)} {
		for added := true; added; {
			added = p.linkEach(routers, routers)
		}
	}
	for i, link := range p.Links {
		p.Links[i].Delay = graph.FibreDelay(p.km[p.city[link.A]][p.city[link.B]])
	}
	p.Consumers = access
	return p.Draft, nil
}

func (c city) node(id string) graph.Node {
	return graph.Node{ID: id, Label: c.name, Located: true, Geographic: true, X: c.longitude, Y: c.latitude}
}

// cityDistances rounds to whole kilometres, so that floating-point differences between processors change no link.
func cityDistances() [][]float64 {
	km := make([][]float64, len(cities))
	for i, from := range cities {
		for _, to := range cities {
			km[i] = append(km[i], math.Round(graph.Kilometres(from.node(""), to.node(""))))
		}
	}
	return km
}

// tier adds routers with ids such as chicago-bb1.
func (p *provider) tier(role string, count int, place func(i int) (city int)) []int {
	inCity := make([]int, len(cities))
	for i := range count {
		at := place(i)
		inCity[at]++
		name := strings.ToLower(strings.ReplaceAll(cities[at].name, " ", ""))
		p.Add(cities[at].node(fmt.Sprintf("%s-%s%d", name, role, inCity[at])))
		p.city = append(p.city, at)
	}
	return span(len(p.Nodes)-count, len(p.Nodes))
}

func (p *provider) linkEach(routers, candidates []int) (added bool) {
	for _, router := range routers {
		added = p.linkNearest(router, candidates) || added
	}
	return added
}

// linkNearest links router to its nearest candidate, choosing at random among those that are about equally near.
func (p *provider) linkNearest(router int, candidates []int) bool {
	if len(p.Links) == p.links {
		return false
	}
	const slackKilometres = 100
	best := router
	minCost := math.Inf(1)
	for _, other := range candidates {
		cost := p.km[p.city[router]][p.city[other]] + float64(p.random.IntN(slackKilometres))
		if cost < minCost && p.canAdd(router, other) {
			best, minCost = other, cost
		}
	}
	return p.add(router, best)
}

// linkNeighbouringHubs joins two hubs unless a third is nearer to both (the relative neighbourhood graph).
func (p *provider) linkNeighbouringHubs(hubs []int) {
	km := func(a, b int) float64 { return p.km[p.city[a]][p.city[b]] }
	for i, a := range hubs {
		for _, b := range hubs[:i] {
			between := func(c int) bool { return max(km(a, c), km(b, c)) < km(a, b) }
			if len(p.Links) < p.links && !slices.ContainsFunc(hubs, between) {
				p.add(a, b)
			}
		}
	}
}
