package trace

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/workload/trace/pattern"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"go.yaml.in/yaml/v3"
)

// items returns the elements of a list, or a single value as a list of one.
func items(node *yaml.Node) []*yaml.Node {
	if node.Kind == yaml.SequenceNode {
		return node.Content
	}
	return []*yaml.Node{node}
}

func texts(node *yaml.Node) (all []string, err error) {
	for _, item := range items(node) {
		if item.Kind != yaml.ScalarNode || strings.TrimSpace(item.Value) == "" {
			all = nil
			break
		}
		all = append(all, item.Value)
	}
	if all == nil {
		return nil, errors.New("this is not a text or a list of texts; " +
			"write one, in single quotes if it holds brackets, # or a colon")
	}
	return all, nil
}

func (f *descriptionFile) set(key string, node *yaml.Node) error {
	if key == "expect" {
		return nil
	}
	list, err := texts(node)
	if err != nil {
		return err
	}
	switch r := slices.Index(roleNames[:], key); {
	case r >= 0:
		f.fields[r] = list
	case key == "aliases":
		f.aliases = list
	case key == "requires":
		f.requires = list
	case key == "reads":
		f.reads = list
	case key == "writes":
		f.writes = list
	case key == "columns":
		return f.setColumns(list)
	case key == "pattern", key == "sample":
	case len(list) > 1:
		return errors.New("this is a list; give one value")
	default:
		return f.setSingle(key, list[0])
	}
	return nil
}

func (f *descriptionFile) setSingle(key, value string) (err error) {
	answer := answers[strings.ToLower(value)]
	switch key {
	case "name":
		f.name = value
		if !plainName.MatchString(value) {
			return errors.New("this is no plain name; write up to 40 letters, digits and dashes")
		}
	case "header", "json":
		switch {
		case answer == "yes":
			f.hasHeader, f.isJSON = key == "header", key == "json"
		case answer == "no" || key == "json":
			return errors.New("only yes has a meaning here; write that, or drop the key")
		default:
			f.marker = strings.TrimSpace(value)
		}
	case "delimiter":
		f.delimiter, err = choose(key, value, delimiters)
	case "unit":
		f.unit, err = choose(key, value, timeUnits)
	case "time-format":
		f.timeLayout, err = strftimeLayout(value)
	}
	return err
}

func (f *descriptionFile) setColumns(names []string) error {
	if len(names) > pattern.MaxFields {
		return fmt.Errorf("there are more than %d; name them in a header of the trace instead", pattern.MaxFields)
	}
	for _, name := range names {
		column, err := pattern.ParseField(name)
		switch {
		case err != nil:
			return err
		case column.Kind == pattern.Endpoint:
			return errors.New("only a pattern has endpoints; drop the kind")
		case column.Name != "_" && slices.Contains(f.columnNames(), column.Name):
			return fmt.Errorf("two are called %s; write _ for one that is not needed", input.Quote(column.Name))
		}
		f.columns = append(f.columns, column)
	}
	return nil
}
