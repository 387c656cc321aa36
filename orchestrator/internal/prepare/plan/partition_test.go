package plan

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDivideGivesEachRouterOneProcessAndEachProcessARouter(t *testing.T) {
	plans := []*Plan{planOf(t, "a o\nb a\nc d\nd e\n")} // with no consumer, and three routers that have no route
	for seed := range uint64(20) {
		g, random := graphOf(t, "isp:nodes=40,links=80", seed), rand.New(rand.NewPCG(seed, 0))
		some := func(most int) []int { return random.Perm(40)[:1+random.IntN(most)] }
		options := Options{Producers: some(30)[1:], Gateways: some(2), Consumers: some(40), Capacities: make([]int, 40)}
		plans = append(plans, New(g, options))
	}
	for i, p := range plans {
		for processes := 1; processes <= p.Routers(); processes++ {
			shares := p.Partition(processes)
			all := slices.Sorted(slices.Values(slices.Concat(shares...)))
			whole := len(all) == p.Routers() && len(slices.Compact(all)) == p.Routers()
			// A process gives its sockets to its routers in the order of their numbers.
			unfit := func(share []int) bool { return len(share) == 0 || !slices.IsSorted(share) }
			if len(shares) != processes || !whole || slices.ContainsFunc(shares, unfit) {
				t.Fatalf("plan %d in %d processes: %v", i, processes, shares)
			}
		}
	}
}

func TestDivideKeepsBranchesTogetherAndSharesTheirTraffic(t *testing.T) {
	for _, topo := range []string{
		"kary:k=2,depth=8,full=true", "kary:k=3,depth=6,full=true", "kary:k=3,depth=8", "isp:nodes=500,links=1200",
	} {
		g := graphOf(t, topo, 1)
		everyone := rand.New(rand.NewPCG(1, 0)).Perm(len(g.Nodes))
		p := New(g, Options{Gateways: []int{0}, Consumers: everyone, Capacities: make([]int, len(g.Nodes))})
		processOf := make([]int, len(p.Nodes))
		for _, router := range p.Partition(2)[1] {
			processOf[router] = 1
		}
		var hops [2]int
		parted := map[int]bool{} // the routers whose next hop is in the other process
		for _, consumer := range everyone {
			for router, port := range p.Path(consumer, &p.Origins[0]) {
				hops[processOf[router]]++
				if port.Peer < p.Routers() && processOf[port.Peer] != processOf[router] {
					parted[router] = true
				}
			}
		}
		// Dealt out at random, every second router would be parted.
		if 10*len(parted) > p.Routers() || 2*max(hops[0], hops[1]) > 3*min(hops[0], hops[1]) {
			t.Errorf("%s: the processes handle %v hops, and %d of %d routers are parted",
				topo, hops, len(parted), p.Routers())
		}
	}
}
