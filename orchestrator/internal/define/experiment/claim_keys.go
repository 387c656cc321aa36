package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// set reads the value of one key.
func (c *Claim) set(key string, node *yaml.Node) error {
	if key == "where" {
		return c.setWhere(node)
	}
	words := scalars(node)
	most := 1
	switch key {
	case "versus", "assumes":
		most = len(words)
	case "paper":
		most = 2
	}
	if len(words) == 0 || len(words) > most {
		return fmt.Errorf("%s takes one value; only versus and assumes take a list, and paper a pair [least, most]",
			key)
	}
	word := words[0]
	switch key {
	case "says":
		c.Says = word
	case "name":
		c.Reading = word
	case "experiment":
		c.Experiment = word
	case "metric":
		c.Metric = word
	case "strategy":
		c.Strategy = word
	case "versus":
		c.Versus = words
	case "assumes":
		c.Assumes = words
	case "after":
		after, err := ParseWhole(word, 0, maxRequests)
		if err != nil {
			return fmt.Errorf("after: %w", err)
		}
		c.After = &after
	case "untestable":
		c.Untestable = word
	case "compare":
		if !slices.Contains(comparisons, word) {
			return spec.Unknown("comparison", word, comparisons)
		}
		c.Compare = Comparison(word)
	case "average":
		if node.Decode(&c.Average) != nil {
			return fmt.Errorf("average is %s; give true or false", input.Quote(word))
		}
	case "rises", "falls":
		return c.setTrend(key, word)
	default:
		return c.setFigure(key, words)
	}
	return nil
}

func (c *Claim) setTrend(key, setting string) error {
	option := FindOption(normalKey(setting))
	if option == nil {
		return fmt.Errorf("%s: %w", key, spec.Unknown("setting", setting, optionNames()))
	}
	if option.Name == "seed" || option.Name == "strategy" {
		return fmt.Errorf("%s: no %s is lower than another; name a swept number, such as cache", key, option.Name)
	}
	c.Trend = option.Name
	if key == "rises" {
		c.Above = new(0.0)
	} else {
		c.Below = new(0.0)
	}
	return nil
}

func (c *Claim) setFigure(key string, words []string) error {
	const largest = 1e18
	figures := make([]float64, len(words))
	for i, word := range words {
		number, isShare := strings.CutSuffix(word, "%")
		figure, err := parseNumber(number, -largest, largest)
		if err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
		if isShare {
			figure /= 100
		}
		figures[i] = figure
	}
	switch key {
	case "about":
		c.Min = &figures[0]
		c.Max = &figures[0]
		c.Tolerance = cmp.Or(c.Tolerance, usualTolerance(figures[0], words[0]))
	case "paper":
		c.Min = new(slices.Min(figures))
		c.Max = new(slices.Max(figures))
	case "tolerance":
		c.Tolerance = max(0, figures[0])
	case "above":
		c.Above = &figures[0]
	case "below":
		c.Below = &figures[0]
	}
	return nil
}

// usualTolerance is a tenth of a figure, or half a unit of its last digit where rounding hides more.
func usualTolerance(figure float64, written string) float64 {
	digits, isShare := strings.CutSuffix(written, "%")
	_, decimals, _ := strings.Cut(strings.Replace(digits, ",", ".", 1), ".")
	rounding := 0.5 * math.Pow10(-len(strings.TrimSpace(decimals)))
	if isShare {
		rounding /= 100
	}
	if strings.ContainsAny(digits, "eE") {
		rounding = 0
	}
	return max(math.Abs(figure)/10, rounding)
}

func (c *Claim) setWhere(node *yaml.Node) error {
	if node.Kind != yaml.MappingNode {
		return errors.New("where takes settings; write it as {alpha: 0.8}")
	}
	for pair := range slices.Chunk(node.Content, 2) {
		option := FindOption(normalKey(pair[0].Value))
		if option == nil {
			return fmt.Errorf("where: %w", spec.Unknown("setting", pair[0].Value, optionNames()))
		}
		for _, word := range scalars(resolve(pair[1])) {
			var plain Settings
			if err := option.parseInto(&plain, value{word}); err != nil {
				return fmt.Errorf("where: %s: %w", option.Name, err)
			}
			c.Where = append(c.Where, Swept{option.Name, option.Value(&plain)})
		}
	}
	return nil
}

// scalars returns a value, or the values of a list. It returns none for anything else.
func scalars(node *yaml.Node) (words []string) {
	items := []*yaml.Node{node}
	if node.Kind == yaml.SequenceNode {
		items = node.Content
	}
	for _, item := range items {
		item = resolve(item)
		if item.Kind != yaml.ScalarNode {
			return nil
		}
		words = append(words, item.Value)
	}
	return words
}
