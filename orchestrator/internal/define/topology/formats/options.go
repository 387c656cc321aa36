package formats

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

// notGiven is the value of a switch that the user did not set.
const notGiven = -1

// delaysOption says what a number without a unit after the two routers means.
var delaysOption = spec.Param{
	Name: "delays", Help: "a bare number is a delay in ms, not a weight", Kind: spec.Switch, Default: notGiven,
}

// fileOptions are the options after FILE: whose values are words. They decide what a file leaves ambiguous.
type fileOptions struct {
	format, columns, coordinates string
	delayUnit, bandwidthUnit     string
	others                       []string // key=value, for the format's own params
}

func parseOptions(options string) (fileOptions, error) {
	var c fileOptions
	words := map[string]*string{
		"format": &c.format, "columns": &c.columns, "coordinates": &c.coordinates,
		"delay_unit": &c.delayUnit, "bandwidth_unit": &c.bandwidthUnit,
	}
	var last *string
	for option := range strings.FieldsFuncSeq(options, func(r rune) bool { return r == ',' }) {
		key, value, paired := strings.Cut(option, "=")
		key = strings.ToLower(strings.TrimSpace(key))
		value = strings.TrimSpace(value)
		if !paired && last == &c.columns { // columns=delay,bandwidth is one option
			c.columns += "+" + option
			continue
		}
		last = words[key]
		switch {
		case last == nil && !slices.Contains(optionNames(), key):
			return c, spec.Unknown("option", key, optionNames())
		case last == nil:
			c.others = append(c.others, option)
		case *last != "":
			return c, fmt.Errorf("%s is given twice; keep one", key)
		case value == "":
			return c, fmt.Errorf("%s has no value; write it as %[1]s=…", key)
		default:
			*last = value
		}
	}
	c.format = strings.ToLower(c.format)
	c.coordinates = strings.ToLower(c.coordinates)
	return c, c.validate()
}

func optionNames() []string {
	names := []string{"format", "columns", "coordinates", "delay_unit", "bandwidth_unit"}
	for _, p := range slices.Concat(edgeList.params, caida.params) {
		names = append(names, p.Name)
	}
	return names
}

func (c fileOptions) validate() error {
	var trial graph.Link
	formats := []string{"edges", "matrix", adjacencyKey, "inet"}
	systems := []string{degrees, plane}
	setsDelays := func(option string) bool { return strings.Contains(strings.ToLower(option), "delays") }
	switch {
	case c.format != "" && !slices.Contains(formats, c.format):
		return spec.Unknown("format", c.format, formats)
	case c.coordinates != "" && !slices.Contains(systems, c.coordinates):
		return spec.Unknown("kind of coordinates", c.coordinates, systems)
	case c.columns != "" && c.format != "" && c.format != "edges":
		return fmt.Errorf("columns are those of an edge list; drop them, or format=%s", c.format)
	case c.columns != "" && slices.ContainsFunc(c.others, setsDelays):
		return errors.New("columns already say which is the delay; drop delays")
	case startsWithDigit(c.delayUnit) || delay.parse(&trial, "1"+c.delayUnit) != nil:
		return spec.Unknown("delay_unit", c.delayUnit, []string{"s", "ms", "us", "ns"})
	case startsWithDigit(c.bandwidthUnit) || bandwidth.parse(&trial, "1"+c.bandwidthUnit) != nil:
		return spec.Unknown("bandwidth_unit", c.bandwidthUnit, []string{"bps", "kbps", "Mbps", "Gbps"})
	case c.columns != "":
		_, err := parseColumns(c.columns)
		return err
	}
	return nil
}

// unit returns the unit that the user gave for the numbers of a quantity that have none, or "".
func (c fileOptions) unit(q quantity) string {
	switch q {
	case delay:
		return c.delayUnit
	case bandwidth:
		return c.bandwidthUnit
	}
	return ""
}

// delayField is the field for a number that is known to be a delay: in ms, unless the user gave a unit.
func (s *source) delayField() field {
	if s.options.delayUnit != "" {
		return field{quantity: delay}
	}
	return field{quantity: delay, unit: "ms"}
}
