package experiment

import (
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
)

// Kind says what an option's value looks like, in the help and in the schema.
type Kind string

// The kinds of option.
const (
	Text   Kind = "text"
	File   Kind = "file"
	Whole  Kind = "N"
	Number Kind = "X"
	Time   Kind = "time"
	Size   Kind = "size"
	Part   Kind = "share"
	Rate   Kind = "rate"
	// Names is text in which commas separate the values of a sweep.
	Names Kind = "names"
	// Set is a value that is itself a list.
	Set Kind = "list"
)

// Type says how a setting is read, checked and written, and which field of Settings holds it.
type Type struct {
	Kind     Kind
	Choices  []string
	Min, Max float64
	// ShareOf names what a value in % is a share of, where the title does not say.
	ShareOf string
	// Numeric is there for a setting that is saved as it was typed, and that runs.csv repeats as a number.
	Numeric *Numeric

	set      func(*Settings, value) error
	get      func(*Settings) value
	describe func(*Settings) string

	// path is the field of a File, and requests that of a count which --quick scales down.
	path     func(*Settings) *string
	requests func(*Settings) *int64
	// isPath tells the values that are files from those that are names, where a setting takes both.
	isPath func(text string) bool

	numberField         bool // results.json holds it as a number
	decimal             bool // it begins with a number that may have a decimal comma
	emptyIsDefault      bool
	savedEmptyAtDefault bool
}

// Numeric is a setting's value as a number.
type Numeric struct {
	// Unit ends the name of its column, as in delay_ms.
	Unit string
	// Of gives false where the setting is not set.
	Of func(*Settings) (float64, bool)
}

func text[T ~string](field func(*Settings) *T) Type {
	return Type{
		Kind:           Text,
		emptyIsDefault: true,
		get:            func(s *Settings) value { return value{string(*field(s))} },
		set: func(s *Settings, v value) error {
			*field(s) = T(strings.TrimSpace(v[0]))
			return nil
		},
	}
}

// checkedText keeps a text as it was typed, if it is empty or passes the check.
func checkedText[T ~string](kind Kind, field func(*Settings) *T, check func(string) error) Type {
	t := text(field)
	keep := t.set
	t.Kind = kind
	t.set = func(s *Settings, v value) error {
		if typed := strings.TrimSpace(v[0]); typed != "" {
			if err := check(typed); err != nil {
				return err
			}
		}
		return keep(s, v)
	}
	return t
}

func dataFile(field func(*Settings) *string) Type {
	t := text(field)
	t.Kind = File
	t.path = field
	return t
}

func nameOrFile(field func(*Settings) *string, isPath func(text string) bool) Type {
	t := text(field)
	t.path = field
	t.isPath = isPath
	return t
}

// NamesFile reports whether a value is the path of a file that a run reads.
func (t *Type) NamesFile(text string) bool {
	return t.path != nil && text != "" && (t.isPath == nil || t.isPath(text))
}

func names(field func(*Settings) *string) Type {
	t := text(field)
	t.Kind = Names
	return t
}

func choice(field func(*Settings) *string, choices ...string) Type {
	t := names(field)
	t.Choices = choices
	t.emptyIsDefault = false
	t.set = func(s *Settings, v value) error {
		*field(s) = strings.ToLower(strings.TrimSpace(v[0]))
		if !slices.Contains(choices, *field(s)) {
			return spec.Unknown("value", v[0], choices)
		}
		return nil
	}
	return t
}

// normalised has a type store its text in one spelling, so that two spellings of a value make one run.
// That of the default is empty, as it is in results that were saved without the setting.
func (t Type) normalised(normalise func(string) (string, error)) Type {
	keep := t.set
	t.savedEmptyAtDefault = true
	t.set = func(s *Settings, v value) error {
		normal, err := normalise(v[0])
		if err != nil {
			return err
		}
		return keep(s, value{normal})
	}
	return t
}

// among names the values of a type whose check is elsewhere.
func (t Type) among(choices []string) Type {
	t.Choices = choices
	return t
}

// withDecimals marks a text that may begin with a number such as 1,5.
func (t Type) withDecimals() Type {
	t.decimal = true
	return t
}

func list(field func(*Settings) *[]string) Type {
	isBlank := func(item string) bool { return strings.TrimSpace(item) == "" }
	return Type{
		Kind: Set,
		get:  func(s *Settings) value { return *field(s) },
		set: func(s *Settings, v value) error {
			*field(s) = slices.DeleteFunc(append([]string{}, v...), isBlank)
			return nil
		},
	}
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
