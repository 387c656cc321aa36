// Package chart draws estimates with their intervals, at the size of a paper's column or page.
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

// Kind is the form of a chart.
type Kind int

// The kinds. Bars and Dots lie on their side, so that names of any length can be read.
const (
	Bars    Kind = iota // one for each series
	Dots                // a row for each tick, with a dot for each series
	Lines               // against a number
	Scatter             // one named mark for each series
)

func (k Kind) upright() bool { return k == Lines || k == Scatter }

// Sizes in points.
const (
	columnWidth, pageWidth = 252, 504
	fontSize, smallFont    = 8, 7
	margin                 = 5
	titleRoom              = 13
	widestName             = 105
)

// Point is a value Y, give or take Margin. In Dots, X counts the ticks from 0.
type Point struct{ X, Y, Margin float64 }

// Series is one strategy, or one yardstick.
type Series struct {
	Name string
	// Style numbers its colour, mark and dashes. Yardsticks have their own, in grey.
	Style     int
	Yardstick bool
	Points    []Point
}

// Panel is one pair of axes.
type Panel struct {
	Title  string
	Series []Series
	Events []Tick // in order; each is marked by a line across the panel
}

// Tick is a value of the swept setting.
type Tick struct {
	X    float64
	Name string
}

// Chart is panels that share a legend and the titles of their axes.
type Chart struct {
	Kind           Kind
	XTitle, YTitle string
	Ticks          []Tick // in order, and two at least; Lines without any get round numbers
	Percent        bool   // Y is a share
	Panels         []Panel
}

// Sheet lays the chart out. It must have a point.
func (c *Chart) Sheet() *sheet.Sheet {
	const fewSeries = 6
	columns, width := min(len(c.Panels), 2), vg.Length(columnWidth)
	if c.Kind == Lines && len(c.Panels) > 2 && len(c.Panels) != 4 && len(c.distinctSeries()) <= fewSeries {
		columns = 3
	}
	if columns > 1 || c.Kind == Scatter {
		width = pageWidth
	}
	rows := (len(c.Panels) + columns - 1) / columns
	var key legend
	if c.Kind == Dots || c.Kind == Lines {
		key = newLegend(c.distinctSeries(), c.Kind == Lines, width-2*margin)
	}
	height := vg.Length(rows)*c.panelHeight(columns) + key.height + titleRoom + 2*margin
	return &sheet.Sheet{Title: c.YTitle, Width: width, Height: height, Draw: func(canvas draw.Canvas) {
		canvas = draw.Crop(canvas, margin, -margin, margin, -margin)
		key.draw(canvas)
		canvas = draw.Crop(canvas, 0, 0, titleRoom, -key.height)
		if c.Kind.upright() {
			canvas = draw.Crop(canvas, titleRoom, 0, 0, 0)
		}
		tiles := draw.Tiles{Rows: rows, Cols: columns, PadX: 2 * margin, PadY: margin}
		var data vg.Rectangle // all the panels, without their axes
		for i, panel := range c.Panels {
			tile := tiles.At(canvas, i%columns, i/columns)
			frame := c.drawPanel(tile, panel)
			if i == 0 {
				data = frame
			}
			data.Max.X, data.Min.Y = max(data.Max.X, frame.Max.X), frame.Min.Y
		}
		c.drawTitles(canvas, data)
	}}
}

func (c *Chart) drawPanel(tile draw.Canvas, panel Panel) (frame vg.Rectangle) {
	if panel.Title != "" {
		tile = draw.Crop(tile, 0, 0, 0, -titleRoom)
	}
	p := c.plot(panel, tile.Size().X)
	p.Draw(tile)
	frame = p.DataCanvas(tile).Rectangle
	drawEvents(p, p.DataCanvas(tile), panel.Events)
	title := sheet.Fit(panel.Title, fontSize, frame.Size().X)
	top := vg.Point{X: (frame.Min.X + frame.Max.X) / 2, Y: tile.Max.Y}
	tile.FillText(sheet.Text(fontSize, text.XCenter, text.YBottom), top, title)
	return frame
}

