package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/cachenet/cachenet/orchestrator/internal/show/report/sheet"
)

// whisker draws an interval. An end that is cut off by the frame gets no cap.
func whisker(c draw.Canvas, line draw.LineStyle, from, to vg.Point) {
	const hair = 0.01
	if from == to {
		return
	}
	across := vg.Point{X: 1.8}
	if from.Y == to.Y {
		across = vg.Point{Y: 1.8}
	}
	var path vg.Path
	var ends [2]vg.Point
	for i, end := range []vg.Point{from, to} {
		ends[i] = vg.Point{
			X: min(max(end.X, c.Min.X-hair), c.Max.X+hair), Y: min(max(end.Y, c.Min.Y-hair), c.Max.Y+hair),
		}
		if ends[i] == end {
			path.Move(end.Sub(across))
			path.Line(end.Add(across))
		}
	}
	path.Move(ends[0])
	path.Line(ends[1])
	c.SetLineStyle(line)
	c.Stroke(path)
}

type lines []Series

func (l lines) Plot(c draw.Canvas, p *plot.Plot) {
	const maxMarks = 12
	x, y := p.Transforms(&c)
	var marks []func() // drawn last, so that no line crosses one
	for number, s := range l {
		look, course := s.style(), make([]vg.Point, len(s.Points))
		for i, point := range s.Points {
			course[i] = vg.Point{X: x(point.X), Y: y(point.Y)}
		}
		c.StrokeLines(look.line, course)
		// On a dense line the series take turns, so that marks do not hide each other.
		every := (len(course) + maxMarks - 1) / maxMarks
		for i, point := range s.Points {
			if s.Yardstick && len(course) > 1 {
				break
			}
			low := vg.Point{X: course[i].X, Y: y(point.Y - point.Margin)}
			high := vg.Point{X: course[i].X, Y: y(point.Y + point.Margin)}
			whisker(c, look.thin(), low, high)
			if i%every == number%every {
				marks = append(marks, func() { look.mark(c, course[i]) })
			}
		}
	}
	for _, mark := range marks {
		mark()
	}
}

type scatter []Series

// Plot gives each name the nearest place that no mark and no earlier name has.
func (s scatter) Plot(c draw.Canvas, p *plot.Plot) {
	const radius, rings, turns = 3.5, 12, 12
	x, y := p.Transforms(&c)
	style := sheet.Text(smallFont, text.XLeft, text.YBottom)
	var taken []vg.Rectangle
	for _, series := range s {
		at := vg.Point{X: x(series.Points[0].X), Y: y(series.Points[0].Y)}
		corner := vg.Point{X: radius, Y: radius}
		taken = append(taken, vg.Rectangle{Min: at.Sub(corner), Max: at.Add(corner)})
	}
	for i, series := range s {
		at, name := taken[i].Min.Add(taken[i].Max).Scale(0.5), sheet.Fit(series.Name, smallFont, widestName)
		size := vg.Point{X: style.Width(name), Y: smallFont + 1}
		var box vg.Rectangle
		var end vg.Point
		for try := range rings * turns {
			sin, cos := math.Sincos(2 * math.Pi * float64(try*7%turns) / turns)
			end = at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius + 2 + 7*vg.Length(try/turns)))
			offset := vg.Point{X: size.X * vg.Length(min(max(2*cos, -1), 1)-1) / 2, Y: size.Y * vg.Length(sin-1) / 2}
			box.Min = end.Add(offset)
			box.Max = box.Min.Add(size)
			overlaps := func(r vg.Rectangle) bool {
				return r.Min.X < box.Max.X && box.Min.X < r.Max.X && r.Min.Y < box.Max.Y && box.Min.Y < r.Max.Y
			}
			if c.Contains(box.Min) && c.Contains(box.Max) && !slices.ContainsFunc(taken, overlaps) {
				break
			}
		}
		taken = append(taken, box)
		c.StrokeLines(draw.LineStyle{Color: color.Gray{Y: 0x90}, Width: 0.4}, []vg.Point{at, end})
		c.FillText(style, box.Min, name)
	}
	for i, series := range s {
		series.style().mark(c, taken[i].Min.Add(taken[i].Max).Scale(0.5))
	}
}

type dots struct {
	series, order []Series
	rows          int
}

func (d dots) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	for row := range d.rows - 1 {
		between := y(-float64(row) - 0.5)
		c.StrokeLine2(draw.LineStyle{Color: color.Gray{Y: 0xb0}, Width: 0.4}, c.Min.X, between, c.Max.X, between)
	}
	for _, s := range d.series {
		place := slices.IndexFunc(d.order, func(other Series) bool { return other.Name == s.Name })
		for _, point := range s.Points {
			level := y(0.5 - point.X - (float64(place)+1.5)/float64(len(d.order)+2))
			low := vg.Point{X: x(point.Y - point.Margin), Y: level}
			high := vg.Point{X: x(point.Y + point.Margin), Y: level}
			whisker(c, s.style().thin(), low, high)
			s.style().mark(c, vg.Point{X: x(point.Y), Y: level})
		}
	}
}

type bars struct {
	series  []Series
	percent bool
}

const valueGap = 3

func (b bars) value(s Series) string {
	if b.percent {
		return Percent(s.Points[0].Y)
	}
	return Number(s.Points[0].Y)
}

func (b bars) Plot(c draw.Canvas, p *plot.Plot) {
	const half = 4.5
	x, y := p.Transforms(&c)
	for row, s := range b.series {
		point, level, look := s.Points[0], y(-float64(row)), s.style()
		bar := vg.Rectangle{
			Min: vg.Point{X: x(0), Y: level - half}, Max: vg.Point{X: x(point.Y), Y: level + half},
		}.Path()
		c.SetColor(color.White)
		if !s.Yardstick {
			c.SetColor(tint(look.line.Color))
		}
		c.Fill(bar)
		c.SetLineStyle(look.thin())
		c.Stroke(bar)
		start := vg.Point{X: x(point.Y - point.Margin), Y: level}
		end := vg.Point{X: x(point.Y + point.Margin), Y: level}
		whisker(c, draw.LineStyle{Color: color.Black, Width: 0.7}, start, end)
		beside := vg.Point{X: min(max(end.X, x(0)), c.Max.X) + valueGap, Y: level + 1}
		c.FillText(sheet.Text(smallFont, text.XLeft, text.YCenter), beside, b.value(s))
	}
}

// GlyphBoxes keeps room for the values beside the longest bar.
func (b bars) GlyphBoxes(*plot.Plot) (boxes []plot.GlyphBox) {
	for _, s := range b.series {
		width := valueGap + sheet.Text(smallFont, 0, 0).Width(b.value(s))
		boxes = append(boxes, plot.GlyphBox{X: 1, Y: 0.5, Rectangle: vg.Rectangle{Max: vg.Point{X: width}}})
	}
	return boxes
}

// tint lightens a colour, so that a black whisker shows on it.
func tint(colour color.Color) color.Color {
	r, g, b, _ := colour.RGBA()
	lighten := func(part uint32) uint8 { return uint8((part>>8*3 + 0xff*2) / 5) }
	return color.RGBA{R: lighten(r), G: lighten(g), B: lighten(b), A: 0xff}
}
