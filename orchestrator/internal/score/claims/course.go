package claims

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// course is a quantity along one setting, from the setting's lowest value to its highest.
type course struct {
	setting string
	steps   []*series
}

// coursesAlong joins the series that differ only in the setting. It leaves out those that it cannot put in order.
func coursesAlong(setting string, all []*series) []course {
	var courses []course
	at := map[string]int{}
	for _, s := range all {
		others := experiment.Label("", s.schemes, without(s.point, setting))
		if _, seen := at[others]; !seen {
			at[others] = len(courses)
			courses = append(courses, course{setting: setting})
		}
		c := &courses[at[others]]
		c.steps = append(c.steps, s)
	}
	var ordered []course
	for _, c := range courses {
		if !c.hasOrder() {
			continue
		}
		slices.SortStableFunc(c.steps, func(a, b *series) int {
			return slices.Compare(a.magnitude(setting).numbers, b.magnitude(setting).numbers)
		})
		ordered = append(ordered, c)
	}
	return ordered
}

// onlyCourse returns the course on which all the series lie, or an empty one.
func onlyCourse(all []*series) course {
	if len(all) == 0 {
		return course{}
	}
	for _, swept := range all[0].point {
		courses := coursesAlong(swept.Setting, all)
		if len(courses) == 1 && len(courses[0].steps) == len(all) {
			return courses[0]
		}
	}
	return course{}
}

func (c course) hasOrder() bool {
	form := c.steps[0].magnitude(c.setting).form
	return len(c.steps) > 1 && !slices.ContainsFunc(c.steps, func(s *series) bool {
		return s.magnitude(c.setting).form != form
	})
}

// change is the last step less the first, seed by seed.
func (c course) change() *series {
	first, last := c.steps[0], c.steps[len(c.steps)-1]
	change := &series{
		schemes: first.schemes,
		point:   without(first.point, c.setting),
		bySeed:  map[int64][]float64{},
		runs:    slices.Concat(first.runs, last.runs),
	}
	for seed, from := range first.bySeed {
		if to, paired := last.bySeed[seed]; paired {
			change.bySeed[seed] = []float64{to[0] - from[0]}
		}
	}
	return change
}

func without(point []experiment.Swept, setting string) []experiment.Swept {
	return slices.DeleteFunc(slices.Clone(point), func(s experiment.Swept) bool { return s.Setting == setting })
}

func (s *series) valueOf(setting string) string {
	for _, swept := range s.point {
		if swept.Setting == setting {
			return swept.Value
		}
	}
	return ""
}

// magnitude orders the values of a setting. Only those of one form compare: kary:depth=3 and kary:depth=10 do.
type magnitude struct {
	form    string // the value without its numbers
	numbers []float64
}

var number = regexp.MustCompile(`\d+(\.\d+)?(e[-+]\d+)?`)

func (s *series) magnitude(setting string) magnitude {
	if amount, known := amountOf(setting, s.runs[0]); known {
		return magnitude{numbers: []float64{amount}}
	}
	value := s.valueOf(setting)
	m := magnitude{form: number.ReplaceAllString(value, "N")}
	for _, digits := range number.FindAllString(value, -1) {
		x, _ := strconv.ParseFloat(digits, 64) // too many digits give infinity, which sorts rightly
		m.numbers = append(m.numbers, x)
	}
	return m
}

// amountOf is for the settings that may be written in several units, as 500ms and 1s, or 20 items and 10%.
func amountOf(setting string, run *results.Run) (amount float64, known bool) {
	option := experiment.FindOption(setting)
	switch {
	case option == nil:
		return 0, false
	case option.Numeric != nil:
		return option.Numeric.Of(&run.Config.Settings)
	case option.Kind == experiment.Size && option.Affects == experiment.CacheSizes:
		for i := range run.Nodes {
			amount += float64(run.Nodes[i].Capacity)
		}
		return amount, len(run.Nodes) > 0
	}
	return 0, false
}
