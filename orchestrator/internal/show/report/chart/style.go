package chart

import (
	"image/color"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/cachenet/cachenet/orchestrator/internal/show/report/sheet"
)

// The colours are Okabe and Ito's for the colour-blind, without the yellow that fades on white. No
// series relies on its colour: the first 14 differ in their marks, and the first 70 in marks or dashes.
var (
	colours = []uint32{0x0072b2, 0xd55e00, 0x009e73, 0x000000, 0xcc79a7, 0xe69f00, 0x56b4e9}
	shapes  = []sheet.Shape{sheet.Circle, sheet.Square, sheet.Up, sheet.Diamond, sheet.Down, sheet.Left, sheet.Right}
	dashes  = [][]vg.Length{nil, {4, 1.5}, {1.2, 1.2}, {5, 1.5, 1.2, 1.5}, {8, 2}}

	yardstickDashes = [][]vg.Length{{0.8, 1.6}, {6, 2.5}}
)

type style struct {
	line  draw.LineStyle
	shape sheet.Shape
	fill  color.Color
}

func (s *Series) style() style {
	if s.Yardstick {
		grey := draw.LineStyle{Color: color.Gray{Y: 0x70}, Width: 0.9, Dashes: yardstickDashes[s.Style%2]}
		return style{grey, []sheet.Shape{sheet.Cross, sheet.Plus}[s.Style%2], nil}
	}
	round := s.Style / len(shapes)
	colour := sheet.RGB(colours[(s.Style+3*round)%len(colours)])
	line := draw.LineStyle{Color: colour, Width: 1, Dashes: dashes[s.Style%len(dashes)]}
	look := style{line, shapes[s.Style%len(shapes)], colour}
	if s.Style%2 == 1 {
		look.fill = color.White
	}
	return look
}

func (s style) thin() draw.LineStyle { return draw.LineStyle{Color: s.line.Color, Width: 0.6} }

func (s style) mark(c draw.Canvas, at vg.Point) { s.shape.Mark(c, at, 2, s.fill, s.thin()) }

// legend stands above the panels, where it covers no data, in as many columns as fit.
type legend struct {
	series                          []Series
	lines                           bool
	columns                         int
	sampleWidth, entryWidth, height vg.Length
}

const entryHeight = 11

func newLegend(series []Series, lines bool, width vg.Length) legend {
	const gaps = 13
	l := legend{series: series, lines: lines, sampleWidth: 6}
	if lines {
		l.sampleWidth = 22
	}
	for i := range series {
		series[i].Name = sheet.Fit(series[i].Name, fontSize, width-l.sampleWidth-gaps)
		l.entryWidth = max(l.entryWidth, l.sampleWidth+gaps+sheet.Text(fontSize, 0, 0).Width(series[i].Name))
	}
	fit := max(1, int(width/l.entryWidth))
	rows := (len(series) + fit - 1) / fit
	l.columns, l.height = (len(series)+rows-1)/rows, vg.Length(rows*entryHeight+margin)
	return l
}

func (l legend) draw(c draw.Canvas) {
	left := c.Center().X - l.entryWidth*vg.Length(l.columns)/2 + margin
	for i, s := range l.series {
		column := vg.Length(i % l.columns)
		row := vg.Length(i / l.columns)
		at := vg.Point{X: left + l.entryWidth*column, Y: c.Max.Y - entryHeight*(row+0.5)}
		if l.lines {
			c.StrokeLine2(s.style().line, at.X, at.Y, at.X+l.sampleWidth, at.Y)
		}
		if !l.lines || !s.Yardstick {
			s.style().mark(c, at.Add(vg.Point{X: l.sampleWidth / 2}))
		}
		c.FillText(sheet.Text(fontSize, text.XLeft, text.YCenter), at.Add(vg.Point{X: l.sampleWidth + 3, Y: 1}), s.Name)
	}
}
