package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/internal/spec"
)

// mapping holds the values of a YAML mapping by their keys in lower case, without the empty ones.
type mapping map[string]*yaml.Node

func (m mapping) text(key string) string {
	if m[key] == nil {
		return ""
	}
	return m[key].Value
}

// visit resolves an alias, and sets the current line, for errors, to the node's.
func (r *yamlReader) visit(node *yaml.Node) *yaml.Node {
	r.line = node.Line
	return cmp.Or(node.Alias, node)
}

type member struct{ key, value *yaml.Node }

// members lists a mapping's own pairs, and then those that its merge keys (<<) add.
func (r *yamlReader) members(node *yaml.Node) ([]member, error) {
	r.depth++
	if r.depth > maxNesting {
		return nil, errors.New(
			"a merge key (<<) leads back to itself, or through too many others; write the values out")
	}
	defer func() { r.depth-- }()
	node = r.visit(node)
	if node.Kind != yaml.MappingNode {
		return nil, errors.New("keys with values are expected here; write them as in {delay: 5ms}")
	}
	r.visited += 1 + len(node.Content)
	if r.visited > 16*maxYAMLValues {
		return nil, errors.New(
			"aliases repeat more values than the limit allows; use CSV or GraphML for a network of this size")
	}
	var own, merged []member
	for pair := range slices.Chunk(node.Content, 2) {
		value := cmp.Or(pair[1].Alias, pair[1])
		if pair[0].Tag != "!!merge" {
			own = append(own, member{pair[0], value})
			continue
		}
		bases := []*yaml.Node{pair[1]}
		if value.Kind == yaml.SequenceNode {
			bases = value.Content
		}
		for _, base := range bases {
			more, err := r.members(base)
			if err != nil {
				return nil, err
			}
			merged = append(merged, more...)
		}
	}
	r.line = node.Line
	return mergeMembers(own, merged), nil
}

// mergeMembers appends to own each merged pair whose key is still new.
func mergeMembers(own, merged []member) []member {
	if merged == nil {
		return own
	}
	taken := map[string]bool{}
	for _, m := range own {
		taken[m.name()] = true
	}
	for _, m := range merged {
		if !taken[m.name()] {
			taken[m.name()] = true
			own = append(own, m)
		}
	}
	return own
}

func (m member) name() string { return strings.ToLower(cmp.Or(m.key.Alias, m.key).Value) }

// mapping reads a mapping that may have only the given keys, or any key if none is given.
// It ignores keys that begin with x-, which users add to hold anchors.
func (r *yamlReader) mapping(node *yaml.Node, keys ...string) (mapping, error) {
	node = r.visit(node)
	if node.Kind != yaml.MappingNode && keys != nil {
		return nil, fmt.Errorf("keys with values are expected here; choose from %s", strings.Join(keys, ", "))
	}
	members, err := r.members(node)
	if err != nil {
		return nil, err
	}
	m := mapping{}
	for _, member := range members {
		r.line = member.key.Line
		switch key := member.name(); {
		case strings.HasPrefix(key, "x-"):
		case keys != nil && !slices.Contains(keys, key):
			return nil, spec.Unknown("key", fmt.Sprintf("%.60s", key), keys)
		case m[key] != nil:
			return nil, fmt.Errorf("%.60q is given twice; keep one", key)
		case member.value.Tag != "!!null":
			m[key] = member.value
		}
	}
	r.line = node.Line
	return m, nil
}

// scalars is like mapping, but rejects values that are lists or mappings.
func (r *yamlReader) scalars(node *yaml.Node, keys ...string) (mapping, error) {
	m, err := r.mapping(node, keys...)
	for _, key := range keys {
		if m[key] != nil && m[key].Kind != yaml.ScalarNode {
			return nil, fmt.Errorf("%s takes one value; remove the brackets, or put quotes round it", key)
		}
	}
	return m, err
}

// each visits the items of a list. A lone value is a list of one.
func (r *yamlReader) each(list *yaml.Node, do func(*yaml.Node) error) error {
	switch {
	case list == nil:
		return nil
	case r.visit(list).Kind == yaml.ScalarNode:
		return do(list)
	case list.Kind != yaml.SequenceNode:
		return errors.New(`a list is expected here; start each item with "- "`)
	}
	for _, item := range list.Content {
		if err := do(r.visit(item)); err != nil {
			return err
		}
	}
	return nil
}

// ignoreOthers notes the keys of a mapping, but for those that are used.
func (r *yamlReader) ignoreOthers(of owner, node *yaml.Node, used ...string) {
	members, _ := r.members(node) // anything else has no keys
	for _, m := range members {
		if !slices.Contains(used, m.name()) {
			r.ignore(of, m.key.Value)
		}
	}
}
