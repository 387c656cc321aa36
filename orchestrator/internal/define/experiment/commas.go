package experiment

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

var numberWithComma = regexp.MustCompile(`^\s*\+?(\d*),\s*(\d+)([^=]*)$`)

// assign sets an option to what the user typed.
func (r *Run) assign(o *Option, v value) error {
	if o.decimal {
		for _, text := range v {
			if err := r.checkComma(o, text); err != nil {
				return err
			}
		}
	}
	return o.parseInto(&r.Settings, v)
}

// checkComma decides what a comma in a number means. It may mark decimals, thousands or a list, so it is
// taken for a decimal point only where it looks like one, and a note says so.
func (r *Run) checkComma(o *Option, text string) error {
	parts := numberWithComma.FindStringSubmatch(text)
	if parts == nil {
		return nil
	}
	if err := input.RefuseAmbiguousComma(text); err != nil {
		return err
	}
	whole, decimals := parts[1], parts[2]
	unit := parts[3]
	endsInZero := whole != "0" && strings.HasSuffix(decimals, "0")
	spaced := !strings.Contains(text, ","+decimals)
	if endsInZero || spaced || strings.Contains(unit, ",") {
		return fmt.Errorf(
			"%s may be one value or several; write decimals with a point, and for a sweep repeat the flag or write a list: [%s, %s%s]",
			input.Quote(text), whole, decimals, unit)
	}
	note := fmt.Errorf("%s is read as the one value %s.%s%s", input.Quote(text), whole, decimals, unit)
	r.Remarks = append(slices.Clip(r.Remarks), r.SettingError(o.Name, note).Error())
	return nil
}
