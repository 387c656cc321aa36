package sheet

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Shape is the outline of a mark: a regular polygon, or a circle if it has no corners.
type Shape struct {
	corners int
	turn    float64   // of the first corner, in whole turns
	scale   vg.Length // that makes it look as large as the circle
	spokes  bool      // in place of the outline
}

// The shapes.
var (
	Circle  = Shape{0, 0, 1, false}
	Square  = Shape{4, 0.125, 1.25, false}
	Diamond = Shape{4, 0, 1.3, false}
	Up      = Shape{3, 0.25, 1.4, false}
	Down    = Shape{3, 0.75, 1.4, false}
	Left    = Shape{3, 0.5, 1.4, false}
	Right   = Shape{3, 0, 1.4, false}
	Plus    = Shape{4, 0, 1.3, true}
	Cross   = Shape{4, 0.125, 1.3, true}
)

// Mark draws the shape, filled and outlined.
func (s Shape) Mark(c draw.Canvas, at vg.Point, radius vg.Length, fill color.Color, outline draw.LineStyle) {
	var path vg.Path
	corner := func(number int) vg.Point {
		return onCircle(at, radius*s.scale, 2*math.Pi*(s.turn+float64(number)/float64(s.corners)))
	}
	if s.spokes {
		for number := range s.corners {
			c.StrokeLines(outline, []vg.Point{at, corner(number)})
		}
		return
	}
	if s.corners == 0 {
		path.Move(onCircle(at, radius, 0))
		path.Arc(at, radius, 0, 2*math.Pi)
	} else {
		path.Move(corner(0))
		for number := 1; number < s.corners; number++ {
			path.Line(corner(number))
		}
	}
	path.Close()
	c.SetColor(fill)
	c.Fill(path)
	c.SetLineStyle(outline)
	c.Stroke(path)
}

func onCircle(middle vg.Point, radius vg.Length, angle float64) vg.Point {
	return middle.Add(vg.Point{X: vg.Length(math.Cos(angle)), Y: vg.Length(math.Sin(angle))}.Scale(radius))
}
