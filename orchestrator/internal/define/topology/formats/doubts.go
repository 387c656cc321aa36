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

// doubts are readings that only the whole file can settle, or that the user should hear of.
type doubts struct {
	bareDelays, bareBandwidths []int  // links whose number had no unit
	delayUnit, bandwidthUnit   string // for those, where the file states one
	usedDelayUnit              bool   // the option
	zeroWeights                int
	decimalComma               bool     // some number has a comma that is surely decimal
	comma, point               sighting // the first numbers like 1,500 and 1.500

	lengths       map[int]float64 // of links, where the file gives them
	unnamedAxes   bool            // the file does not say whether positions are in degrees
	surelyDegrees bool            // they are, and have been checked
}

// sighting is a number and its line.
type sighting struct {
	number string
	line   int
}

func (d *doubts) notice(number string, line int) {
	switch {
	case input.AmbiguousComma(number):
		d.comma = cmp.Or(d.comma, sighting{number, line})
	case strings.Contains(number, ","):
		d.decimalComma = true
	case input.AmbiguousComma(strings.Replace(number, ".", ",", 1)):
		d.point = cmp.Or(d.point, sighting{number, line})
	}
}

func (s *source) settleDoubts() error {
	s.settleCoordinates()
	d := s.doubts
	d.delayUnit, d.bandwidthUnit = cmp.Or(s.chosen.delayUnit, d.delayUnit), cmp.Or(s.chosen.bandwidthUnit, d.bandwidthUnit)
	doubtful, decimal, other := d.comma, ".", ","
	if d.decimalComma {
		doubtful, decimal, other = d.point, ",", "."
	}
	if whole, rest, ok := strings.Cut(doubtful.number, other); ok {
		return s.fault(doubtful.line, fmt.Sprintf("the %q of %s may mark decimals or thousands", other, doubtful.number),
			fmt.Sprintf("write %s or %s", whole+decimal+rest, whole+rest))
	}
	// Bare numbers were read as milliseconds and Mbit/s.
	var one graph.Link
	if err := cmp.Or(delay.parse(&one, "1"+d.delayUnit), bandwidth.parse(&one, "1"+d.bandwidthUnit)); err != nil {
		return s.fault(s.line, "delay_unit or capacity_unit: "+err.Error(), "")
	}
	for _, i := range d.bareDelays {
		scaled := float64(s.Links[i].Delay) * (float64(one.Delay) / float64(time.Millisecond))
		if scaled > float64(maxDelay) {
			return s.fault(s.line, "a delay is over the limit of one hour", "check delay_unit")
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
	if s.chosen.delayUnit != "" && !d.usedDelayUnit {
		s.Remarks = append(s.Remarks, "delay_unit has no effect, as no delay lacks a unit")
	}
	if s.chosen.bandwidthUnit != "" && len(d.bareBandwidths) == 0 {
		s.Remarks = append(s.Remarks, "bandwidth_unit has no effect, as no bandwidth lacks a unit")
	}
	s.Remark("raised %s of 0 to "+fmt.Sprint(leastWeight), d.zeroWeights, "weight")
	return nil
}
