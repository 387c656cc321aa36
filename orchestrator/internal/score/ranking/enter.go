package ranking

import (
	"cmp"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// enter sorts the whole runs of a file into scenarios and schemes.
func (t *Table) enter(file *results.File) {
	isPartial := func(r *results.Run) bool { return r.Partial }
	groups := results.GroupBySeed(slices.DeleteFunc(slices.Clone(file.Runs), isPartial))
	scenarios := map[string]int{}
	for _, g := range groups {
		if _, seen := scenarios[g.Setting()]; !seen {
			scenarios[g.Setting()] = len(t.Scenarios)
			t.Scenarios = append(t.Scenarios, Scenario{Name: cmp.Or(g.Setting(), "all")})
		}
	}
	schemes := map[string]*Scheme{}
	scheme := func(strategy string, point []experiment.Swept) *Scheme {
		name := withPolicy(strategy, point)
		if schemes[name] == nil {
			schemes[name] = &Scheme{Name: name, Entries: make([]*Entry, len(t.Scenarios))}
			t.Schemes = append(t.Schemes, schemes[name])
		}
		return schemes[name]
	}
	tunings := newTunings(file.Experiments, groups)
	for _, g := range groups {
		for _, name := range tunings.rowsOf(g.Runs[0].Experiment, g.Scheme) {
			scheme(name, g.Point).Entries[scenarios[g.Setting()]] = &Entry{Group: g, Value: g.Estimate(t.Metric)}
		}
	}
	for _, run := range file.Runs {
		if !run.Faulty {
			continue
		}
		for _, name := range tunings.rowsOf(run.Experiment, run.Config.Strategy) {
			s := scheme(name, run.Point)
			s.Error = cmp.Or(s.Error, run.Error)
		}
	}
}

// withPolicy adds the policy to a strategy's name, if the sweep varies it.
func withPolicy(strategy string, point []experiment.Swept) string {
	isOther := func(s experiment.Swept) bool { return s.Setting != "policy" }
	return experiment.Label("", strategy, slices.DeleteFunc(slices.Clone(point), isOther))
}

// tunings lets a scheme whose parameters differ between experiments have one row, under its bare name.
type tunings struct {
	byExperiment map[string]experiment.Tuning
	// explicit holds the strategies that ran where they are not the tuned ones, so the user asked for just those.
	explicit map[string]bool
}

func newTunings(headings []experiment.Heading, groups []results.Group) tunings {
	t := tunings{map[string]experiment.Tuning{}, map[string]bool{}}
	for _, h := range headings {
		t.byExperiment[h.Name] = h.Tuned
	}
	for _, g := range groups {
		if _, isTuned := t.byExperiment[g.Runs[0].Experiment].NameOf(g.Scheme); !isTuned {
			t.explicit[g.Scheme] = true
		}
	}
	return t
}

// rowsOf names the rows in which a strategy's runs in an experiment count.
func (t tunings) rowsOf(experimentName, strategy string) []string {
	tuning := t.byExperiment[experimentName]
	name, isTuned := tuning.NameOf(strategy)
	switch {
	case isTuned && name != strategy && t.explicit[strategy]:
		return []string{name, strategy}
	case isTuned:
		return []string{name}
	case tuning.Of(strategy) != strategy: // its parameters were given, and are the defaults
		return []string{strategy + " (untuned)"}
	}
	return []string{strategy}
}
