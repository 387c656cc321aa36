package formats

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// node reads an id, or a mapping with an id.
func (r *yamlReader) node(item *yaml.Node) error {
	if item.Kind == yaml.ScalarNode {
		_, err := r.declare(strings.TrimSpace(item.Value))
		return err
	}
	m, err := r.scalars(item, "id", "label", "cache", "lat", "lon", "x", "y")
	if err != nil {
		return err
	}
	if (m["lat"] == nil) != (m["lon"] == nil) || (m["x"] == nil) != (m["y"] == nil) {
		return errors.New("half of a position is missing; give both lat and lon, or both x and y")
	}
	var attributes []attribute
	for _, key := range slices.Sorted(maps.Keys(m)) {
		attributes = append(attributes, attribute{key, m[key].Value, m[key].Line})
	}
	if err := r.addNode(strings.TrimSpace(m.text("id")), attributes); err != nil {
		return err
	}
	if m["lat"] != nil && offEarth(r.Nodes[len(r.Nodes)-1]) {
		return errors.New("this place is not on Earth; keep lat within 90 and lon within 180 degrees")
	}
	return nil
}

// connection reads "a b 10ms", [a, b, 10ms] or {from: a, to: b, delay: 10ms}.
func (r *yamlReader) parseLink(item *yaml.Node) error {
	link := newLink()
	if err := r.quantities(&link, r.defaults); err != nil {
		return err
	}
	r.line = item.Line
	words, err := r.words(item, &link)
	if err != nil {
		return err
	}
	if len(words) < 2 || words[0] == "" || words[1] == "" {
		return errors.New(`a link needs two routers; write "- a b", "- [a, b]" or "- {from: a, to: b}"`)
	}
	for _, word := range joinUnits(words[2:]) {
		if err := r.setByUnit(&link, word); err != nil {
			return err
		}
	}
	if r.listed {
		return r.link(words[0], words[1], link)
	}
	return r.Connect(words[0], words[1], link)
}

func (r *yamlReader) words(item *yaml.Node, link *graph.Link) (words []string, err error) {
	const maxWords = 16 // a bound on what an alias can repeat
	switch item.Kind {
	case yaml.MappingNode:
		m, err := r.scalars(item, append([]string{"from", "to"}, quantityKeys...)...)
		if err != nil {
			return nil, err
		}
		return []string{strings.TrimSpace(m.text("from")), strings.TrimSpace(m.text("to"))}, r.quantities(link, m)
	case yaml.SequenceNode:
		for _, word := range item.Content[:min(len(item.Content), maxWords+1)] {
			word = cmp.Or(word.Alias, word)
			if word.Kind != yaml.ScalarNode {
				return nil, errors.New("a link in brackets holds plain words; write as in [a, b, 10ms, weight=3]")
			}
			words = append(words, strings.TrimSpace(word.Value))
		}
	default:
		words = strings.Fields(item.Value)
	}
	if len(words) > maxWords {
		return nil, errors.New(`this is too long for one link; start each link with "- "`)
	}
	return words, nil
}

func (r *yamlReader) quantities(link *graph.Link, m mapping) error {
	for _, key := range quantityKeys {
		if f, _ := fieldNamed(key); m[key] != nil {
			r.line = m[key].Line
			if err := r.setStrictly(link, f, m[key].Value); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *yamlReader) assign(role *[]int, id string) error {
	node, ok := r.Index(strings.TrimSpace(id))
	if !ok {
		return fmt.Errorf("there is no router %s; list ids that the links use, as in [a, b]", input.Quote(id))
	}
	*role = append(*role, node)
	return nil
}
