package experiment

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/cachenet/cachenet/internal/spec"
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
// Where its source can be read in several ways, there is a Claim for each reading, and all say the same.
type Claim struct {
	Says string `json:"says"`
	// Reading names this reading. Readings is how many the file has, since --only may leave some out.
	Reading    string `json:"reading,omitempty"`
	Readings   int    `json:"readings,omitempty"`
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
	// Trend names a swept setting. What is judged is then the change from its lowest value to its highest.
	Trend string `json:"trend,omitempty"`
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

// Covers reports whether the claim is about runs at this point and with these settings, whatever their strategy.
func (c *Claim) Covers(experiment string, point []Swept, s *Settings) bool {
	isWanted := func(value Swept) bool { return slices.Contains(c.Where, value) }
	for _, wanted := range c.Where {
		option := FindOption(wanted.Setting)
		if option == nil {
			return false
		}
		has := option.Value(s)
		// A file is the same wherever the user keeps it.
		values := []Swept{{option.Name, has}, {option.Name, filepath.Base(has)}}
		// The point still has a number of requests that --quick has cut in the settings.
		for _, swept := range point {
			if swept.Setting == option.Name {
				values = append(values, swept)
			}
		}
		if !slices.ContainsFunc(values, isWanted) {
			return false
		}
	}
	return experiment == c.Experiment
}

// checkClaims refuses a claim on an experiment that the file lacks.
func (f *file) checkClaims() error {
	names := f.experimentNames()
	for _, c := range f.claims {
		switch {
		case len(names) == 0 && c.Experiment != "":
			return c.SettingError(fmt.Errorf("the file has no experiments; remove %q", "experiment: "+c.Experiment))
		case len(names) > 0 && !slices.Contains(names, c.Experiment):
			return c.SettingError(spec.Unknown("experiment", c.Experiment, names))
		}
	}
	return nil
}
