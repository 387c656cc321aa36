package export

import (
	"cmp"
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/layout"
)

// Sizes in pixels.
const (
	pageWidth = 1100
	maxHeight = 860
	margin    = 70
	heading   = 70
	fontSize  = 12
)

// Roles differ in shape as well as in colour, for grey print and the colour-blind.
var roleColours = map[string]string{
	"producer": "#d55e00", "gateway": "#e69f00", "consumer": "#56b4e9", "host": "#009e73", "router": "#34495e",
}

type picture struct {
	*document
	at     []graph.Point
	radius []float64
	height float64
}

func writeSVG(d *document) {
	p := newPicture(d)
	d.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%.0[2]f" viewBox="0 0 %[1]d %.0[2]f"`,
		pageWidth, p.height)
	d.printf(" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"%d\">\n", fontSize)
	d.printf("<title>%s</title>\n", html.EscapeString(graph.OneLine(d.Name)))
	d.printf("<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n")
	d.printf("<text x=\"24\" y=\"34\" font-size=\"18\" font-weight=\"bold\">%s</text>\n", shorten(d.Name, 60))
	d.printf("<text x=\"24\" y=\"54\" fill=\"#555\">%s</text>\n", shorten(d.Description, 170))
	d.printf("<text x=\"%d\" y=\"34\" text-anchor=\"end\" font-size=\"14\">%d routers, %d links</text>\n",
		pageWidth-24, len(d.Nodes), len(d.Links))
	p.links()
	p.routers()
	p.labels()
	p.legend()
	d.printf("</svg>\n")
}

func newPicture(d *document) picture {
	low, high := layout.Bounds(d.Layout())
	scale := min((pageWidth-2*margin)/(high.X-low.X), maxHeight/(high.Y-low.Y), 180*math.Sqrt(float64(len(d.Nodes))))
	p := picture{document: d, height: heading + 2*margin + scale*(high.Y-low.Y) - 20}
	base := min(8, 70/math.Sqrt(float64(len(d.Nodes))))
	maxDegree := float64(d.Degree(d.BestConnected()))
	for node, point := range d.Layout() {
		p.at = append(p.at, graph.Point{
			X: pageWidth/2 + scale*(point.X-0.5),
			Y: heading + margin - 20 + scale*(point.Y-low.Y),
		})
		radius := max(0.6, base*0.8) + min(4, maxDegree/3)*math.Sqrt(float64(d.Degree(node)-1)/maxDegree)
		if p.origin(node) {
			radius = max(radius, 7)
		}
		p.radius = append(p.radius, radius)
	}
	return p
}

func (p picture) role(node int) string {
	if len(p.roles[node]) == 0 {
		return "router"
	}
	return p.roles[node][0]
}

func (p picture) origin(node int) bool {
	return p.role(node) == "producer" || p.role(node) == "gateway"
}

// shorten cuts text to maxRunes characters, and escapes it for XML.
func shorten(text string, maxRunes int) string {
	text = graph.OneLine(text)
	if utf8.RuneCountInString(text) > maxRunes {
		text = fmt.Sprintf("%.*s…", maxRunes-1, text)
	}
	return html.EscapeString(text)
}

func (p picture) links() {
	density := math.Sqrt(float64(len(p.Links)))
	width := min(1.6, max(0.3, 30/density))
	opacity := min(0.8, max(0.08, 24/density))
	p.printf("<g stroke=\"#6b7c8d\" stroke-width=\"%.2f\" stroke-opacity=\"%.2f\">\n", width, opacity)
	for _, link := range p.Links {
		a, b := p.at[link.A], p.at[link.B]
		p.printf("<path d=\"M%.1f %.1fL%.1f %.1f\"/>\n", a.X, a.Y, b.X, b.Y)
	}
	p.printf("</g>\n")
}

// byImportance puts origins first, then the best connected.
func (p picture) byImportance() []int {
	order := make([]int, len(p.Nodes))
	for i := range order {
		order[i] = i
	}
	importance := func(node int) int {
		if p.origin(node) {
			return math.MaxInt
		}
		return p.Degree(node)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(importance(b), importance(a)) })
	return order
}

func (p picture) routers() {
	p.printf("<g stroke=\"white\" stroke-width=\"%.2f\">\n", min(1, slices.Min(p.radius)/4))
	for _, node := range slices.Backward(p.byImportance()) {
		tip := strings.Join(append([]string{p.Nodes[node].ID, p.Nodes[node].Label}, p.roles[node]...), " ")
		p.printf("<g><title>%s</title>%s</g>\n", shorten(tip, 200), marker(p.role(node), p.at[node], p.radius[node]))
	}
	p.printf("</g>\n")
}

// marker returns the SVG shape for a role, of about radius r.
func marker(role string, at graph.Point, r float64) string {
	switch fill := roleColours[role]; role {
	case "producer":
		return fmt.Sprintf(`<rect x="%.1f" y="%.1f" width="%.1[3]f" height="%.1[3]f" fill=%[4]q/>`,
			at.X-r, at.Y-r, 2*r, fill)
	case "gateway":
		return fmt.Sprintf(`<path d="M%.1f %.1fl%.1[3]f %.1[3]f -%.1[3]f %.1[3]f -%.1[3]f -%.1[3]fz" fill=%[4]q/>`,
			at.X, at.Y-1.4*r, 1.4*r, fill)
	case "host":
		return fmt.Sprintf(`<path d="M%.1f %.1fl%.1[3]f %.1[4]f h-%.1[4]fz" fill=%[5]q/>`,
			at.X, at.Y-1.4*r, 1.2*r, 2.4*r, fill)
	default:
		return fmt.Sprintf(`<circle cx="%.1f" cy="%.1f" r="%.1f" fill=%q/>`, at.X, at.Y, r, fill)
	}
}

func (p picture) legend() {
	x := 30.0
	for _, role := range append([]string{"router"}, roleNames...) {
		hasRole := func(roles []string) bool { return slices.Contains(roles, role) }
		if role == "router" || slices.ContainsFunc(p.roles, hasRole) {
			shape := marker(role, graph.Point{X: x, Y: p.height - 22}, 6)
			p.printf("%s<text x=\"%.0f\" y=\"%.0f\">%s</text>\n", shape, x+13, p.height-18, role)
			x += 100
		}
	}
}
