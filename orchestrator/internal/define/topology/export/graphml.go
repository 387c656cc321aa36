package export

import (
	"html"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

var graphMLKeys = []struct{ domain, kind, names string }{
	{"graph", "string", "description"},
	{"node", "string", "label role"},
	{"node", "double", "Longitude Latitude x y"},
	{"node", "int", "cache"},
	{"edge", "double", "delay_ms bandwidth_bps loss weight"},
	{"edge", "int", "queue"},
}

func writeGraphML(d *document) {
	d.printf("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n")
	for _, key := range graphMLKeys {
		for name := range strings.FieldsSeq(key.names) {
			d.printf("  <key id=%[1]q for=%[2]q attr.name=%[1]q attr.type=%[3]q/>\n", name, key.domain, key.kind)
		}
	}
	data := func(key, value string, wanted bool) {
		if wanted && value != "" {
			d.printf("<data key=%q>%s</data>", key, html.EscapeString(value))
		}
	}
	edges := "undirected"
	directed := graph.AsymmetricLinks(d.Links) > 0
	if directed {
		edges = "directed"
	}
	d.printf("  <graph edgedefault=%q>", edges)
	data("description", d.Description, true)
	for i, node := range d.Nodes {
		d.printf("\n    <node id=\"%s\">", html.EscapeString(node.ID))
		data("label", node.Label, true)
		data("role", strings.Join(d.roles[i], " "), true)
		data("Longitude", number(node.X), node.Geographic)
		data("Latitude", number(node.Y), node.Geographic)
		data("x", number(node.X), node.Located && !node.Geographic)
		data("y", number(node.Y), node.Located && !node.Geographic)
		if node.Cache != nil {
			data("cache", strconv.Itoa(*node.Cache), true)
		}
		d.printf("</node>")
	}
	for _, link := range d.listedLinks(directed) {
		source, target := html.EscapeString(d.Nodes[link.A].ID), html.EscapeString(d.Nodes[link.B].ID)
		d.printf("\n    <edge source=\"%s\" target=\"%s\">", source, target)
		data("delay_ms", milliseconds(link.Delay), true)
		data("bandwidth_bps", number(link.Bandwidth), link.Bandwidth > 0)
		data("loss", number(link.Loss), link.Loss > 0)
		data("weight", number(link.Weight), link.Weight != 1)
		data("queue", strconv.Itoa(int(link.Queue)), link.Queue > 0)
		d.printf("</edge>")
	}
	d.printf("\n  </graph>\n</graphml>\n")
}
