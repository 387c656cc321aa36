package export

import (
	"cmp"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

var (
	dotID     = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
	dotLabel  = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;") // Graphviz expands \N and entities in labels
	dotShapes = map[string]string{
		"producer": "box", "gateway": "diamond", "consumer": "ellipse, style=filled", "host": "house",
	}
)

func writeDOT(d *document) {
	d.printf("graph topology {\n  label=\"%s\";\n  overlap=false;\n", dotLabel.Replace(d.Description))
	for i, node := range d.Nodes {
		d.printf(`  "%s" [label="%s"`, dotID.Replace(node.ID), dotLabel.Replace(cmp.Or(node.Label, node.ID)))
		if roles := d.roles[i]; len(roles) > 0 {
			d.printf(", role=%q, shape=%s", strings.Join(roles, " "), dotShapes[roles[0]])
		}
		d.printf("];\n")
	}
	for _, link := range d.Links {
		if forth, back := link.Directions(); link.Asymmetric() {
			d.dotEdge(forth, ", dir=forward")
			d.dotEdge(back, ", dir=forward")
		} else {
			d.dotEdge(link, "")
		}
	}
	d.printf("}\n")
}

func (d *document) dotEdge(link graph.Link, attributes string) {
	a, b := dotID.Replace(d.Nodes[link.A].ID), dotID.Replace(d.Nodes[link.B].ID)
	d.printf(`  "%s" -- "%s" [delay="%sms"`, a, b, milliseconds(link.Delay))
	if link.Bandwidth > 0 {
		d.printf(", bandwidth=%q", bitRate(link.Bandwidth))
	}
	if link.Loss > 0 {
		d.printf(", loss=%s", number(link.Loss))
	}
	if link.Queue > 0 {
		d.printf(", queue=%d", link.Queue)
	}
	if link.Weight != 1 {
		d.printf(", cost=%s", number(link.Weight)) // Graphviz's own weight shapes the picture
	}
	d.printf("%s];\n", attributes)
}
