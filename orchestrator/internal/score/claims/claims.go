// Package claims judges the claims of an experiment file by what its runs measured.
package claims

import (
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// Finding says where the 95% interval of a case lies.
type Finding string

// The findings.
const (
	Holds Finding = "holds" // within the claim
	Fails Finding = "fails" // outside it
	Open  Finding = "open"  // across its edge; or there is one seed, and so no interval
)

// Outcome is a verdict in a word.
type Outcome string

// The outcomes.
const (
	Reproduced    Outcome = "reproduced"     // every case holds
	Partly        Outcome = "partly"         // some hold and some fail
	Inconclusive  Outcome = "inconclusive"   // none fails, but some are open
	NotReproduced Outcome = "not reproduced" // some fail, and none holds
	NotTestable   Outcome = "not testable"
	NotMeasured   Outcome = "not measured"
)

// Case is the claim's quantity at one point of the sweep, against one other strategy, over the seeds.
type Case struct {
	Label string
	results.Estimate
	Finding Finding

	// The case of a trend is a change. Its course is the quantity at each value of the setting.
	course course
}

// Verdict is a claim, or one reading of it, with what was measured of it.
type Verdict struct {
	experiment.Claim
	Cases   []Case
	Outcome Outcome

	runs   []*results.Run // that it was judged by
	course course         // its cases in order, if they differ in one number alone
}

// Check refuses claims on a metric or strategy that does not exist.
func Check(claims []experiment.Claim) error {
	for _, c := range claims {
		if _, err := metric.Find(c.Metric); err != nil {
			return c.SettingError(err)
		}
		for _, name := range append([]string{c.Strategy}, c.Versus...) {
			if _, err := scenario.StrategyLabel(name); err != nil {
				return c.SettingError(err)
			}
		}
	}
	return nil
}

// Judge gives the verdict on each claim of a results file.
func Judge(file *results.File) []Verdict {
	if len(file.Claims) == 0 {
		return nil
	}
	whole := slices.DeleteFunc(slices.Clone(file.Runs), func(r *results.Run) bool { return r.Partial })
	groups := results.GroupBySeed(whole)
	verdicts := make([]Verdict, len(file.Claims))
	for i, claim := range file.Claims {
		verdicts[i] = judge(claim, groups)
	}
	return verdicts
}

func judge(claim experiment.Claim, groups []results.Group) Verdict {
	v := Verdict{Claim: claim}
	all := measure(&claim, groups)
	if claim.Trend == "" {
		for _, s := range all {
			v.addCase(s, course{})
		}
		v.course = onlyCourse(all)
	} else {
		for _, c := range coursesAlong(claim.Trend, all) {
			v.addCase(c.change(), c)
		}
	}
	v.Outcome = v.outcome()
	return v
}

func (v *Verdict) addCase(s *series, c course) {
	estimate := s.estimate()
	v.Cases = append(v.Cases, Case{Label: s.label(), Estimate: estimate, Finding: v.find(estimate), course: c})
	v.runs = append(v.runs, s.runs...)
}

func (v *Verdict) count(finding Finding) (n int) {
	for _, c := range v.Cases {
		if c.Finding == finding {
			n++
		}
	}
	return n
}

func (v *Verdict) outcome() Outcome {
	held := v.count(Holds)
	switch {
	case len(v.Cases) == 0:
		return NotMeasured
	case v.Untestable != "":
		return NotTestable
	case held == len(v.Cases):
		return Reproduced
	case v.count(Fails) == 0:
		return Inconclusive
	case held > 0:
		return Partly
	}
	return NotReproduced
}

func (v *Verdict) find(e results.Estimate) Finding {
	low, high := e.Mean-e.Margin, e.Mean+e.Margin
	switch {
	case e.Runs < 2:
		return Open
	case v.notUnder(low) && v.notOver(high):
		return Holds
	case v.notUnder(high) && v.notOver(low):
		return Open
	}
	return Fails
}

const rounding = 1e-12

// notUnder reports whether x is high enough. No tolerance makes room for the opposite sign.
func (v *Verdict) notUnder(x float64) bool {
	reachesMin := v.Min == nil || x >= *v.Min-v.Slack()-rounding && (*v.Min <= 0 || x > 0)
	return reachesMin && (v.Above == nil || x > *v.Above)
}

func (v *Verdict) notOver(x float64) bool {
	withinMax := v.Max == nil || x <= *v.Max+v.Slack()+rounding && (*v.Max >= 0 || x < 0)
	return withinMax && (v.Below == nil || x < *v.Below)
}
