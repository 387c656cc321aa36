package experiment

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/strategy"
)

// tunedOption is a key of an experiment, and no setting of a run.
var tunedOption = Option{Name: "tuned", Type: Type{Kind: Names}}

// Tuning lists the built-in schemes that have parameters of their own in one experiment, as in
// "prl:halflife=3 mpc:threshold=20". There, a scheme's bare name stands for it with those parameters.
type Tuning string

func parseTuning(a axis) (Tuning, error) {
	var labels []string
	seen := map[string]bool{}
	for _, v := range splitValues(a.values) {
		choice, err := strategy.Parse(v[0])
		if err == nil && seen[choice.Name] {
			err = fmt.Errorf("%s is listed twice; keep one", choice.Name)
		}
		if err != nil {
			return "", a.blame(tunedOption.Name, err)
		}
		seen[choice.Name] = true
		labels = append(labels, choice.Label())
	}
	return Tuning(strings.Join(labels, " ")), nil
}

// Of returns what a value of --strategy stands for.
func (t Tuning) Of(given string) string {
	for label := range strings.FieldsSeq(string(t)) {
		if name, _ := spec.Split(label); strings.EqualFold(name, strings.TrimSpace(given)) {
			return label
		}
	}
	return given
}

// NameOf is the inverse of Of. It reports false for a strategy that is not listed with just these parameters.
func (t Tuning) NameOf(label string) (name string, isTuned bool) {
	name, _ = spec.Split(label)
	for listed := range strings.FieldsSeq(string(t)) {
		if listed == label {
			return name, true
		}
	}
	return name, false
}

// forQuickRun lowers MPC's threshold, which is a count of requests that a quick run might never reach.
// The other schemes wait for times, and Run.Shorten keeps those.
func (t Tuning) forQuickRun() Tuning {
	if t == "" {
		return t
	}
	const lowest = "mpc:threshold=2"
	others := slices.DeleteFunc(strings.Fields(string(t)), func(label string) bool { return label == t.Of("mpc") })
	return Tuning(strings.Join(append(others, lowest), " "))
}
