package export

import (
	"regexp"
	"strconv"
	"strings"
)

var plainYAML = regexp.MustCompile(`^\w[\w.-]*$`)

// yamlText quotes what YAML would not read as one word. Go's escapes are YAML's too.
func yamlText(text string) string {
	if plainYAML.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(text)
}

func writeYAML(d *document) {
	d.printf("description: %s\nnodes:\n", yamlText(d.Description))
	for _, node := range d.Nodes {
		var more string
		if node.Label != "" {
			more += ", label: " + yamlText(node.Label)
		}
		if node.Geographic {
			more += ", lat: " + number(node.Y) + ", lon: " + number(node.X)
		} else if node.Located {
			more += ", x: " + number(node.X) + ", y: " + number(node.Y)
		}
		if node.Cache != nil {
			more += ", cache: " + strconv.Itoa(*node.Cache)
		}
		if more == "" {
			d.printf("  - %s\n", yamlText(node.ID))
		} else {
			d.printf("  - {id: %s%s}\n", yamlText(node.ID), more)
		}
	}
	d.printf("links:\n")
	for _, link := range d.listedLinks(false) {
		a, b := yamlText(d.Nodes[link.A].ID), yamlText(d.Nodes[link.B].ID)
		d.printf("  - [%s, %s, %sms", a, b, milliseconds(link.Delay))
		if link.Bandwidth > 0 {
			d.printf(", %s", bitRate(link.Bandwidth))
		}
		if link.Loss > 0 {
			d.printf(", loss=%s", number(link.Loss))
		}
		if link.Queue > 0 {
			d.printf(", queue=%d", link.Queue)
		}
		if link.Weight != 1 {
			d.printf(", weight=%s", number(link.Weight))
		}
		d.printf("]\n")
	}
	for i, nodes := range [][]int{d.Producers, d.Gateways, d.Consumers, d.Hosts} {
		ids := d.IDs(nodes)
		for j, id := range ids {
			ids[j] = yamlText(id)
		}
		if len(ids) > 0 {
			d.printf("%ss: [%s]\n", roleNames[i], strings.Join(ids, ", "))
		}
	}
}