// drawEvents marks the events that lie within the plot. One that is too near the one before goes without its name.
func drawEvents(p *plot.Plot, frame draw.Canvas, events []Tick) {
	line := draw.LineStyle{Color: color.Gray{Y: 110}, Width: 0.5, Dashes: []vg.Length{2, 2}}
	style := sheet.Text(smallFont, text.XLeft, text.YTop)
	style.Rotation = math.Pi / 2
	toX, _ := p.Transforms(&frame)
	free := frame.Min.X
	for _, event := range events {
		if event.X < p.X.Min || event.X > p.X.Max {
			continue
		}
		x := toX(event.X)
		frame.StrokeLine2(line, x, frame.Min.Y, x, frame.Max.Y)
		if x >= free {
			name := sheet.Fit(event.Name, smallFont, frame.Size().Y-margin)
			frame.FillText(style, vg.Point{X: x + 1, Y: frame.Min.Y + margin}, name)
			free = x + smallFont + 1
		}
	}
}

// drawTitles names the axes once for all panels, in the room round the canvas.
func (c *Chart) drawTitles(canvas draw.Canvas, data vg.Rectangle) {
	middle, below := data.Min.Add(data.Max).Scale(0.5), c.YTitle
	if c.Percent {
		below += " (%)"
	}
	style := sheet.Text(fontSize, text.XCenter, text.YTop)
	if c.Kind.upright() {
		upright := style
		upright.Rotation = math.Pi / 2
		canvas.FillText(upright, vg.Point{X: canvas.Min.X - titleRoom, Y: middle.Y}, below)
		below = c.XTitle
		if c.logarithmic() {
			below += ", log scale"
		}
	}
	below = sheet.Fit(below, fontSize, canvas.Size().X)
	canvas.FillText(style, vg.Point{X: min(middle.X, canvas.Max.X-style.Width(below)/2), Y: canvas.Min.Y - 2}, below)
}

func (c *Chart) distinctSeries() (all []Series) {
	for _, panel := range c.Panels {
		for _, s := range panel.Series {
			if !slices.ContainsFunc(all, func(other Series) bool { return other.Name == s.Name }) {
				all = append(all, s)
			}
		}
	}
	return all
}

func (c *Chart) panelHeight(columns int) (height vg.Length) {
	const axis, bar, dot = 16, 15, 5
	switch series := len(c.distinctSeries()); {
	case c.Kind == Bars:
		height = axis + vg.Length(bar*series)
	case c.Kind == Dots:
		height = axis + vg.Length(len(c.Ticks)*(2+series)*dot)
	case c.Kind == Scatter:
		height = 300
	case columns > 2:
		height = 115
	default:
		height = 150
	}
	if c.Panels[0].Title != "" {
		height += titleRoom
	}
	return height
}

func (c *Chart) plot(panel Panel, width vg.Length) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Tick.Label.Font = sheet.Text(smallFont, 0, 0).Font
		axis.Padding, axis.Tick.Length = 0, 3
	}
	values, swept := &p.X, &p.Y
	if c.Kind.upright() {
		values, swept = &p.Y, &p.X
	}
	c.scaleValues(values, panel)
	p.Add(grid{values.Tick.Marker.Ticks(0, 0), c.Kind.upright()})
	switch c.Kind {
	case Bars:
		var names []string
		for _, s := range panel.Series {
			names = append(names, s.Name)
		}
		nameRows(swept, names)
		p.Add(bars{panel.Series, c.Percent})
	case Dots:
		var names []string
		for _, tick := range c.Ticks {
			names = append(names, tick.Name)
		}
		nameRows(swept, names)
		p.Add(dots{panel.Series, c.distinctSeries(), len(names)})
	case Lines:
		c.scaleSwept(swept, width)
		p.Add(lines(panel.Series))
	case Scatter:
		c.scaleAcross(swept)
		p.Add(scatter(panel.Series))
	}
	return p
}

type grid struct {
	ticks []plot.Tick
	level bool
}

func (g grid) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	faint := draw.LineStyle{Color: color.Gray{Y: 0xe0}, Width: 0.4}
	for _, tick := range g.ticks[1:] {
		if g.level {
			c.StrokeLine2(faint, c.Min.X, y(tick.Value), c.Max.X, y(tick.Value))
		} else {
			c.StrokeLine2(faint, x(tick.Value), c.Min.Y, x(tick.Value), c.Max.Y)
		}
	}
}
