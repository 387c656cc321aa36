package layout

import (
	"math"
	"slices"
)

// chain draws a ring as a circle, and a line in rows that wind to and fro.
func (n Network) chain(open bool) []Point {
	node, previous := n.Roots[0], -1
	if open && len(n.Neighbours[node]) > 1 {
		node = slices.IndexFunc(n.Neighbours, func(next []int) bool { return len(next) == 1 })
	}
	points := make([]Point, len(n.Neighbours))
	perRow := max(16, int(1.5*math.Sqrt(float64(len(points)))))
	for i := range points {
		row, column := i/perRow, i%perRow
		switch {
		case !open:
			points[node] = polar(1, 2*math.Pi*(float64(i)/float64(len(points))-0.25))
		case row%2 == 0:
			points[node] = Point{float64(column), float64(row)}
		default:
			points[node] = Point{float64(perRow - 1 - column), float64(row)}
		}
		next := n.Neighbours[node][0]
		if next == previous {
			next = n.Neighbours[node][len(n.Neighbours[node])-1]
		}
		node, previous = next, node
	}
	return points
}

// forest is the shortest-path trees from some roots.
type forest struct {
	order, parent, depth []int // parents come first in order
	children             [][]int
	deepest              int
}

func (n Network) forest(roots []int) forest {
	count := len(n.Neighbours)
	f := forest{parent: make([]int, count), depth: make([]int, count), children: make([][]int, count)}
	n.walk(roots, func(node, from int) {
		f.order = append(f.order, node)
		f.parent[node] = from
		if from >= 0 {
			f.children[from] = append(f.children[from], node)
			f.depth[node] = f.depth[from] + 1
			f.deepest = f.depth[node]
		}
	})
	return f
}

// tree draws a tree in layers if its leaves fit side by side, in rings if they do not, and in discs if it is huge.
func (n Network) tree() []Point {
	const maxLayeredLeaves, maxRingLeaves = 48, 600
	roots := n.Roots
	if len(roots) > 1 && !slices.Contains(n.Neighbours[roots[0]], roots[1]) || len(roots) > 2 {
		roots = roots[:1] // only two linked roots can share the top row without links that cross
	}
	f := n.forest(roots)
	across, leaves := f.across()
	if leaves > maxRingLeaves {
		return n.forest(roots[:1]).discs()
	}
	points := make([]Point, len(across))
	for node, share := range across {
		depth := float64(f.depth[node])
		if leaves <= maxLayeredLeaves {
			points[node] = Point{share * leaves, depth * max(1, 0.45*leaves/float64(max(1, f.deepest)))}
		} else {
			points[node] = polar(depth+0.5*float64(len(roots)-1), 2*math.Pi*(share+0.25))
		}
	}
	return points
}

// across gives each node's horizontal position, from 0 to 1. Leaves are evenly spaced,
// and parents are centred over their children.
func (f forest) across() (shares []float64, leaves float64) {
	width := f.sums(func(node int) float64 { return float64(1 - min(1, len(f.children[node]))) })
	shares, free := make([]float64, len(width)), make([]float64, len(width))
	for _, node := range f.order {
		cursor := &leaves
		if f.parent[node] >= 0 {
			cursor = &free[f.parent[node]]
		}
		free[node] = *cursor
		*cursor += width[node]
	}
	for _, node := range slices.Backward(f.order) {
		if below := f.children[node]; len(below) > 0 {
			shares[node] = (shares[below[0]] + shares[below[len(below)-1]]) / 2
		} else {
			shares[node] = (free[node] + 0.5) / leaves
		}
	}
	return shares, leaves
}

// sums adds up own over each subtree.
func (f forest) sums(own func(node int) float64) []float64 {
	sums := make([]float64, len(f.order))
	for _, node := range slices.Backward(f.order) {
		sums[node] += own(node)
		if f.parent[node] >= 0 {
			sums[f.parent[node]] += sums[node]
		}
	}
	return sums
}

// discs suits huge graphs with one root: a node's leaves fill a disc round it, and its other
// children lie on the next ring, each in a sector that grows with its subtree.
func (f forest) discs() []Point {
	size := f.sums(func(int) float64 { return 1 })
	points := make([]Point, len(size))
	start := make([]float64, len(size))  // the angle at which each node's sector begins
	sector := make([]float64, len(size)) // and its width
	sector[f.order[0]] = 2 * math.Pi
	unit := 0.3 * float64(f.deepest) / math.Sqrt(float64(len(size)))
	for _, node := range f.order {
		var inner, leaves float64
		for _, child := range f.children[node] {
			if size[child] > 1 {
				inner += size[child]
			}
		}
		angle := start[node]
		for _, child := range f.children[node] {
			if size[child] == 1 {
				leaves++
				points[child] = points[node].plus(polar(unit*math.Sqrt(leaves), goldenAngle*leaves), 1)
				continue
			}
			start[child] = angle
			sector[child] = sector[node] * size[child] / inner
			points[child] = polar(float64(f.depth[child]), angle+sector[child]/2)
			angle += sector[child]
		}
	}
	return points
}
