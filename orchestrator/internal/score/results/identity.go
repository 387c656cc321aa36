package results

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
)

// NewRun returns a run that has its id, and has measured nothing yet.
// changedBy names the corrections that can change its figures.
func NewRun(experimentName string, point []experiment.Swept, config Config, changedBy []string) *Run {
	run := &Run{Experiment: experimentName, Point: point, Config: config}
	run.ID = run.identify(changedBy)
	return run
}

// identify hashes the settings that are not at their defaults, so that a later release's new
// settings do not make the runs of a saved sweep look new.
func (r *Run) identify(corrections []string) string {
	identity := []string{r.Experiment, r.Config.TopoSHA256, r.Config.TraceSHA256}
	for i := range experiment.Options {
		if o := &experiment.Options[i]; o.Value(&r.Config.Settings) != o.Default {
			identity = append(identity, o.Name, o.Value(&r.Config.Settings))
		}
	}
	if r.Config.Quick {
		identity = append(identity, "quick")
	}
	if c := &r.Config; c.StrategySHA256+c.PolicySHA256 != "" {
		identity = append(identity, "scripts", c.StrategySHA256, c.PolicySHA256)
	}
	if r.Config.PlacementSHA256 != "" {
		identity = append(identity, "placed", r.Config.PlacementSHA256)
	}
	if r.Config.TraceFormatSHA256 != "" {
		identity = append(identity, "described", r.Config.TraceFormatSHA256)
	}
	if len(corrections) > 0 {
		identity = append(append(identity, "corrected"), corrections...)
	}
	text, _ := json.Marshal(identity) // strings always encode
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:8])
}

// pointTraits lists the settings and input hashes that identify a run, but for its seed and its scheme.
func (r *Run) pointTraits() []experiment.Swept {
	c := &r.Config
	traits := make([]experiment.Swept, 0, len(experiment.Options))
	for i := range experiment.Options {
		if o := &experiment.Options[i]; o.Name != "seed" && o.Name != "strategy" && o.Name != "policy" {
			traits = append(traits, trait(o.Name, o.Value(&c.Settings)))
		}
	}
	return append(traits,
		hashTrait("topo", c.TopoSHA256),
		hashTrait("trace", c.TraceSHA256),
		hashTrait("trace-format", c.TraceFormatSHA256),
		hashTrait("placement", c.PlacementSHA256),
		trait("quick", strconv.FormatBool(c.Quick)),
		correctionsTrait(c.Corrections),
	)
}

// schemeTraits tell apart the schemes that go by one name, as those of two releases may.
func (r *Run) schemeTraits() []experiment.Swept {
	c := &r.Config
	return []experiment.Swept{
		trait("policy", c.Policy),
		trait("as", c.Resolved.Strategy),
		hashTrait("strategy", c.StrategySHA256),
		hashTrait("policy", c.PolicySHA256),
		correctionsTrait(c.SchemeCorrections),
	}
}

func correctionsTrait(names []string) experiment.Swept {
	return trait("corrections", cmp.Or(strings.Join(names, "+"), "none"))
}

func trait(name, value string) experiment.Swept { return experiment.Swept{Setting: name, Value: value} }

func hashTrait(input, sum string) experiment.Swept {
	const digits = 12
	return trait(input+"-sha256", sum[:min(len(sum), digits)])
}

func join(traits []experiment.Swept) string {
	var text strings.Builder
	for _, t := range traits {
		text.WriteString(t.Value + "\x00")
	}
	return text.String()
}

// differences returns, for each list of traits, those in which the lists of its kind do not all agree.
func differences(kinds []string, traits [][]experiment.Swept) [][]experiment.Swept {
	first, varies := map[string]int{}, map[string][]int{}
	for i, kind := range kinds {
		if _, seen := first[kind]; !seen {
			first[kind] = i
		}
		for at, t := range traits[i] {
			if t != traits[first[kind]][at] && !slices.Contains(varies[kind], at) {
				varies[kind] = append(varies[kind], at)
			}
		}
	}
	found := make([][]experiment.Swept, len(kinds))
	for i, kind := range kinds {
		for _, at := range varies[kind] {
			found[i] = append(found[i], traits[i][at])
		}
	}
	return found
}

// Contrast names at most limit groups of old runs, each with what sets it apart from the nearest of the current ones.
func Contrast(old, current []*Run, limit int) string {
	groups := GroupBySeed(old)
	var names []string
	for _, g := range groups[:min(len(groups), limit)] {
		run := g.Runs[0]
		own := slices.Concat(run.pointTraits(), run.schemeTraits())
		var fewest []experiment.Swept
		found := false
		for _, other := range current {
			if other.Experiment != run.Experiment || other.Config.Strategy != run.Config.Strategy {
				continue
			}
			others := slices.Concat(other.pointTraits(), other.schemeTraits())
			apart := differences([]string{"", ""}, [][]experiment.Swept{own, others})[0]
			if !found || len(apart) < len(fewest) {
				fewest, found = apart, true
			}
		}
		if found && len(fewest) == 0 {
			seeds := strconv.FormatInt(run.Config.Seed, 10) + strings.Repeat("…", min(1, len(g.Runs)-1))
			fewest = []experiment.Swept{trait("seed", seeds)}
		}
		fewest = slices.DeleteFunc(fewest, func(t experiment.Swept) bool { return slices.Contains(run.Point, t) })
		names = append(names, experiment.Label(run.Experiment, run.Config.Strategy, slices.Concat(run.Point, fewest)))
	}
	if len(groups) > limit {
		names = append(names, "and "+strconv.Itoa(len(groups)-limit)+" more")
	}
	return strings.Join(names, "; ")
}
