package playground

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
)

// Setting is one flag. With no Value it counts as not given.
type Setting struct{ Name, Value string }

// Setup is settings from three sources, each of which overrides those before it.
type Setup struct {
	Fields []Setting
	Flags  string // as they are typed in a shell
	Fixed  []Setting
}

// load returns the runs that the setup describes, and the command line that gives the same to a subcommand.
func (s Setup) load(subcommand ...string) (runs []experiment.Run, command string, err error) {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	experiment.AddFlags(flags)
	flags.String("repetitions", "", "")
	typed, err := parseFlags(flags, s.Flags)
	if err != nil {
		return nil, "", err
	}
	words := append([]string{"cachenet"}, subcommand...)
	for _, setting := range overlay(s.Fields, typed, s.Fixed, []Setting{{"runtime", "sim"}}) {
		if err := flags.Set(setting.Name, setting.Value); err != nil {
			return nil, "", err
		}
		words = append(words, "--"+setting.Name, setting.Value)
	}
	sweep, err := experiment.Load(experiment.Request{Flags: flags, IgnoreEnvironment: true})
	if err != nil {
		return nil, "", err
	}
	return sweep.Runs, shellquote.Join(words...), nil
}

// parseFlags returns the flags in text, without setting any of them.
func parseFlags(flags *pflag.FlagSet, text string) (settings []Setting, err error) {
	words, err := shellquote.Split(text)
	if err != nil {
		return nil, fmt.Errorf("in the flags: %w", err)
	}
	err = flags.ParseAll(words, func(flag *pflag.Flag, value string) error {
		settings = append(settings, Setting{flag.Name, value})
		return nil
	})
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var known []string
		flags.VisitAll(func(flag *pflag.Flag) { known = append(known, flag.Name) })
		return nil, spec.Unknown("flag", unknown.GetSpecifiedName(), known)
	}
	if errors.Is(err, pflag.ErrHelp) {
		return nil, errors.New("the flags are those of `cachenet run`, which docs/experiments.md lists")
	}
	if err == nil && flags.NArg() > 0 {
		err = fmt.Errorf("%q is no flag; give only flags and their values, as in --timeout 3s", flags.Arg(0))
	}
	return settings, err
}

// overlay keeps, of each setting, the values of the last layer that gives any.
func overlay(layers ...[]Setting) (all []Setting) {
	for _, layer := range layers {
		layer = slices.DeleteFunc(slices.Clone(layer), func(s Setting) bool { return strings.TrimSpace(s.Value) == "" })
		for _, setting := range layer {
			all = slices.DeleteFunc(all, func(s Setting) bool { return s.Name == setting.Name })
		}
		all = append(all, layer...)
	}
	return all
}
