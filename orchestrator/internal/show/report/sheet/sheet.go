// Package sheet turns a drawing into SVG and PDF, and sets the text and marks that all drawings share.
package sheet

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

// Sheet is a drawing of a fixed size.
type Sheet struct {
	Title         string
	Width, Height vg.Length
	Draw          func(draw.Canvas)
	Tips          []Tip
}

// Tip is what an SVG viewer shows while the pointer rests on a spot.
type Tip struct {
	At     vg.Point
	Radius vg.Length
	Text   string
}

var sans = font.Font{Typeface: "Liberation", Variant: "Sans"}

// Text is the style of all lettering. It has no markup, so users' names are set as they are.
func Text(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color: color.Black, Font: font.From(sans, size), XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler,
	}
}

// Fit puts a name on one line, and cuts out its middle if it is too wide. Names tend to differ at their ends.
func Fit(name string, size, width vg.Length) string {
	const longest = 300 // more than fit on any sheet
	style := Text(size, text.XLeft, text.YBottom)
	name = graph.OneLine(name)
	letters := []rune(name)
	for keep := min(len(letters)-1, longest); keep > 0 && style.Width(name) > width; keep-- {
		name = string(letters[:(keep+1)/2]) + "…" + string(letters[len(letters)-keep/2:])
	}
	return name
}

// RGB reads a colour written as 0xRRGGBB.
func RGB(hex uint32) color.RGBA {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

func (s *Sheet) paint(c vg.CanvasSizer) {
	canvas := draw.New(c)
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Path())
	s.Draw(canvas)
}

// svgCanvas notes the width that each text was laid out for.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, words string) {
	c.widths = append(c.widths, face.Width(strings.Join(strings.Fields(words), " "))) // as SVG folds blanks
	c.Canvas.FillString(face, at, words)
}

// SVG returns an svg element, which serves both as a file and inside a page.
func (s *Sheet) SVG() ([]byte, error) {
	canvas := &svgCanvas{Canvas: vgsvg.New(s.Width, s.Height)}
	s.paint(canvas)
	var whole bytes.Buffer
	if _, err := canvas.WriteTo(&whole); err != nil {
		return nil, err
	}
	_, body, _ := bytes.Cut(whole.Bytes(), []byte("<svg"))
	_, body, _ = bytes.Cut(body, []byte(">"))
	body = bytes.TrimSuffix(bytes.TrimSpace(body), []byte("</svg>"))
	// One list of fonts of equal widths serves every text; the library names Liberation alone, each time.
	body = bytes.ReplaceAll(body, []byte(`style="font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;`), []byte(`style="`))

	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%.5[1]gpt" height="%.5[2]gpt" viewBox="0 0 %.5[1]g %.5[2]g" role="img" aria-label="%[3]s" `+
		`font-family="Liberation Sans, Arial, Helvetica, sans-serif" stroke-linejoin="round">`, s.Width, s.Height, html.EscapeString(graph.OneLine(s.Title)))
	// Told its width, a text keeps its place in whatever font the viewer falls back to.
	for i, part := range bytes.Split(body, []byte("<text ")) {
		if i > 0 {
			svg = fmt.Appendf(svg, `<text textLength="%.4g" lengthAdjust="spacingAndGlyphs" `, canvas.widths[i-1])
		}
		svg = append(svg, part...)
	}
	for _, tip := range s.Tips {
		svg = fmt.Appendf(svg, `<circle cx="%.1f" cy="%.1f" r="%.1f" fill-opacity="0"><title>%s</title></circle>`+"\n",
			tip.At.X, s.Height-tip.At.Y, tip.Radius, html.EscapeString(graph.OneLine(tip.Text)))
	}
	return append(svg, "</svg>\n"...), nil
}
