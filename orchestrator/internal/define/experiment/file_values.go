package experiment

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
)

// parseValues reads a value or a list of them. For a Set, a plain list is one value, and a list of lists a sweep.
func (f *file) parseValues(option *Option, node *yaml.Node) (values []value, err error) {
	items := []*yaml.Node{node}
	if node.Kind == yaml.SequenceNode && (option.Kind != Set || isSweepOfSets(option, node)) {
		items = node.Content
	}
	if len(items) == 0 {
		return nil, f.fault(node, option.Name+" is an empty list", "give a value, or remove the line")
	}
	for _, item := range items {
		words := []*yaml.Node{resolve(item)}
		if option.Kind == Set && words[0].Kind == yaml.SequenceNode {
			words = words[0].Content
		}
		v := value{}
		for _, word := range words {
			word = resolve(word)
			if word.Kind == yaml.MappingNode && option.Name == "classes" {
				if word, err = f.flattenClass(word); err != nil {
					return nil, err
				}
			}
			if word.Kind != yaml.ScalarNode {
				cure := "write " + option.Usage() + `; put quotes around text that holds ": "`
				return nil, f.fault(word, option.Name+" takes text or numbers", cure)
			}
			v = append(v, f.locate(option, word.Value))
		}
		values = append(values, v)
	}
	return values, f.checkCommas(option, items)
}

// checkCommas refuses [0,7, 0,9] and [kary:k=2,depth=3], which YAML splits at every comma.
func (f *file) checkCommas(option *Option, items []*yaml.Node) error {
	tight, spaced := 0, 0
	for i := 1; i < len(items); i++ {
		before, item := items[i-1], items[i]
		if item.Line != before.Line || item.Column != before.Column+len(before.Value)+1 {
			spaced++
			continue
		}
		tight++
		name, _, isParam := strings.Cut(item.Value, "=")
		isNumber := option.numberField
		continuesNumber := isNumber && (before.Value == "0" && option.decimal || strings.HasPrefix(item.Value, "00"))
		if isParam && !strings.Contains(name, ":") || continuesNumber {
			spaced++
		}
	}
	if tight > 0 && spaced > 0 {
		return f.fault(items[0], "a comma in the list of "+option.Name+" may be part of a value",
			`write decimals with a point, put quotes around a value that holds a comma, and a space after each comma between values`)
	}
	return nil
}

var selector = regexp.MustCompile(`^(all|leaves|random:\d+)$`)

// isSweepOfSets reports whether a list holds whole values: lists, selectors or rates for everyone.
func isSweepOfSets(option *Option, list *yaml.Node) bool {
	whole := 0
	for _, item := range list.Content {
		item = resolve(item)
		if item.Kind == yaml.SequenceNode {
			return true
		}
		if selector.MatchString(item.Value) || option.Name == "consumer-rate" && !strings.Contains(item.Value, "=") {
			whole++
		}
	}
	return whole > 0 && whole == len(list.Content)
}

// locate prefers an input that lies beside the experiment file, so that a folder can be handed on.
func (f *file) locate(o *Option, text string) string {
	isTopology := o.Name == "topo"
	if !isTopology && !o.NamesFile(text) || text == "" || filepath.IsAbs(text) {
		return text
	}
	name, _ := spec.Split(text)
	if isTopology && slices.ContainsFunc(topology.Builtins(), func(b topology.Builtin) bool { return b.Name == name }) {
		return text
	}
	beside := filepath.Join(filepath.Dir(f.path), text)
	path, _ := topology.SplitFile(beside)
	if _, err := os.Stat(path); err == nil {
		return beside
	}
	return text
}
