package experiment

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"github.com/cachenet/cachenet/internal/spec"
)

const maxRepetitions = 10_000

// Heading names an experiment.
type Heading struct {
	Name  string `json:"name"`
	Title string `json:"title,omitempty"`
	// Digest changes with what the file says of the experiment, and with the inputs that it names.
	Digest string `json:"digest,omitempty"`
	Tuned  Tuning `json:"tuned,omitempty"`
}

// Sweep is all that one command runs.
type Sweep struct {
	Title       string
	Out         string
	RankBy      string // the metric, if a ranking was asked for
	Quick       bool
	Parts       []Heading // all the experiments that the file names
	Experiments []Heading // those of them that are run
	Claims      []Claim   // on those
	Runs        []Run
	Notes       []string // about the file

	allClaims  []Claim
	rankSource source
}

func normalMetric(name string) string { return strings.ReplaceAll(normalKey(name), "-", "_") }

// RankByError says that err is about RankBy, and where the user gave that.
func (s *Sweep) RankByError(err error) error { return s.rankSource.blame("rank-by", err) }

// Covering returns the experiments that are run or also wanted, and the claims on them.
func (s *Sweep) Covering(also func(name string) bool) ([]Heading, []Claim) {
	unwanted := func(h Heading) bool { return !slices.Contains(s.Experiments, h) && !also(h.Name) }
	parts := slices.DeleteFunc(slices.Clone(s.Parts), unwanted)
	return parts, slices.DeleteFunc(slices.Clone(s.allClaims), func(c Claim) bool {
		return c.Experiment != "" && !slices.ContainsFunc(parts, func(h Heading) bool { return h.Name == c.Experiment })
	})
}

// Single returns the first run, if the others are only its repetitions. Why says what needs that.
func (s *Sweep) Single(why string) (Run, error) {
	first := s.Runs[0]
	if slices.ContainsFunc(s.Runs, func(r Run) bool { return r.Label() != first.Label() }) {
		return first, fmt.Errorf("these settings make %d runs, from %q to %q, and %s; choose one with --only, and a flag for each setting that varies",
			len(s.Runs), first.Label(), s.Runs[len(s.Runs)-1].Label(), why)
	}
	return first, nil
}

// Request says what to load.
type Request struct {
	File  string         // may be empty
	Flags *pflag.FlagSet // as AddFlags made them
	Only  []string       // the experiments of the file to run; all if empty
	Quick bool
	// IgnoreEnvironment is for runs that must be the same for every user.
	IgnoreEnvironment bool
}

// Load works out the runs. Flags override the environment, which overrides the file.
func Load(request Request) (*Sweep, error) {
	f := &file{}
	if request.File != "" {
		var err error
		if f, err = readFile(request.File); err != nil {
			return nil, err
		}
	}
	return f.sweep(request)
}

func (f *file) sweep(request Request) (*Sweep, error) {
	if request.Quick {
		for i := range f.experiments {
			f.experiments[i].Tuned = f.experiments[i].Tuned.forQuickRun()
		}
	}
	sections, err := f.choose(request.Only)
	if err != nil {
		return nil, err
	}
	sweep := &Sweep{Title: f.Title, Quick: request.Quick, Parts: f.headings(), Notes: f.notes, allClaims: f.claims}
	for _, s := range sections {
		axes, err := layer(request, f.axes, s.axes)
		if err != nil {
			return nil, err
		}
		if out, given := axes["out"]; given {
			sweep.Out = out.values[0][0]
		}
		if metric, given := axes["rank-by"]; given {
			sweep.RankBy, sweep.rankSource = normalMetric(metric.values[0][0]), metric.source
		}
		notes, err := enterStrategies(axes, s.Tuned)
		if err != nil {
			return nil, err
		}
		for _, note := range notes {
			if !slices.Contains(sweep.Notes, note) {
				sweep.Notes = append(sweep.Notes, note)
			}
		}
		if sweep.Runs, err = expand(sweep.Runs, s.Heading, axes, request.Quick); err != nil {
			return nil, err
		}
	}
	chosen := func(name string) bool { return len(request.Only) == 0 || slices.Contains(request.Only, name) }
	sweep.Experiments, sweep.Claims = sweep.Covering(chosen)
	return sweep, f.checkClaims()
}

func (f *file) choose(only []string) ([]section, error) {
	names := f.experimentNames()
	switch {
	case len(names) == 0 && len(only) > 0:
		return nil, errors.New("--only picks from the experiments of a file, and none are named; remove it")
	case len(names) == 0:
		return []section{{}}, nil
	}
	for _, name := range only {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("--only: %w", spec.Unknown("experiment", name, names))
		}
	}
	unwanted := func(s section) bool { return len(only) > 0 && !slices.Contains(only, s.Name) }
	return slices.DeleteFunc(slices.Clone(f.experiments), unwanted), nil
}

// layer finds, for each setting that was given, the values from its strongest source.
func layer(request Request, inFile ...map[string]axis) (map[string]axis, error) {
	v := viper.New()
	v.SetEnvPrefix(environmentPrefix)
	v.SetEnvKeyReplacer(strings.NewReplacer("-", "_"))
	if !request.IgnoreEnvironment {
		v.AutomaticEnv()
	}
	for _, axes := range inFile {
		for key, a := range axes {
			v.SetDefault(key, a)
		}
	}
	axes := map[string]axis{}
	keys := slices.Concat(optionNames(), scriptKeys, []string{"repetitions", "out", "rank-by", rivalsOption.Name})
	for _, key := range keys {
		if flag := request.Flags.Lookup(key); flag != nil && flag.Changed {
			a, err := flagAxis(flag)
			if err != nil {
				return nil, a.blame(key, err)
			}
			v.Set(key, a)
		}
		switch found := v.Get(key).(type) {
		case axis:
			axes[key] = found
		case string:
			values, err := typedValues(FindOption(key), found)
			axes[key] = axis{values: values, source: source{rank: fromEnvironment}}
			if err != nil {
				return nil, axes[key].blame(key, err)
			}
		}
	}
	return axes, settleAlternatives(axes)
}

func settleAlternatives(axes map[string]axis) error {
	maps.DeleteFunc(axes, func(_ string, a axis) bool {
		return len(a.values) == 1 && a.values[0].String() == "" && a.rank < fromFlag
	})
	for _, o := range Options {
		if o.replaces == "" {
			continue
		}
		a, b := axes[o.replaces], axes[o.Name]
		switch {
		case a.rank > b.rank:
			delete(axes, o.Name)
		case a.rank < b.rank:
			delete(axes, o.replaces)
		case a.rank > fromDefault && o.Affects == CacheSizes: // two roles or rates can be combined, but not two sizes
			return b.blame(o.Name, fmt.Errorf("%s is given too; keep one of them", o.replaces))
		}
	}
	return nil
}
