package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// Comparison says how a claim sets its strategy's value a against the other's b.
type Comparison string

// The comparisons.
const (
	Difference Comparison = "difference" // a - b
	Gain       Comparison = "gain"       // a / b - 1
	Ratio      Comparison = "ratio"      // a / b
	Crossing   Comparison = "crossing"   // the requests after which a and b change places for good
)

var comparisons = []string{string(Difference), string(Gain), string(Ratio), string(Crossing)}

// Claim is a statement about an experiment that its runs can bear out or not.
type Claim struct {
	Says       string `json:"says"`
	Experiment string `json:"experiment,omitempty"`
	Metric     string `json:"metric"`
	Strategy   string `json:"strategy"`
	// Versus lists the strategies that it must hold against, each of them.
	Versus  []string   `json:"versus,omitempty"`
	Compare Comparison `json:"compare,omitempty"`
	// Where keeps only the points with these values; several of one setting are alternatives.
	Where []Swept `json:"where,omitempty"`
	// Average judges the mean over the points, and not each of them.
	Average bool `json:"average,omitempty"`
	// After judges each interval of the timeline that begins after so many requests, and not the whole run.
	After *int64 `json:"after,omitempty"`
	// The claim is that the value lies from Min to Max, give or take Tolerance; or Above or Below a bound.
	Min       *float64 `json:"min,omitempty"`
	Max       *float64 `json:"max,omitempty"`
	Tolerance float64  `json:"tolerance,omitempty"`
	Above     *float64 `json:"above,omitempty"`
	Below     *float64 `json:"below,omitempty"`
	// Assumes lists the settings and readings that are not its source's. Untestable says what the
	// source leaves out that the claim turns on.
	Assumes    []string `json:"assumes,omitempty"`
	Untestable string   `json:"untestable,omitempty"`

	source source
}

// Slack is the tolerance of a single figure. A range has none.
func (c *Claim) Slack() float64 {
	if c.Min == nil || c.Max == nil || *c.Min != *c.Max {
		return 0
	}
	return c.Tolerance
}

// SettingError says that err is about the claim, and where that was written.
func (c *Claim) SettingError(err error) error { return c.source.blame("claim", err) }

// ClaimKeys are the keys of a claim in an experiment file.
var ClaimKeys = []string{
	"says", "experiment", "metric", "strategy", "versus", "compare", "where", "average", "after",
	"about", "paper", "tolerance", "above", "below", "assumes", "untestable",
}

func (f *file) parseClaims(list *yaml.Node) error {
	if list.Kind != yaml.SequenceNode {
		return f.fault(list, "claims takes a list", `begin each with "- says: WHAT IS CLAIMED"`)
	}
	for _, node := range list.Content {
		if node = resolve(node); node.Kind != yaml.MappingNode {
			return f.fault(node, "a claim is expected here", "give its says, metric, strategy, and about, paper, above or below")
		}
		c := Claim{source: source{rank: fromFile, file: f.path, line: node.Line}}
		for pair := range slices.Chunk(node.Content, 2) {
			if err := c.set(strings.ToLower(pair[0].Value), resolve(pair[1])); err != nil {
				return f.fault(pair[0], err.Error(), "")
			}
		}
		switch {
		case c.Says == "" || c.Metric == "" || c.Strategy == "":
			return f.fault(node, "this claim is incomplete", "give its says, metric and strategy")
		case c.Min == nil && c.Above == nil && c.Below == nil:
			return f.fault(node, "this claim has no figure to be judged by", "give about, paper, above or below")
		case (c.Compare == "") != (len(c.Versus) == 0):
			return f.fault(node, "versus and compare go together", "give both, or neither")
		case c.Compare == Crossing && c.After != nil:
			return f.fault(node, "a crossing is of the whole timeline", "remove after")
		case c.Tolerance > c.Slack():
			f.notes = append(f.notes, f.fault(node, "the tolerance has no effect", "only a single figure takes one, not a range or a bound").Error())
		}
		f.claims = append(f.claims, c)
	}
	return nil
}

func (c *Claim) set(key string, node *yaml.Node) error {
	if !slices.Contains(ClaimKeys, key) {
		return spec.Unknown("key", key, ClaimKeys)
	}
	if key == "where" {
		return c.setWhere(node)
	}
	words, most := scalars(node), 1
	switch key {
	case "versus", "assumes":
		most = len(words)
	case "paper":
		most = 2
	}
	if len(words) == 0 || len(words) > most {
		return fmt.Errorf("%s takes one value; only versus and assumes take a list, and paper a pair [least, most]", key)
	}
	switch word := words[0]; key {
	case "says":
		c.Says = word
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
		if c.After = &after; err != nil {
			return fmt.Errorf("after: %w", err)
		}
	case "untestable":
		c.Untestable = word
	case "compare":
		if c.Compare = Comparison(word); !slices.Contains(comparisons, word) {
			return spec.Unknown("comparison", word, comparisons)
		}
	case "average":
		if node.Decode(&c.Average) != nil {
			return fmt.Errorf("average is %s; give true or false", input.Quote(word))
		}
	default:
		return c.setFigure(key, words)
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
		if figures[i] = figure; isShare {
			figures[i] /= 100
		}
	}
	switch key {
	case "about":
		c.Min, c.Max, c.Tolerance = &figures[0], &figures[0], cmp.Or(c.Tolerance, usualTolerance(figures[0], words[0]))
	case "paper":
		c.Min, c.Max = new(slices.Min(figures)), new(slices.Max(figures))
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
		if item = resolve(item); item.Kind != yaml.ScalarNode {
			return nil
		}
		words = append(words, item.Value)
	}
	return words
}

// Covers reports whether the claim is about runs with these settings, whatever their strategy.
func (c *Claim) Covers(experiment string, s *Settings) bool {
	for _, wanted := range c.Where {
		option := FindOption(wanted.Setting)
		if option == nil {
			return false
		}
		// A file is the same wherever the user keeps it.
		has := option.Value(s)
		if !slices.Contains(c.Where, Swept{option.Name, has}) && !slices.Contains(c.Where, Swept{option.Name, filepath.Base(has)}) {
			return false
		}
	}
	return experiment == c.Experiment
}

// checkClaims refuses a claim on an experiment that the file lacks.
func (f *file) checkClaims() error {
	for _, c := range f.claims {
		switch names := f.experimentNames(); {
		case len(names) == 0 && c.Experiment != "":
			return c.SettingError(fmt.Errorf("the file has no experiments; remove %q", "experiment: "+c.Experiment))
		case len(names) > 0 && !slices.Contains(names, c.Experiment):
			return c.SettingError(spec.Unknown("experiment", c.Experiment, names))
		}
	}
	return nil
}
