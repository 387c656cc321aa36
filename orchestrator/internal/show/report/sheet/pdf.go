package sheet

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
)

// PDF returns a page of the sheet's size, with the letters that it uses embedded.
func (s *Sheet) PDF() ([]byte, error) {
	size := fpdf.SizeType{Wd: s.Width.Points(), Ht: s.Height.Points()}
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: size})
	// Equal results give equal files.
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	addFont(doc, s.letters())
	doc.AddPage()
	doc.SetFont(fontName, "", 1)
	doc.SetLineJoinStyle("round")
	canvas := &pdfCanvas{doc, s.Width, s.Height}
	vg.Initialize(canvas)
	s.paint(canvas)
	var out bytes.Buffer
	err := doc.Output(&out)
	return out.Bytes(), err
}

// letters returns those of all the sheet's texts, each once.
func (s *Sheet) letters() string {
	var drawn recorder.Canvas
	s.Draw(draw.NewCanvas(&drawn, s.Width, s.Height))
	var all []rune
	for _, action := range drawn.Actions {
		if text, ok := action.(*recorder.FillString); ok {
			all = append(all, []rune(text.String)...)
		}
	}
	slices.Sort(all)
	return string(slices.Compact(all))
}

// pdfCanvas stands in for gonum's vgpdf, which garbles all text beyond ASCII and puts a whole font
// in every file. A vg.Canvas has PDF's own model and axes, so each method is one operator.
type pdfCanvas struct {
	doc           *fpdf.Fpdf
	width, height vg.Length
}

func (c *pdfCanvas) put(format string, args ...any) { c.doc.RawWriteStr(fmt.Sprintf(format, args...)) }

func (c *pdfCanvas) Size() (x, y vg.Length)       { return c.width, c.height }
func (c *pdfCanvas) SetLineWidth(width vg.Length) { c.put("%.2f w", width) }
func (c *pdfCanvas) Translate(by vg.Point)        { c.put("1 0 0 1 %.2f %.2f cm", by.X, by.Y) }
func (c *pdfCanvas) Scale(x, y float64)           { c.put("%f 0 0 %f 0 0 cm", x, y) }
func (c *pdfCanvas) Push()                        { c.put("q") }
func (c *pdfCanvas) Pop()                         { c.put("Q") }
func (c *pdfCanvas) Stroke(path vg.Path)          { c.paint(path, "S") }
func (c *pdfCanvas) Fill(path vg.Path)            { c.paint(path, "f") }

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.put("%.2f %.2f d", pattern, offset) // Go prints a slice as PDF writes an array
}

func (c *pdfCanvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.put("%f %f %f %f 0 0 cm", cos, sin, -sin, cos)
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	// Some publishers refuse transparency, so a colour is made opaque.
	r, g, b, a := colour.RGBA()
	whole := float64(max(a, 1))
	c.put("%.3[1]f %.3[2]f %.3[3]f rg %.3[1]f %.3[2]f %.3[3]f RG", float64(r)/whole, float64(g)/whole, float64(b)/whole)
}

func (c *pdfCanvas) DrawImage(vg.Rectangle, image.Image) {
	c.doc.SetErrorf("a sheet holds no bitmaps")
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.doc.SetFontSize(face.Font.Size.Points())
	c.doc.Text(at.X.Points(), (c.height - at.Y).Points(), strings.Map(func(r rune) rune {
		if glyph, err := face.Face.GlyphIndex(nil, r); err != nil || glyph == 0 || r > math.MaxUint16 {
			return '?'
		}
		return r
	}, text))
}

func (c *pdfCanvas) paint(path vg.Path, operator string) {
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.put("%.2f %.2f m", part.Pos.X, part.Pos.Y)
		case vg.LineComp:
			c.put("%.2f %.2f l", part.Pos.X, part.Pos.Y)
		case vg.ArcComp:
			c.arc(part)
		case vg.CloseComp:
			c.put("h")
		default:
			c.doc.SetErrorf("a sheet holds no curves but arcs")
		}
	}
	if len(path) > 0 {
		c.doc.RawWriteStr(operator)
	}
}

// arc goes on from the arc's start in four cubic curves.
func (c *pdfCanvas) arc(arc vg.PathComp) {
	step := arc.Angle / 4
	handle := arc.Radius * vg.Length(4*math.Tan(step/4)/3)
	for quarter := range 4 {
		angle := arc.Start + step*float64(quarter)
		from, to := onCircle(arc.Pos, arc.Radius, angle), onCircle(arc.Pos, arc.Radius, angle+step)
		first, second := onCircle(from, handle, angle+math.Pi/2), onCircle(to, handle, angle+step-math.Pi/2)
		c.put("%.2f %.2f %.2f %.2f %.2f %.2f c", first.X, first.Y, second.X, second.Y, to.X, to.Y)
	}
}
