package experiment

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"
	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// ClassKeys are what a class of consumers may set. All but the last are settings of the workload.
var ClassKeys = []string{"consumers", "alpha", "plateau", "rate", "consumer-rate", "ranking"}

// Class is consumers with a workload of their own. What it does not set is the run's.
type Class struct {
	Consumers      string
	Alpha, Plateau float64
	// Rate is for all of them together and ConsumerRate for each. Either is nil if it is not set.
	Rate, ConsumerRate *float64
	Ranking            int64    // the content that has rank 1
	Keys               []string // those that it sets
}

// ParseClass reads "key=value key=value …", the form in which flags give a class and results keep it.
func (s *Settings) ParseClass(text string) (Class, error) {
	class := Class{Alpha: s.Alpha, Plateau: s.Plateau, Ranking: 1}
	words, err := shellquote.Split(text)
	if err != nil {
		return class, fmt.Errorf("%w; close the quotes", err)
	}
	for _, word := range words {
		key, value, isPair := strings.Cut(word, "=")
		key = normalKey(key)
		switch {
		case !isPair:
			keys := strings.Join(ClassKeys, ", ")
			return class, fmt.Errorf("%s is not key=value; the keys are %s", input.Quote(word), keys)
		case slices.Contains(class.Keys, key):
			return class, fmt.Errorf("%s is given twice; keep one", key)
		}
		if err := class.set(key, value); err != nil {
			return class, err
		}
		class.Keys = append(class.Keys, key)
	}
	switch {
	case class.Consumers == "":
		return class, errors.New("it has no consumers; name them, as in consumers=a,b or consumers=random:10")
	case class.Rate != nil && class.ConsumerRate != nil:
		return class, errors.New("rate is for the whole class and consumer-rate for each of it; keep one")
	}
	return class, nil
}

func (c *Class) set(key, value string) (err error) {
	number := func(like string) (n float64) {
		n, err = parseNumber(value, 0, FindOption(like).Max)
		return n
	}
	switch key {
	case "consumers":
		c.Consumers = value
	case "alpha":
		c.Alpha = number(key)
	case "plateau":
		c.Plateau = number(key)
	case "rate":
		c.Rate = new(number(key))
	case "consumer-rate":
		c.ConsumerRate = new(number("rate"))
	case "ranking":
		c.Ranking, err = ParseWhole(value, 1, workload.MaxCatalog)
	default:
		return spec.Unknown("key of a class", key, ClassKeys)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", key, err)
	}
	return nil
}

// flattenClass turns a class that a file gives as keys and values into that form.
func (f *file) flattenClass(node *yaml.Node) (*yaml.Node, error) {
	var words []string
	for pair := range slices.Chunk(node.Content, 2) {
		key, values := normalKey(pair[0].Value), scalars(resolve(pair[1]))
		if len(values) == 0 || len(values) > 1 && key != "consumers" {
			const cure = "to compare classes, give a list of lists of them"
			return nil, f.fault(pair[0], key+" takes one value in a class", cure)
		}
		if err := new(Class).set(key, strings.Join(values, ",")); err != nil {
			return nil, f.fault(pair[0], err.Error(), "")
		}
		words = append(words, key+"="+strings.Join(values, ","))
	}
	return &yaml.Node{Kind: yaml.ScalarNode, Value: shellquote.Join(words...)}, nil
}
