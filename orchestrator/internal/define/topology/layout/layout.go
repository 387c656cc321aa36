// Package layout places the nodes of a connected graph for a drawing.
package layout

import "math"

// Point is a place in the plane. Y grows downwards.
type Point struct{ X, Y float64 }

func (p Point) minus(q Point) Point            { return Point{p.X - q.X, p.Y - q.Y} }
func (p Point) plus(q Point, by float64) Point { return Point{p.X + q.X*by, p.Y + q.Y*by} }
func (p Point) length() float64                { return math.Sqrt(p.X*p.X + p.Y*p.Y) }

func polar(radius, angle float64) Point {
	return Point{radius * math.Cos(angle), radius * math.Sin(angle)}
}

// Network is the graph to lay out.
type Network struct {
	Neighbours [][]int       // of each node
	Roots      []int         // the top of a tree; there must be at least one
	Given      map[int]Point // the positions that are known
	Geographic bool          // the given positions are in degrees
}

// goldenAngle turns each point of a spiral so that they fill a disc evenly.
const goldenAngle = 2.399963229728653

// maxPairwiseNodes is the size of the largest graph for which visiting every pair of nodes is quick.
const maxPairwiseNodes = 1500

// Arrange returns a position in the unit square for each node, the same on every call.
func (n Network) Arrange() []Point {
	var ends, maxDegree int
	for _, next := range n.Neighbours {
		ends += len(next)
		maxDegree = max(maxDegree, len(next))
	}
	tree := ends == 2*(len(n.Neighbours)-1)
	switch points := n.fromGiven(); {
	case points != nil:
		return spread(points, n.Neighbours)
	case maxDegree <= 2:
		return fit(n.chain(tree))
	case tree:
		return fit(n.tree())
	case len(n.Neighbours) > maxPairwiseNodes:
		return fit(n.forest(n.Roots[:1]).discs())
	}
	return spread(n.stress(), n.Neighbours)
}

// Bounds returns the corners of the smallest box round points.
func Bounds(points []Point) (low, high Point) {
	low, high = points[0], points[0]
	for _, p := range points {
		low = Point{min(low.X, p.X), min(low.Y, p.Y)}
		high = Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return low, high
}

// fit scales points into the unit square, centred and in proportion.
func fit(points []Point) []Point {
	low, high := Bounds(points)
	size := high.minus(low)
	middle := low.plus(size, 0.5)
	side := max(size.X, size.Y, 1e-300)
	for i, p := range points {
		points[i] = Point{min(1, max(0, 0.5+(p.X-middle.X)/side)), min(1, max(0, 0.5+(p.Y-middle.Y)/side))}
	}
	return points
}

// walk visits the nodes breadth first. from is the node that each was reached from, or -1 for a root.
func (n Network) walk(roots []int, visit func(node, from int)) {
	seen := make([]bool, len(n.Neighbours))
	queue := make([]int, 0, len(n.Neighbours))
	reach := func(node, from int) {
		if !seen[node] {
			seen[node] = true
			queue = append(queue, node)
			visit(node, from)
		}
	}
	for _, root := range roots {
		reach(root, -1)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, next := range n.Neighbours[queue[0]] {
			reach(next, queue[0])
		}
	}
}
