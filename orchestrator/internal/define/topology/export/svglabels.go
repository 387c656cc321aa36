package export

import (
	"cmp"
	"unicode/utf8"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/layout"
)

func (p picture) labels() {
	const maxRunes = 24
	name := func(node int) string { return cmp.Or(p.Nodes[node].Label, p.Nodes[node].ID) }
	drawing := layout.Drawing{
		At: p.at, Radius: p.radius, Width: pageWidth, FontSize: fontSize,
		Measure: func(node int) float64 {
			return 0.58 * fontSize * float64(min(maxRunes, utf8.RuneCountInString(name(node))))
		},
	}
	const style = `fill="#111" stroke="white" stroke-width="3" stroke-linejoin="round" paint-order="stroke"`
	p.printf("<g text-anchor=\"middle\" %s>\n", style)
	for _, label := range p.PlaceLabels(drawing, p.byImportance()) {
		text := shorten(name(label.Node), maxRunes)
		p.printf("<text x=\"%.1f\" y=\"%.1f\">%s</text>\n", label.X, label.Y+0.35*fontSize, text)
	}
	p.printf("</g>\n")
}
