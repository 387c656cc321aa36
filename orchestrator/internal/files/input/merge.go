package input

import (
	"slices"

	"go.yaml.in/yaml/v3"
)

// MergeKeys replaces each "<<" under root with the pairs of the mappings that it names, but for the
// keys that are set beside it. The library does so only where it decodes values, not nodes.
func MergeKeys(path string, root *yaml.Node) (err error) {
	// An anchor comes before its aliases, so what is merged in has had its own turn.
	for _, child := range root.Content {
		if err := MergeKeys(path, child); err != nil {
			return err
		}
	}
	if root.Kind == yaml.MappingNode {
		root.Content, err = merged(path, root.Content)
	}
	return err
}

func merged(path string, content []*yaml.Node) (pairs []*yaml.Node, err error) {
	const maxPairs = 100 // a short file could otherwise name very many
	var sources []*yaml.Node
	taken := map[string]bool{}
	for pair := range slices.Chunk(content, 2) {
		switch key, value := pair[0], pair[1]; {
		case key.Tag != "!!merge":
			pairs = append(pairs, key, value)
			taken[key.Value] = true
		case value.Kind == yaml.SequenceNode:
			sources = append(sources, value.Content...)
		default:
			sources = append(sources, value)
		}
	}
	for _, source := range sources {
		line := source.Line
		if source.Kind == yaml.AliasNode {
			source = source.Alias
		}
		if source.Kind != yaml.MappingNode || len(source.Content) > 2*maxPairs {
			return nil, &Error{File: path, Line: line, Cause: "<< merges in keys and values, and this names something else, or too many", Cure: "put the anchor on a mapping of settings"}
		}
		for pair := range slices.Chunk(source.Content, 2) {
			if !taken[pair[0].Value] {
				pairs = append(pairs, pair...)
				taken[pair[0].Value] = true
			}
		}
	}
	return pairs, nil
}
