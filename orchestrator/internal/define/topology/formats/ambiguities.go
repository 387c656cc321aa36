package formats

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// ambiguities collects the values whose meaning is known only once the whole file has been read,
// and the guesses that the user must be told about.
type ambiguities struct {
	bareDelays, bareBandwidths []int            // indexes of the links whose value had no unit
	delayUnit, bandwidthUnit   string           // the units of those values, if the file states them
	usedUnit                   [weight + 1]bool // by quantity: its unit option applied to some value
	zeroWeights                int
	decimalComma               bool       // some number has a comma that is surely decimal
	comma, point               occurrence // the first numbers like 1,500 and 1.500

	lengths      map[int]float64 // by link index, where the file gives them
	unnamedAxes  bool            // the file does not say whether positions are in degrees
	knownDegrees bool            // the format's positions are in degrees, and have been checked
}

// occurrence is a number and its line.
type occurrence struct {
	number string
	line   int
}

// recordSeparator notes how a number uses commas and points, for checkSeparators.
func (d *ambiguities) recordSeparator(number string, line int) {
	switch {
	case input.AmbiguousComma(number):
		d.comma = cmp.Or(d.comma, occurrence{number, line})
	case strings.Contains(number, ","):
		d.decimalComma = true
	case input.AmbiguousComma(strings.Replace(number, ".", ",", 1)):
		d.point = cmp.Or(d.point, occurrence{number, line})
	}
}

func (s *source) resolveAmbiguities() error {
	s.resolveCoordinates()
	if err := s.checkSeparators(); err != nil {
		return err
	}
	if err := s.applyUnits(); err != nil {
		return err
	}
	s.Remark("raised %s of 0 to "+fmt.Sprint(minWeight), s.ambiguities.zeroWeights, "weight")
	return nil
}

// checkSeparators rejects a number that may have a thousands separator: 1,500, or 1.500 in a file with decimal commas.
func (s *source) checkSeparators() error {
	ambiguous := s.ambiguities.comma
	decimal, other := ".", ","
	if s.ambiguities.decimalComma {
		ambiguous = s.ambiguities.point
		decimal, other = other, decimal
	}
	whole, rest, found := strings.Cut(ambiguous.number, other)
	if !found {
		return nil
	}
	cause := fmt.Sprintf("the %q of %s may mark decimals or thousands", other, ambiguous.number)
	return s.errorAt(ambiguous.line, cause, fmt.Sprintf("write %s or %s", whole+decimal+rest, whole+rest))
}

// applyUnits rescales the values without a unit, which were read as ms and Mbit/s,
// to the units that the options or the file give.
func (s *source) applyUnits() error {
	d := s.ambiguities
	d.delayUnit = cmp.Or(s.options.delayUnit, d.delayUnit)
	d.bandwidthUnit = cmp.Or(s.options.bandwidthUnit, d.bandwidthUnit)
	var one graph.Link
	if err := cmp.Or(delay.parse(&one, "1"+d.delayUnit), bandwidth.parse(&one, "1"+d.bandwidthUnit)); err != nil {
		return s.errorAt(s.line, "delay_unit or capacity_unit: "+err.Error(), "")
	}
	for _, i := range d.bareDelays {
		scaled := float64(s.Links[i].Delay) * (float64(one.Delay) / float64(time.Millisecond))
		if scaled > float64(maxDelay) {
			return s.errorAt(s.line, "a delay is over the limit of one hour", "check delay_unit")
		}
		s.Links[i].Delay = time.Duration(math.Round(scaled))
	}
	for _, i := range d.bareBandwidths {
		s.Links[i].Bandwidth = s.Links[i].Bandwidth / 1e6 * one.Bandwidth
	}
	if d.delayUnit == "" {
		s.Remark("read %s without a unit as ms", len(d.bareDelays), "delay")
	}
	if d.bandwidthUnit == "" {
		s.Remark("read %s without a unit as Mbit/s", len(d.bareBandwidths), "bandwidth")
	}
	if s.options.delayUnit != "" && !d.usedUnit[delay] {
		s.Remarks = append(s.Remarks, "delay_unit has no effect, as no delay lacks a unit")
	}
	if s.options.bandwidthUnit != "" && len(d.bareBandwidths) == 0 && !d.usedUnit[bandwidth] {
		s.Remarks = append(s.Remarks, "bandwidth_unit has no effect, as no bandwidth lacks a unit")
	}
	return nil
}
