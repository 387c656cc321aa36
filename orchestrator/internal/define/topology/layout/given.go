package layout

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// fromGiven uses the given positions, and puts the other nodes among their neighbours.
// It returns nil where too few are given, or where they would not show the network.
func (n Network) fromGiven() []Point {
	if 2*len(n.Given) < len(n.Neighbours) {
		return nil
	}
	known := slices.Sorted(maps.Keys(n.Given))
	squeeze := 1.0
	if n.Geographic { // a degree of longitude shrinks towards the poles
		var latitude float64
		for _, node := range known {
			latitude += n.Given[node].Y / float64(len(known))
		}
		squeeze = math.Cos(latitude * math.Pi / 180)
	}
	points := make([]Point, len(n.Neighbours))
	var free []int
	n.walk(known, func(node, from int) {
		if from < 0 {
			points[node] = Point{n.Given[node].X * squeeze, n.Given[node].Y}
		} else {
			points[node] = points[from]
			free = append(free, node)
		}
	})
	for range 20 {
		for _, node := range free {
			var mean Point
			for _, next := range n.Neighbours[node] {
				mean = mean.plus(points[next], 1/float64(len(n.Neighbours[node])))
			}
			points[node] = mean
		}
	}
	// Random positions, such as BRITE's, make links that cross the whole picture. A small graph is likely hand-drawn.
	const maxHandDrawn, maxMeanLength = 30, 0.2
	fit(points)
	mean := n.meanLinkLength(points)
	if mean == 0 || !n.Geographic && len(points) > maxHandDrawn && mean > maxMeanLength {
		return nil
	}
	return points
}

func (n Network) meanLinkLength(points []Point) float64 {
	var sum, count float64
	for node, list := range n.Neighbours {
		for _, next := range list {
			sum += points[node].minus(points[next]).length()
			count++
		}
	}
	return sum / count
}

// spread moves apart the nodes that would overlap. Of those at one point, the best connected stays in the middle.
func spread(points []Point, next [][]int) []Point {
	gap := min(0.05, 0.36/math.Sqrt(float64(len(points))))
	order := make([]int, len(points))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(len(next[b]), len(next[a])) })
	fit(points)
	placed := map[Point]float64{} // how many nodes have been moved out from each point
	for _, node := range order {
		at := points[node]
		points[node] = at.plus(polar(0.6*gap*math.Sqrt(placed[at]), goldenAngle*placed[at]), 1)
		placed[at]++
	}
	moved := len(points) <= maxPairwiseNodes
	for round := 0; moved && round < 100; round++ {
		moved = false
		for i := range points {
			for j := range i {
				if apart := points[i].minus(points[j]); math.Abs(apart.X) < gap && apart.length() < 0.98*gap {
					pull(points, i, j, gap, 1)
					moved = true
				}
			}
		}
	}
	return fit(points)
}

// pull moves two points, by a share of the way, towards the wanted distance.
func pull(points []Point, i, j int, wanted, share float64) {
	apart := points[i].minus(points[j])
	if apart.length() < 1e-12 {
		apart = polar(1e-12, float64(i+j))
	}
	step := share * (wanted/apart.length() - 1) / 2
	points[i], points[j] = points[i].plus(apart, step), points[j].plus(apart, -step)
}
