package report

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/chart"
)

// dimension is a setting that varies within a study.
type dimension struct {
	name   string
	of     map[*trial]string
	values []string
	// numbers has the values' places on an axis, if they differ only in a number.
	numbers map[string]float64
	title   string
}

func newDimension(name string, trials []*trial, value func(*trial) string) *dimension {
	d := &dimension{name: name, of: make(map[*trial]string, len(trials))}
	for _, t := range trials {
		d.of[t] = cmp.Or(output.OneLine(value(t)), "default")
	}
	d.values = distinct(trials, func(t *trial) string { return d.of[t] })
	return d
}

// join makes one dimension of two that change together, so that neither gets the credit alone.
func (d *dimension) join(other *dimension, trials []*trial) {
	*d = *newDimension(d.name+" / "+other.name, trials, func(t *trial) string { return d.of[t] + " / " + other.of[t] })
}

// A number with its unit, or the value of one parameter, as in kary:depth=3,k=5.
var numberInValue = regexp.MustCompile(`(?:^|[=:])(\d{1,15}(?:\.\d+)?)([a-zA-Zµ%]*)(?:,|$)`)

func (d *dimension) readNumbers() {
	first := d.values[0]
	for _, match := range numberInValue.FindAllStringSubmatchIndex(first, -1) {
		before, after, unit := first[:match[2]], first[match[3]:], first[match[4]:match[5]]
		numbers := map[string]float64{}
		for _, value := range d.values {
			rest, begins := strings.CutPrefix(value, before)
			digits, ends := strings.CutSuffix(rest, after)
			number, err := strconv.ParseFloat(digits, 64)
			if begins && ends && err == nil && number >= 0 && number < 1e18 {
				numbers[value] = number
			}
		}
		if len(slices.Compact(slices.Sorted(maps.Values(numbers)))) == len(d.values) {
			d.numbers, d.title = numbers, d.axisTitle(strings.TrimRight(before, "=:"), unit)
			slices.SortFunc(d.values, func(a, b string) int { return cmp.Compare(numbers[a], numbers[b]) })
			return
		}
	}
}

// axisTitle names the number that varies: the setting's whole value, or one parameter in it.
func (d *dimension) axisTitle(parameter, unit string) string {
	// A dimension that is no single setting goes by its name.
	o := cmp.Or(experiment.FindOption(d.name), &experiment.Option{Title: d.name})
	title := o.Title
	family, parameters, inFamily := strings.Cut(parameter, ":")
	switch {
	case inFamily:
		name := parameters[strings.LastIndexByte(parameters, ',')+1:]
		title = name + " of the " + family + output.When(d.name == "topo", " topology")
	case parameter != "":
		title += " " + parameter
	case unit == "":
		unit = o.Unit
	case unit == "%" && o.ShareOf != "":
		unit = "% of " + o.ShareOf
	}
	return title + output.When(unit != "", " (%s)", unit)
}

func (d *dimension) position(value string) float64 {
	if d.numbers != nil {
		return d.numbers[value]
	}
	return float64(slices.Index(d.values, value))
}

func (d *dimension) ticks() (ticks []chart.Tick) {
	for _, value := range d.values {
		ticks = append(ticks, chart.Tick{X: d.position(value), Name: value})
	}
	return ticks
}
