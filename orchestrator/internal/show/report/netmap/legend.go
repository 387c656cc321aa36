package netmap

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/docker/go-units"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/cachenet/cachenet/orchestrator/internal/show/report/chart"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/sheet"
)

const keyFont = 7

var (
	// The shades darken steadily, so their order survives grey print and any colour blindness.
	shades      = []uint32{0xfff3b8, 0xfdc35a, 0xf0802f, 0xc93d3f, 0x7f1d5e, 0x2a0b4a}
	outline     = draw.LineStyle{Color: color.Gray{Y: 0x30}, Width: 0.4}
	idleOutline = draw.LineStyle{Color: color.Gray{Y: 0x99}, Width: 0.4}
	// The first is for idle links.
	loadStyles = []draw.LineStyle{
		{Color: sheet.RGB(0xdfe3e8), Width: 0.3},
		{Color: sheet.RGB(0xa3bdd4), Width: 0.5},
		{Color: sheet.RGB(0x749fc4), Width: 1},
		{Color: sheet.RGB(0x437aab), Width: 1.7},
		{Color: sheet.RGB(0x1b4f80), Width: 2.8},
	}
)

// Scale lets the pictures of several runs be compared.
type Scale struct {
	hitRatio  float64 // of the darkest shade
	interests uint64
	steps     [3]float64 // the bytes at which the upper classes of links begin
}

// NewScale fits all of networks.
func NewScale(networks []*Network) Scale {
	s, heaviest := Scale{hitRatio: 0.01, interests: 1}, 100.0
	for _, n := range networks {
		for i := range n.Run.Nodes {
			s.hitRatio = max(s.hitRatio, n.Run.Nodes[i].HitRatio())
			s.interests = max(s.interests, n.Run.Nodes[i].Interests)
		}
		for _, load := range n.loads {
			heaviest = max(heaviest, float64(load))
		}
	}
	step := chart.Step(s.hitRatio / 5)
	s.hitRatio = step * math.Ceil(s.hitRatio/step)
	for class, share := range []float64{1.0 / 40, 1.0 / 10, 1.0 / 3} {
		s.steps[class] = chart.Step(share * heaviest)
	}
	return s
}

func (s *Scale) loadClass(bytes uint64) int {
	if bytes == 0 {
		return 0
	}
	below, _ := slices.BinarySearch(s.steps[:], float64(bytes)+0.5)
	return 1 + below
}

func shade(share float64) color.Color {
	along := min(max(share, 0), 1) * float64(len(shades)-1)
	first := min(int(along), len(shades)-2)
	from, to := sheet.RGB(shades[first]), sheet.RGB(shades[first+1])
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + (along-float64(first))*(float64(b)-float64(a))) }
	return color.RGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: 0xff}
}

// The heights of the legend's three rows.
const titleRow, sampleRow, valueRow = 35, 23, 12

func write(c draw.Canvas, x, y vg.Length, align text.XAlignment, words string) {
	c.FillText(sheet.Text(keyFont, align, text.YCenter), vg.Point{X: x, Y: y + 1}, words)
}

func (p *picture) legend(c draw.Canvas) {
	p.shadeKey(c, 2*margin)
	p.loadKey(c, 160)
	p.roleKey(c, 358)
}

func (p *picture) shadeKey(c draw.Canvas, left vg.Length) {
	const width, slivers, half = 120, 40, 4
	write(c, left, titleRow, text.XLeft, "Hit ratio of a router")
	for i := range slivers {
		c.SetColor(shade(float64(i) / (slivers - 1)))
		// Each reaches to the end, so that no seam shows.
		c.Fill(vg.Rectangle{
			Min: vg.Point{X: left + vg.Length(i)*width/slivers, Y: sampleRow - half},
			Max: vg.Point{X: left + width, Y: sampleRow + half},
		}.Path())
	}
	for _, along := range []float64{0, 0.5, 1} {
		write(c, left+vg.Length(along)*width, valueRow, text.XCenter, fmt.Sprintf("%.3g%%", 100*along*p.hitRatio))
	}
}

func (p *picture) loadKey(c draw.Canvas, left vg.Length) {
	const width = 36
	write(c, left, titleRow, text.XLeft, "Load of a link, both ways")
	for class, style := range loadStyles {
		x := left + vg.Length(class)*width
		c.StrokeLine2(style, x, sampleRow, x+width-3, sampleRow)
		name := "idle"
		if class > len(p.steps) {
			name = "more"
		} else if class > 0 {
			name = units.CustomSize("< %.3g %s", p.steps[class-1], 1000, []string{"B", "kB", "MB", "GB", "TB", "PB"})
		}
		write(c, x+(width-3)/2, valueRow, text.XCenter, name)
	}
}

func (p *picture) roleKey(c draw.Canvas, left vg.Length) {
	const radius, width = 3, 62
	write(c, left, titleRow, text.XLeft, "Larger routers got more Interests")
	entries := 0
	entry := func(shape sheet.Shape, fill color.Color, line draw.LineStyle, name string) {
		column := vg.Length(entries % 2)
		row := vg.Length(entries / 2)
		at := vg.Point{X: left + radius + column*width, Y: sampleRow - row*(sampleRow-valueRow)}
		shape.Mark(c, at, radius, fill, line)
		write(c, at.X+2.2*radius, at.Y, text.XLeft, name)
		entries++
	}
	for _, kind := range []struct {
		Role
		name string
	}{{Role{}, "router"}, {Role{Producer: true}, "producer"}, {Role{Gateway: true}, "gateway"}} {
		if slices.ContainsFunc(p.Roles, func(r Role) bool { return r.shape() == kind.shape() }) {
			entry(kind.shape(), shade(0), outline, kind.name)
		}
	}
	if slices.ContainsFunc(p.order, func(node int) bool { return p.Run.Nodes[node].Interests == 0 }) {
		entry(sheet.Circle, color.White, idleOutline, "no Interests")
	}
}
