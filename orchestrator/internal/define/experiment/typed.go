package experiment

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// quantities are the options, beside those of the kind Number, that begin with a number that may have decimals.
var quantities = []string{"delay", "origin-delay", "loss", "bandwidth", "cache", "cache-total", "consumer-rate", "trace-sample"}

var numberWithComma = regexp.MustCompile(`^\s*\+?(\d*),\s*(\d+)([^=]*)$`)

// assign sets an option. A comma in a number may mark decimals, thousands or a list, so it is
// taken for a point only where it looks like one, and a note says so.
func (r *Run) assign(o *Option, v value) error {
	if err := o.set(&r.Settings, v); err != nil || o.Kind != Number && !slices.Contains(quantities, o.Name) {
		return err
	}
	for _, text := range v {
		parts := numberWithComma.FindStringSubmatch(text)
		if parts == nil {
			continue
		}
		whole, decimals, unit := parts[1], parts[2], parts[3]
		if err := input.RefuseAmbiguousComma(text); err != nil {
			return err
		}
		if whole != "0" && strings.HasSuffix(decimals, "0") || strings.Contains(unit, ",") || !strings.Contains(text, ","+decimals) {
			return fmt.Errorf("%s may be one value or several; write decimals with a point, and for a sweep repeat the flag or write a list: [%s, %s%s]",
				input.Quote(text), whole, decimals, unit)
		}
		note := fmt.Errorf("%s is read as the one value %s.%s%s", input.Quote(text), whole, decimals, unit)
		r.Remarks = append(slices.Clip(r.Remarks), r.Blame(o.Name, note).Error())
	}
	return nil
}

// typedValues reads what a flag or a variable was given, which may be a list as a file has it.
func typedValues(o *Option, text string) ([]value, error) {
	trimmed := strings.TrimSpace(text)
	if _, missing := os.Stat(text); o == nil || missing == nil || !strings.HasPrefix(trimmed, "[") || !strings.HasSuffix(trimmed, "]") {
		return []value{{text}}, nil
	}
	var list yaml.Node
	if err := yaml.Unmarshal([]byte(trimmed), &list); err != nil {
		return nil, fmt.Errorf("%s is not a list such as [10, 50]; mend it, or repeat the flag for each value", input.Quote(text))
	}
	values, err := new(file).parseValues(o, list.Content[0])
	if fault, ok := errors.AsType[*input.Error](err); ok {
		err = fmt.Errorf("%s; %s", fault.Cause, fault.Cure)
	}
	return values, err
}
