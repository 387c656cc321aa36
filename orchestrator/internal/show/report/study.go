package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// trial is the runs of one folder that differ only in their seed.
type trial struct {
	results.Group
	folder string
	series string // its name in a legend
}

func (t *trial) settings() *experiment.Settings { return &t.Runs[0].Config.Settings }

// study is a section of the report: the trials of one named experiment, and what varies among them.
type study struct {
	experiment.Heading
	trials []*trial
	series []string
	// The first of the dimensions is the axis of the plots, and the others make their panels.
	dimensions []*dimension
	claimed    []string // metrics
}

func gatherStudies(sources []Source) (studies []*study) {
	byName := map[string]*study{}
	for _, source := range sources {
		for _, group := range results.GroupBySeed(source.File.Runs) {
			name := group.Runs[0].Experiment
			if byName[name] == nil {
				byName[name] = &study{Heading: experiment.Heading{Name: name}}
				studies = append(studies, byName[name])
			}
			byName[name].trials = append(byName[name].trials, &trial{Group: group, folder: source.Name})
		}
		for _, heading := range source.File.Experiments {
			if s := byName[heading.Name]; s != nil {
				s.Title = cmp.Or(s.Title, heading.Title)
			}
		}
		for _, claim := range source.File.Claims {
			if s := byName[claim.Experiment]; s != nil {
				s.claimed = append(s.claimed, claim.Metric)
			}
		}
	}
	for _, s := range studies {
		s.nameSeries()
		s.findDimensions()
	}
	return studies
}

// nameSeries gives each strategy a line, or one for each of its policies if it ran with several.
func (s *study) nameSeries() {
	policies, several := map[string]string{}, false
	for _, t := range s.trials {
		first := cmp.Or(policies[t.settings().Strategy], t.settings().Policy)
		policies[t.settings().Strategy] = first
		several = several || first != t.settings().Policy
	}
	for _, t := range s.trials {
		t.series = t.Scheme
		namesPolicy := strings.Contains(t.settings().Strategy, "policy=")
		if several && !namesPolicy {
			policy := t.settings().Policy
			t.series = strings.Replace(t.Scheme, " policy="+policy, "", 1) + " with " + output.OneLine(policy)
		}
	}
	s.series = distinct(s.trials, func(t *trial) string { return t.series })
}

// findDimensions looks at the settings themselves, since folders and resumed sweeps differ in more than their lists.
func (s *study) findDimensions() {
	for i := range experiment.Options {
		if o := &experiment.Options[i]; !slices.Contains([]string{"seed", "strategy", "policy"}, o.Name) {
			s.consider(newDimension(o.Name, s.trials, func(t *trial) string { return o.Value(t.settings()) }))
		}
	}
	// These are a dimension only where nothing else tells two trials apart.
	for _, d := range []*dimension{
		newDimension("folder", s.trials, func(t *trial) string { return t.folder }),
		newDimension("inputs", s.trials, func(t *trial) string {
			return strings.TrimSpace(experiment.Label("", "", t.Point[len(t.Runs[0].Point):]))
		}),
	} {
		key := func(t *trial) string { return t.series + "\x00" + place(s.dimensions, t) }
		if len(distinct(s.trials, key)) < len(s.trials) {
			s.consider(d)
		}
	}
	for _, d := range s.dimensions {
		d.readNumbers()
	}
	slices.SortStableFunc(s.dimensions, func(a, b *dimension) int {
		return cmp.Or(cmp.Compare(len(b.numbers), len(a.numbers)), cmp.Compare(len(b.values), len(a.values)))
	})
}

// consider adds a setting as a dimension if it varies. One that varies in step with an earlier one joins that.
func (s *study) consider(d *dimension) {
	if len(d.values) < 2 {
		return
	}
	for _, leader := range s.dimensions {
		pairs := distinct(s.trials, func(t *trial) string { return place([]*dimension{leader, d}, t) })
		follows := len(pairs) == len(leader.values)
		switch {
		case follows && leader.name == "trace" && (d.name == "catalog" || d.name == "requests"): // the trace sets them
			return
		case follows && len(d.values) == len(leader.values):
			leader.join(d, s.trials)
			return
		}
	}
	s.dimensions = append(s.dimensions, d)
}

// place names where a trial lies in some dimensions.
func place(dimensions []*dimension, t *trial) string {
	words := make([]string, len(dimensions))
	for i, d := range dimensions {
		words[i] = d.name + " = " + d.of[t]
	}
	return strings.Join(words, ", ")
}

// panels divides the trials by all dimensions but the axis.
func (s *study) panels() []part {
	return divide(s.trials, func(t *trial) string { return place(s.dimensions[min(1, len(s.dimensions)):], t) })
}

// closeUps picks the points whose runs are looked into: of a numeric axis only the middle.
func (s *study) closeUps() (points []part) {
	for _, panel := range s.panels() {
		all := divide(panel.trials, func(t *trial) string { return place(s.dimensions, t) })
		if len(s.dimensions) > 0 && s.dimensions[0].numbers != nil {
			all = all[(len(all)-1)/2:][:1]
		}
		points = append(points, all...)
	}
	return points
}

// part is trials that have something in common.
type part struct {
	name   string
	trials []*trial
}

func divide(trials []*trial, name func(*trial) string) (parts []part) {
	at := map[string]int{}
	for _, t := range trials {
		key := name(t)
		if _, seen := at[key]; !seen {
			at[key] = len(parts)
			parts = append(parts, part{name: key})
		}
		parts[at[key]].trials = append(parts[at[key]].trials, t)
	}
	return parts
}

// distinct lists the names of items, in the order in which they first appear.
func distinct[T any](items []T, name func(T) string) (names []string) {
	seen := map[string]bool{}
	for _, item := range items {
		if key := name(item); !seen[key] {
			seen[key] = true
			names = append(names, key)
		}
	}
	return names
}
