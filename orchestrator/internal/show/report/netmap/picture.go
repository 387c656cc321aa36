package netmap

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/layout"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/chart"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/sheet"
)

// Sizes in points.
const (
	pageWidth, tallest    = 504, 400
	margin, edge          = 8, 20
	heading, legendHeight = 28, 44
	labelFont, widestName = 6, 80
)

type picture struct {
	*Network
	Scale
	drawing layout.Drawing // Y grows downwards
	height  float64
	order   []int // origins first, then the busiest
}

// Picture draws a Drawable network: routers by hit ratio and Interests, links by load.
func (n *Network) Picture(scale Scale, title string) *sheet.Sheet {
	p := &picture{Network: n, Scale: scale}
	p.arrange()
	s := &sheet.Sheet{Title: title, Width: pageWidth, Height: vg.Length(p.height), Draw: func(c draw.Canvas) {
		p.heading(c, title)
		p.links(c)
		for _, node := range slices.Backward(p.order) {
			p.router(c, node)
		}
		p.labels(c)
		p.legend(c)
	}}
	for _, node := range slices.Backward(p.order) {
		r := &n.Run.Nodes[node]
		interests := chart.Number(float64(r.Interests))
		tip := fmt.Sprintf("%s %s: %s hits of %s Interests", r.ID, r.Label, chart.Percent(r.HitRatio()), interests)
		s.Tips = append(s.Tips, sheet.Tip{At: p.at(node), Radius: vg.Length(p.drawing.Radius[node] + 1), Text: tip})
	}
	return s
}

func (p *picture) arrange() {
	crowd := math.Sqrt(float64(len(p.Nodes)))
	low, high := layout.Bounds(p.Layout())
	zoom := min((pageWidth-2*edge)/(high.X-low.X), tallest/(high.Y-low.Y), 110*crowd, 75*float64(len(p.Nodes)))
	p.height = heading + 2*edge + zoom*(high.Y-low.Y) + legendHeight
	p.drawing = layout.Drawing{Width: pageWidth, FontSize: labelFont, Measure: func(node int) float64 {
		return sheet.Text(labelFont, 0, 0).Width(p.name(node)).Points()
	}}
	least := min(4.5, 2+6/crowd, 48/crowd)
	if len(p.Nodes) <= 70 {
		least = min(4.5, 28/crowd)
	}
	for node, point := range p.Layout() {
		radius := least + 3*math.Sqrt(float64(p.Run.Nodes[node].Interests)/float64(p.interests))
		at := graph.Point{X: pageWidth/2 + zoom*(point.X-0.5), Y: heading + edge + zoom*(point.Y-low.Y)}
		p.drawing.At = append(p.drawing.At, at)
		p.drawing.Radius = append(p.drawing.Radius, radius)
		p.order = append(p.order, node)
	}
	importance := func(node int) float64 {
		if role := p.Roles[node]; role.Producer || role.Gateway {
			return 2 * p.drawing.Radius[node]
		}
		return p.drawing.Radius[node]
	}
	slices.SortStableFunc(p.order, func(a, b int) int { return cmp.Compare(importance(b), importance(a)) })
}

func (p *picture) name(node int) string {
	return sheet.Fit(cmp.Or(p.Nodes[node].Label, p.Nodes[node].ID), labelFont, widestName)
}

func (p *picture) onSheet(at graph.Point) vg.Point {
	return vg.Point{X: vg.Length(at.X), Y: vg.Length(p.height - at.Y)}
}

func (p *picture) at(node int) vg.Point { return p.onSheet(p.drawing.At[node]) }

func (p *picture) heading(c draw.Canvas, title string) {
	const titleFont = 10
	// A description goes on to the default roles, which the run may have changed.
	about, _, _ := strings.Cut(p.Run.Config.Resolved.Description, ";")
	if size := fmt.Sprintf("%d routers", len(p.Nodes)); !strings.Contains(about, size) {
		about = strings.TrimPrefix(fmt.Sprintf("%s; %s and %d links", about, size, len(p.Links)), "; ")
	}
	about = filepath.Base(p.Run.Config.Topo) + ": " + about
	style := sheet.Text(titleFont, text.XLeft, text.YTop)
	c.FillText(style, p.onSheet(graph.Point{X: margin, Y: margin / 2}), sheet.Fit(title, titleFont, pageWidth-2*margin))
	style.Font.Size, style.Color = keyFont, color.Gray{Y: 0x55}
	secondLine := p.onSheet(graph.Point{X: margin, Y: margin + titleFont})
	c.FillText(style, secondLine, sheet.Fit(about, keyFont, pageWidth-2*margin))
}

// links draws the busiest last, and each class as one path, which keeps the file small.
func (p *picture) links(c draw.Canvas) {
	paths := make([]vg.Path, len(loadStyles))
	for i, link := range p.Links {
		path := &paths[p.loadClass(p.loads[i])]
		path.Move(p.at(link.A))
		path.Line(p.at(link.B))
	}
	for class, path := range paths {
		if len(path) > 0 {
			c.SetLineStyle(loadStyles[class])
			c.Stroke(path)
		}
	}
}

func (r Role) shape() sheet.Shape {
	switch {
	case r.Producer:
		return sheet.Square
	case r.Gateway:
		return sheet.Diamond
	}
	return sheet.Circle
}

func (p *picture) router(c draw.Canvas, node int) {
	router, radius := &p.Run.Nodes[node], vg.Length(p.drawing.Radius[node])
	if router.Interests == 0 {
		p.Roles[node].shape().Mark(c, p.at(node), 0.7*radius, color.White, idleOutline)
	} else {
		p.Roles[node].shape().Mark(c, p.at(node), radius, shade(router.HitRatio()/p.hitRatio), outline)
	}
}

func (p *picture) labels(c draw.Canvas) {
	for _, label := range p.PlaceLabels(p.drawing, p.order) {
		at := p.onSheet(label.Point)
		half := vg.Point{X: vg.Length(p.drawing.Measure(label.Node)/2 + 0.5), Y: labelFont / 2}
		c.SetColor(color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xc8})
		c.Fill(vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)}.Path())
		c.FillText(sheet.Text(labelFont, text.XCenter, text.YCenter), at.Add(vg.Point{Y: 0.7}), p.name(label.Node))
	}
}
