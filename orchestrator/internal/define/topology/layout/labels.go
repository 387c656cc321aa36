package layout

import (
	"math"
	"slices"
)

// Drawing is a network's positions and sizes on a page.
type Drawing struct {
	At              []Point
	Radius          []float64
	Width, FontSize float64
	Measure         func(node int) float64 // the width of its name
}

// box is a rectangle, by its middle and half its sides.
type box struct {
	Point
	half Point
}

func (b box) overlaps(other box) bool {
	return math.Abs(b.X-other.X) < b.half.X+other.half.X && math.Abs(b.Y-other.Y) < b.half.Y+other.half.Y
}

// Labeller finds room for names among the nodes of a drawing.
type Labeller struct {
	Drawing
	taken []box
}

// NewLabeller returns a Labeller for which only the nodes themselves take up room.
func NewLabeller(d Drawing) *Labeller {
	l := &Labeller{Drawing: d}
	for node, at := range d.At {
		l.taken = append(l.taken, box{at, Point{0.7 * d.Radius[node], 0.7 * d.Radius[node]}})
	}
	return l
}

// Place finds a free spot for a node's label within reach of it, reserves the spot, and returns its middle.
func (l *Labeller) Place(node int, neighbours []int, reach float64) (Point, bool) {
	half := Point{l.Measure(node)/2 + l.FontSize/12, 0.55 * l.FontSize}
	sides := l.sides(node, neighbours)
	nearest := l.Radius[node] + l.FontSize/6
	for gap := nearest; gap < nearest+reach; gap += l.FontSize / 2 {
		for _, side := range sides {
			edge := l.At[node].plus(side, gap)
			spot := box{edge.plus(Point{math.Round(side.X) * half.X, math.Round(side.Y) * half.Y}, 1), half}
			if spot.X > half.X && spot.X < l.Width-half.X && !slices.ContainsFunc(l.taken, spot.overlaps) {
				l.taken = append(l.taken, spot)
				return spot.Point, true
			}
		}
	}
	return Point{}, false
}

// sides lists the directions from a node, those that are clear of its links first.
func (l *Labeller) sides(node int, neighbours []int) []Point {
	sides := []Point{{0, 1}, {0, -1}, {1, 0}, {-1, 0}, {0.7, -0.7}, {-0.7, -0.7}, {0.7, 0.7}, {-0.7, 0.7}}
	crossed := func(side Point) (links int) {
		for _, next := range neighbours {
			if way := l.At[next].minus(l.At[node]); way.X*side.X+way.Y*side.Y > 0.6*way.length() {
				links++
			}
		}
		return links
	}
	slices.SortStableFunc(sides, func(a, b Point) int { return crossed(a) - crossed(b) })
	return sides
}
