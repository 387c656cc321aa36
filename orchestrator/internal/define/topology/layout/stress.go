package layout

import (
	"math"
	"math/rand/v2"
)

// stress makes distances in the picture follow those in the graph, by stochastic gradient descent
// (Zheng, Pawar and Goodman, "Graph Drawing by Stochastic Gradient Descent").
func (n Network) stress() []Point {
	type pair struct{ i, j, hops int32 }
	var pairs []pair
	hops := make([]int32, len(n.Neighbours))
	longest := 1.0
	for i := range n.Neighbours {
		n.walk([]int{i}, func(j, from int) {
			hops[j] = 0
			if from >= 0 {
				hops[j] = hops[from] + 1
			}
			if j < i {
				pairs = append(pairs, pair{int32(i), int32(j), hops[j]})
				longest = max(longest, float64(hops[j]))
			}
		})
	}
	random := rand.New(rand.NewPCG(1, 1))
	points := make([]Point, len(n.Neighbours))
	for i := range points {
		points[i] = Point{random.Float64(), random.Float64()}
	}
	const rounds, lastStep = 30, 0.02
	for round := range rounds {
		step := longest * longest * math.Pow(lastStep/(longest*longest), float64(round)/(rounds-1))
		random.Shuffle(len(pairs), func(a, b int) { pairs[a], pairs[b] = pairs[b], pairs[a] })
		for _, p := range pairs {
			wanted := float64(p.hops)
			pull(points, int(p.i), int(p.j), wanted, min(1, step/(wanted*wanted)))
		}
	}
	return rotateToHorizontal(points)
}

// rotateToHorizontal turns the picture so that its long axis is horizontal.
func rotateToHorizontal(points []Point) []Point {
	var middle Point
	for _, p := range points {
		middle = middle.plus(p, 1/float64(len(points)))
	}
	var xy, difference float64
	for _, p := range points {
		p = p.minus(middle)
		xy += p.X * p.Y
		difference = difference + p.X*p.X - p.Y*p.Y
	}
	axis := polar(1, math.Atan2(2*xy, difference)/2)
	for i, p := range points {
		points[i] = Point{p.X*axis.X + p.Y*axis.Y, p.Y*axis.X - p.X*axis.Y}
	}
	return points
}
