package experiment

import (
	"errors"
	"maps"
	"slices"

	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/internal/spec"
)

// Override is what a flag gave for one setting.
type Override struct {
	Setting string
	Value   []string
}

// Overrides returns the settings that were given as flags, none of which may be a sweep.
func Overrides(flags *pflag.FlagSet) (all []Override, err error) {
	for _, name := range optionNames() {
		if flag := flags.Lookup(name); flag != nil && flag.Changed {
			a, err := flagAxis(flag)
			if len(a.values) > 1 {
				err = errors.New("give it once; only `cachenet run` sweeps")
			}
			if err != nil {
				return nil, a.blame(name, err)
			}
			all = append(all, Override{name, a.values[0]})
		}
	}
	return all, nil
}

// With returns r with some settings replaced. Their alternatives go back to the defaults.
func (r Run) With(overrides []Override) (Run, error) {
	r.sources = maps.Clone(r.sources)
	for _, given := range overrides {
		for _, pair := range alternatives {
			if at := slices.Index(pair[:], given.Setting); at >= 0 {
				other := findOption(pair[1-at])
				_ = other.set(&r.Settings, value{other.Default}) // a default is valid
			}
		}
	}
	for _, given := range overrides {
		o := findOption(given.Setting)
		if o == nil || len(given.Value) == 0 {
			return r, spec.Unknown("setting", given.Setting, optionNames())
		}
		switch r.sources[o.Name] = (source{rank: fromFlag}); o.Name {
		case "strategy":
			r.StrategyScript = ""
		case "policy":
			r.PolicyScript = ""
		}
		if err := r.assign(o, given.Value); err != nil {
			return r, r.Blame(o.Name, err)
		}
	}
	return r, nil
}

// ForgetScheme leaves a run its network and workload alone.
func (r *Run) ForgetScheme() {
	r.Strategy, r.Policy, r.StrategyScript, r.PolicyScript, r.Placement = "none", "", "", "", ""
	r.Point = slices.DeleteFunc(slices.Clone(r.Point), func(s Swept) bool { return s.Setting == "policy" || s.Setting == "placement" })
}
