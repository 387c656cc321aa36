package experiment

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// texts is a flag that may be repeated, and whose values may hold commas.
type texts struct {
	option *Option
	given  []string
}

func (t *texts) Set(text string) error {
	t.given = append(t.given, text)
	return nil
}
func (t *texts) String() string { return strings.Join(t.given, " ") }
func (t *texts) Type() string   { return string(t.option.Kind) }

// AddFlags adds a flag for each option. Repeating one makes a sweep.
func AddFlags(flags *pflag.FlagSet) {
	for i := range Options {
		o := &Options[i]
		help := o.Usage()
		if o.Default != "" && o.Default != "0" {
			help += " (default " + o.Default + ")"
		}
		flags.Var(&texts{option: o}, o.Name, help)
	}
}

func flagAxis(flag *pflag.Flag) (axis, error) {
	a := axis{source: source{rank: fromFlag}}
	repeated, ok := flag.Value.(*texts)
	if !ok {
		a.values = []value{{flag.Value.String()}}
		return a, nil
	}
	for _, text := range repeated.given {
		values, err := typedValues(repeated.option, text)
		if err != nil {
			return a, err
		}
		a.values = append(a.values, values...)
	}
	// Repeating the flag of a set adds to the set, unless each value is a whole one.
	namesWholeSet := slices.ContainsFunc(repeated.given, selector.MatchString)
	if repeated.option.Kind == Set && len(a.values) == len(repeated.given) && !namesWholeSet {
		a.values = []value{slices.Concat(a.values...)}
	}
	return a, nil
}

// typedValues reads what a flag or a variable was given, which may be a list as a file has it.
func typedValues(o *Option, text string) ([]value, error) {
	trimmed := strings.TrimSpace(text)
	isList := strings.HasPrefix(trimmed, "[") && strings.HasSuffix(trimmed, "]")
	if _, missing := os.Stat(text); o == nil || missing == nil || !isList {
		return []value{{text}}, nil
	}
	var list yaml.Node
	if err := yaml.Unmarshal([]byte(trimmed), &list); err != nil {
		return nil, fmt.Errorf("%s is not a list such as [10, 50]; fix it, or repeat the flag for each value", input.Quote(text))
	}
	values, err := new(file).parseValues(o, list.Content[0])
	if fault, ok := errors.AsType[*input.Error](err); ok {
		err = fmt.Errorf("%s; %s", fault.Cause, fault.Cure)
	}
	return values, err
}
