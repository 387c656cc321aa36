package plan

import (
	"cmp"
	"math"
	"slices"
)

const (
	// maxSampledOrigins limits the origins whose routes are used to estimate the work.
	maxSampledOrigins = 16
	// A busy router takes its packets in batches, so its work grows only with about this power of its traffic.
	batchingExponent = 0.85
	// idleRoutes is the traffic assumed for a router on no route, so that idle routers are spread evenly too.
	idleRoutes = 0.01
)

// branch is a subtree of the routes, whose routers stay together in one process.
type branch struct {
	routers []int
	work    float64
}

// Partition shares the routers among processes, which must not outnumber them. Each gets about as much work, and whole
// branches of the routes: then only one core has to fetch the kernel's state of a router that is seldom visited.
func (p *Plan) Partition(processes int) [][]int {
	branches := p.branches(2 * processes) // a few large ones could not be shared evenly
	slices.SortStableFunc(branches, func(a, b branch) int { return cmp.Compare(b.work, a.work) })
	shares, work := make([][]int, processes), make([]float64, processes)
	for _, b := range branches {
		idlest := slices.Index(work, slices.Min(work))
		shares[idlest] = append(shares[idlest], b.routers...)
		work[idlest] += b.work
	}
	for _, share := range shares {
		slices.Sort(share)
	}
	return shares
}

// branches cuts the tree of routes to the first origin into subtrees. A branch of several routers has at most
// 1/parts of all routers, and of all work. The result is indexed by a branch's top router, so many entries are empty.
func (p *Plan) branches(parts int) []branch {
	work, total := p.work()
	origin := &p.Origins[0]
	routersBehind, workBehind := make([]int, len(work)), make([]float64, len(work))
	for router := range work {
		for at := range p.Path(router, origin) {
			routersBehind[at]++
			workBehind[at] += work[router]
		}
	}
	branches := make([]branch, len(work))
	for router := range work {
		head := router
		for at := range p.Path(router, origin) {
			if routersBehind[at]*parts <= len(work) && workBehind[at]*float64(parts) <= total {
				head = at
			}
		}
		branches[head].routers = append(branches[head].routers, router)
		branches[head].work += work[router]
	}
	return branches
}

// work estimates each router's load from the number of routes that pass through it.
func (p *Plan) work() (work []float64, total float64) {
	work = make([]float64, p.Routers())
	for i := 0; i < len(p.Origins); i += (len(p.Origins) + maxSampledOrigins - 1) / maxSampledOrigins {
		origin := &p.Origins[i]
		for _, consumer := range p.Consumers {
			for router := range p.Path(consumer, origin) {
				work[router]++
			}
		}
		if origin.Node < p.Routers() { // a producer, which Path leaves out
			work[origin.Node] += float64(len(p.Consumers))
		}
	}
	for router, routes := range work {
		work[router] = math.Pow(max(idleRoutes, routes), batchingExponent)
		total += work[router]
	}
	return work, total
}
