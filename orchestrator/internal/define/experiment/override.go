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
		o := FindOption(given.Setting)
		if o == nil || len(given.Value) == 0 {
			return r, spec.Unknown("setting", given.Setting, optionNames())
		}
		if other := o.alternative(); other != nil {
			_ = other.parseInto(&r.Settings, value{other.Default}) // a default is valid
		}
	}
	for _, given := range overrides {
		o := FindOption(given.Setting)
		r.sources[o.Name] = source{rank: fromFlag}
		switch o.Name {
		case "strategy":
			r.StrategyScript = ""
		case "policy":
			r.PolicyScript = ""
		}
		if err := r.assign(o, given.Value); err != nil {
			return r, r.SettingError(o.Name, err)
		}
	}
	return r, nil
}

// ForgetScheme resets the choice of caching scheme, and keeps the network and the workload.
func (r *Run) ForgetScheme() {
	for i := range Options {
		if o := &Options[i]; o.Affects == Scheme {
			_ = o.parseInto(&r.Settings, value{o.Default}) // a default is valid
		}
	}
	r.Strategy = "none"
	r.StrategyScript, r.PolicyScript = "", ""
	ofScheme := func(s Swept) bool { return FindOption(s.Setting).Affects == Scheme }
	r.Point = slices.DeleteFunc(slices.Clone(r.Point), ofScheme)
}
