package formats

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

// yafsKeys translates the keys of a link in YAFS. Its BW is a name that we know.
var yafsKeys = map[string]string{"s": "source", "d": "target", "PR": "delay"}

func (r *nodeLinkReader) yafsLinks() error {
	err := r.list("link", &r.links, "s", "d")
	for _, link := range r.links {
		for i, a := range link.attributes {
			link.attributes[i].key = cmp.Or(yafsKeys[a.key], a.key)
		}
	}
	return err
}

// adjacency reads NetworkX's adjacency_data, which has a list of neighbours for each node.
func (r *nodeLinkReader) adjacency() error {
	opening, err := r.decoder.Token()
	if err == nil && opening != json.Delim('[') {
		return errors.New(`"adjacency" is not a list; write the file with NetworkX's node_link_data`)
	}
	for total := 0; err == nil && r.decoder.More(); {
		var neighbours []jsonItem
		err = r.list("adjacency", &neighbours, "id")
		r.neighbours = append(r.neighbours, neighbours)
		total += len(neighbours)
		if total > graph.MaxLinks {
			return fmt.Errorf("more than the limit of %d links; cut out the part that you need", graph.MaxLinks)
		}
	}
	if err == nil {
		_, err = r.decoder.Token()
	}
	return err
}

// linkNeighbours turns the lists of neighbours into links, in a file that has no others.
func (r *nodeLinkReader) linkNeighbours() error {
	switch {
	case len(r.neighbours) == 0:
		return nil
	case len(r.links) > 0:
		r.ignore(ofFile, "adjacency")
		return nil
	case len(r.neighbours) != len(r.nodes):
		return fmt.Errorf(`"adjacency" has %d lists for %d nodes; give each node one`, len(r.neighbours), len(r.nodes))
	}
	r.BothWays = true
	for i, neighbours := range r.neighbours {
		for _, link := range neighbours {
			ends := []attribute{
				{"source", valueOf(r.nodes[i].attributes, "id"), link.line},
				{"target", valueOf(link.attributes, "id"), link.line},
			}
			r.links = append(r.links, jsonItem{link.line, slices.Concat(ends, link.attributes)})
		}
	}
	return nil
}
