package claims

import (
	"fmt"
	"strings"
)

// The outcomes of a claim that has several readings.
const (
	EveryReading Outcome = "holds under every reading"
	SomeReadings Outcome = "holds under some readings"
	Undecided    Outcome = "undecided" // none is reproduced, but one at least is not refuted either
	NoReading    Outcome = "holds under no reading"
)

// outcomes has them in the order in which they are counted.
var outcomes = []Outcome{
	EveryReading, Reproduced, SomeReadings, Partly, Undecided, Inconclusive, NoReading, NotReproduced,
	NotTestable, NotMeasured,
}

// Overall is a claim with the verdicts on all its readings.
type Overall struct {
	Says     string
	Outcome  Outcome
	Verdicts []Verdict
}

// ByClaim gathers the readings of each claim.
func ByClaim(verdicts []Verdict) []Overall {
	var all []Overall
	for i, v := range verdicts {
		sameClaim := i > 0 && v.Readings > 0 && verdicts[i-1].Readings > 0 && verdicts[i-1].Says == v.Says
		if !sameClaim {
			all = append(all, Overall{Says: v.Says})
		}
		last := &all[len(all)-1]
		last.Verdicts = append(last.Verdicts, v)
	}
	for i := range all {
		all[i].Outcome = all[i].outcome()
	}
	return all
}

// HasReadings reports whether the claim's source can be read in more than one way.
func (o Overall) HasReadings() bool { return o.Verdicts[0].Readings > 1 }

// counts says how many readings have each outcome. Those that --only left out were not measured.
func (o Overall) counts() map[Outcome]int {
	counts := map[Outcome]int{NotMeasured: max(0, o.Verdicts[0].Readings-len(o.Verdicts))}
	for _, v := range o.Verdicts {
		counts[v.Outcome]++
	}
	return counts
}

func (o Overall) outcome() Outcome {
	if !o.HasReadings() {
		return o.Verdicts[0].Outcome
	}
	counts := o.counts()
	readings := o.Verdicts[0].Readings
	switch {
	case counts[Reproduced] == readings:
		return EveryReading
	case counts[Reproduced] > 0:
		return SomeReadings
	case counts[Partly]+counts[NotReproduced] == readings:
		return NoReading
	case counts[NotTestable] == readings:
		return NotTestable
	case counts[NotMeasured] == readings:
		return NotMeasured
	}
	return Undecided
}

// Summary is the outcome, with a count of the verdicts that it follows from.
func (o Overall) Summary() string {
	switch {
	case !o.HasReadings():
		return o.Verdicts[0].Summary()
	case o.Outcome == NotTestable || o.Outcome == NotMeasured:
		return string(o.Outcome)
	}
	return fmt.Sprintf("%s (%s)", o.Outcome, listCounts(o.counts(), "%[2]d %[1]s", ", "))
}

// Tally says how many claims have each outcome.
func Tally(all []Overall) string {
	counts := map[Outcome]int{}
	for _, o := range all {
		counts[o.Outcome]++
	}
	return listCounts(counts, "%s: %d", "; ")
}

// listCounts gives the format each outcome that occurs, and its count.
func listCounts(counts map[Outcome]int, format, separator string) string {
	var parts []string
	for _, outcome := range outcomes {
		if counts[outcome] > 0 {
			parts = append(parts, fmt.Sprintf(format, outcome, counts[outcome]))
		}
	}
	return strings.Join(parts, separator)
}
