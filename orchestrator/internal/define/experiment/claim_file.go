package experiment

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/internal/spec"
)

// ClaimKeys are the keys of a claim in an experiment file.
var ClaimKeys = slices.Concat([]string{"says", "readings"}, sharedClaimKeys)

var (
	// A reading takes these from its claim, unless it gives them itself.
	sharedClaimKeys = slices.Concat([]string{
		"experiment", "metric", "strategy", "versus", "compare", "where", "average", "after",
		"tolerance", "assumes", "untestable",
	}, figureKeys)
	figureKeys  = []string{"about", "paper", "above", "below", "rises", "falls"}
	readingKeys = slices.Concat([]string{"name"}, sharedClaimKeys)
)

// claimEntry is one key of a claim or a reading, with its value.
type claimEntry struct {
	key       string
	at, value *yaml.Node
}

func (e claimEntry) isFigure() bool { return slices.Contains(figureKeys, e.key) }

func (f *file) parseClaims(list *yaml.Node) error {
	if list.Kind != yaml.SequenceNode {
		return f.fault(list, "claims takes a list", `begin each with "- says: WHAT IS CLAIMED"`)
	}
	for _, node := range list.Content {
		node = resolve(node)
		if node.Kind != yaml.MappingNode {
			return f.fault(node, "a claim is expected here",
				"give its says, metric, strategy, and about, paper, above or below")
		}
		entries, err := f.claimEntries(node, ClaimKeys)
		if err != nil {
			return err
		}
		at := slices.IndexFunc(entries, func(e claimEntry) bool { return e.key == "readings" })
		if at < 0 {
			err = f.addClaim(node, entries, 0)
		} else {
			err = f.addReadings(entries[at].value, slices.Concat(entries[:at], entries[at+1:]))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *file) claimEntries(mapping *yaml.Node, known []string) (entries []claimEntry, err error) {
	for pair := range slices.Chunk(mapping.Content, 2) {
		key := strings.ToLower(pair[0].Value)
		if !slices.Contains(known, key) {
			return nil, f.fault(pair[0], spec.Unknown("key", key, known).Error(), "")
		}
		entries = append(entries, claimEntry{key: key, at: pair[0], value: resolve(pair[1])})
	}
	return entries, nil
}

// addReadings adds a claim for each reading in the list.
func (f *file) addReadings(list *yaml.Node, shared []claimEntry) error {
	const cure = `write each as "- {name: HOW IT IS READ, …}", with the keys in which it differs`
	if list.Kind != yaml.SequenceNode || len(list.Content) == 0 {
		return f.fault(list, "readings takes a list", cure)
	}
	for _, node := range list.Content {
		node = resolve(node)
		if node.Kind != yaml.MappingNode {
			return f.fault(node, "a reading is expected here", cure)
		}
		own, err := f.claimEntries(node, readingKeys)
		if err != nil {
			return err
		}
		if err := f.addClaim(node, withInherited(own, shared), len(list.Content)); err != nil {
			return err
		}
	}
	return nil
}

// withInherited adds the claim's keys that a reading lacks. Its own figure replaces the claim's, of whatever kind.
func withInherited(own, shared []claimEntry) []claimEntry {
	hasFigure := slices.ContainsFunc(own, claimEntry.isFigure)
	inherited := slices.DeleteFunc(slices.Clone(shared), func(e claimEntry) bool {
		if hasFigure && (e.isFigure() || e.key == "tolerance") {
			return true
		}
		return slices.ContainsFunc(own, func(o claimEntry) bool { return o.key == e.key })
	})
	return append(inherited, own...)
}

func (f *file) addClaim(node *yaml.Node, entries []claimEntry, readings int) error {
	c := Claim{Readings: readings, source: source{rank: fromFile, file: f.path, line: node.Line}}
	figures := 0
	for _, e := range entries {
		if err := c.set(e.key, e.value); err != nil {
			return f.fault(e.at, err.Error(), "")
		}
		if e.isFigure() {
			figures++
		}
	}
	switch {
	case c.Says == "" || c.Metric == "" || c.Strategy == "":
		return f.fault(node, "this claim is incomplete", "give its says, metric and strategy")
	case figures == 0:
		return f.fault(node, "this claim has no figure to be judged by",
			"give about, paper, above, below, rises or falls")
	case (c.Compare == "") != (len(c.Versus) == 0):
		return f.fault(node, "versus and compare go together", "give both, or neither")
	case c.Compare == Crossing && c.After != nil:
		return f.fault(node, "a crossing is of the whole timeline", "remove after")
	case c.Trend != "" && (figures > 1 || c.Average || c.After != nil):
		return f.fault(node, "a trend takes no other figure, and no average or after", "make two claims of it")
	case readings > 0 && c.Reading == "":
		return f.fault(node, "this reading has no name", `add "name: HOW IT IS READ"`)
	case readings > 0 && c.clashesWith(f.claims):
		return f.fault(node, "this reading cannot be told from an earlier one",
			"give each reading its own name, and each claim its own says")
	case c.Tolerance > c.Slack():
		note := f.fault(node, "the tolerance has no effect", "only a single figure takes one, not a range or a bound")
		f.notes = append(f.notes, note.Error())
	}
	f.claims = append(f.claims, c)
	return nil
}

// clashesWith reports whether an earlier reading has this one's name, or is of another claim that says the same.
func (c *Claim) clashesWith(earlier []Claim) bool {
	siblings := 0
	for _, other := range earlier {
		if other.Readings == 0 || other.Says != c.Says {
			continue
		}
		siblings++
		if other.Reading == c.Reading || siblings == other.Readings {
			return true
		}
	}
	return false
}
