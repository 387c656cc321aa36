package experiment

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// Kind says what an option's value looks like.
type Kind string

// The kinds of option.
const (
	Text   Kind = "text"
	Whole  Kind = "N"
	Number Kind = "X"
	// Names is text in which commas separate the values of a sweep.
	Names Kind = "names"
	// Set is a value that is itself a list.
	Set Kind = "list"
)

// Option is one setting: a flag, a key of experiment files and an environment variable.
type Option struct {
	Name, Default, Help string
	Kind                Kind
	Choices             []string
	Min, Max            float64

	set func(*Settings, value) error
	get func(*Settings) value
}

// value is one value of a setting as the user wrote it. Only that of a Set has other than one item.
type value []string

func (v value) String() string { return strings.Join(v, ",") }

// Value returns the option's value in s, as a user would type it.
func (o *Option) Value(s *Settings) string { return o.get(s).String() }

func optionNames() (names []string) {
	for _, o := range Options {
		names = append(names, o.Name)
	}
	return names
}

func findOption(name string) *Option {
	if at := slices.IndexFunc(Options, func(o Option) bool { return o.Name == name }); at >= 0 {
		return &Options[at]
	}
	return nil
}

func text(name, preset string, field func(*Settings) *string, help string) Option {
	return Option{
		Name: name, Default: preset, Help: help, Kind: Text,
		get: func(s *Settings) value { return value{*field(s)} },
		set: func(s *Settings, v value) error {
			if *field(s) = strings.TrimSpace(v[0]); *field(s) == "" {
				*field(s) = preset
			}
			return nil
		},
	}
}

func names(name, preset string, field func(*Settings) *string, help string) Option {
	o := text(name, preset, field, help)
	o.Kind = Names
	return o
}

// spelled stores a text in its plain form, so that two spellings of a value make one run. The plain form of the
// preset is empty, as it is in results that were saved without the setting.
func spelled(name, preset string, field func(*Settings) *string, plain func(string) (string, error), choices []string, help string) Option {
	o := Option{
		Name: name, Default: preset, Help: help, Kind: Text, Choices: choices,
		get: func(s *Settings) value { return value{cmp.Or(*field(s), preset)} },
		set: func(s *Settings, v value) (err error) {
			*field(s), err = plain(v[0])
			return err
		},
	}
	if choices != nil {
		o.Kind, o.Help = Names, help+": "+strings.Join(choices, ", ")
	}
	return o
}

// choice takes the first of its choices by default.
func choice(name string, field func(*Settings) *string, choices []string, help string) Option {
	o := names(name, choices[0], field, help+": "+strings.Join(choices, ", "))
	o.Choices = choices
	o.set = func(s *Settings, v value) error {
		if *field(s) = strings.ToLower(strings.TrimSpace(v[0])); !slices.Contains(choices, *field(s)) {
			return spec.Unknown("value", v[0], choices)
		}
		return nil
	}
	return o
}

func set(name string, field func(*Settings) *[]string, help string) Option {
	return Option{
		Name: name, Help: help, Kind: Set,
		get: func(s *Settings) value { return *field(s) },
		set: func(s *Settings, v value) error {
			*field(s) = slices.DeleteFunc(append([]string{}, v...), func(item string) bool { return strings.TrimSpace(item) == "" })
			return nil
		},
	}
}

func number(name, preset string, field func(*Settings) *float64, least, most float64, help string) Option {
	return Option{
		Name: name, Default: preset, Help: help, Kind: Number, Min: least, Max: most,
		get: func(s *Settings) value { return value{plain(*field(s))} },
		set: func(s *Settings, v value) (err error) {
			*field(s), err = parseNumber(v[0], least, most)
			return err
		},
	}
}

func whole(name, preset string, field func(*Settings) *int64, least, most float64, help string) Option {
	return Option{
		Name: name, Default: preset, Help: help, Kind: Whole, Min: least, Max: most,
		get: func(s *Settings) value { return value{strconv.FormatInt(*field(s), 10)} },
		set: func(s *Settings, v value) (err error) {
			*field(s), err = ParseWhole(v[0], least, most)
			return err
		},
	}
}

func plain(n float64) string { return strconv.FormatFloat(n, 'f', -1, 64) }

func parseNumber(text string, least, most float64) (float64, error) {
	if err := input.RefuseAmbiguousComma(text); err != nil {
		return 0, err
	}
	n, err := input.ParseNumber(strings.ReplaceAll(text, "_", ""))
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("%s will not do; give one number from %s to %s", input.Quote(text), plain(least), plain(most))
	}
	return n, nil
}

// ParseWhole reads an integer, which may be written as 1e6 or 1_000_000.
func ParseWhole(text string, least, most float64) (int64, error) {
	if strings.Contains(text, ",") {
		return 0, fmt.Errorf("%s has a comma; give one whole number, and for a sweep repeat the flag or write a list such as [10, 50]", input.Quote(text))
	}
	// 10.000 is ten thousand to many, and nobody writes ten like that.
	n, err := parseNumber(text, least, most)
	if err == nil && (n != math.Trunc(n) || input.AmbiguousComma(strings.Replace(text, ".", ",", 1))) {
		err = fmt.Errorf("%s is not a whole number; write it in digits alone", input.Quote(text))
	}
	return int64(n), err
}

// splitNames reads "lce,mpc:threshold=3,reset=1" as two: a part with = and no colon continues the one before.
func splitNames(text string) (parts []string) {
	for part := range strings.SplitSeq(text, ",") {
		name, _, isParam := strings.Cut(part, "=")
		switch {
		case isParam && !strings.Contains(name, ":") && len(parts) > 0:
			parts[len(parts)-1] += "," + part
		case strings.TrimSpace(part) != "":
			parts = append(parts, part)
		}
	}
	if parts == nil {
		return []string{""}
	}
	return parts
}
