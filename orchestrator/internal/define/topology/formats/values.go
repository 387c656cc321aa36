package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// quantity is one of a link's numeric properties.
type quantity int

const (
	delay quantity = iota + 1
	bandwidth
	loss
	weight
	queue
)

const (
	maxDelay  = time.Hour
	minWeight = 0.001 // replaces a weight of 0, with which routes could loop
)

// field is the meaning of a column or attribute.
type field struct {
	quantity
	unit      string // for a number that is written without one
	customary bool   // the unit is that of the format's own tool, and an option overrides it
}

var quantityNames = []struct {
	quantity
	names []string
}{
	{delay, []string{"delay", "latency"}},
	{bandwidth, []string{"bandwidth", "capacity", "datarate", "bw"}},
	{loss, []string{"lossrate", "packetloss", "loss"}},
	{weight, []string{"weight", "cost", "metric"}},
	{queue, []string{"queuesize", "queuelength", "queue", "maxqueuesize", "maxpackets"}},
}

func (q quantity) String() string {
	return [...]string{"", "delay", "bandwidth", "loss", "weight", "queue"}[q]
}

// fieldNamed understands headings such as delay, "Latency (us)", bw_gbps and "Loss %".
func fieldNamed(heading string) (field, bool) {
	key := strings.TrimPrefix(input.HeaderKey(heading), "link")
	if key == "speedraw" { // the Topology Zoo's
		return field{quantity: bandwidth, unit: "bps"}, true
	}
	for _, known := range quantityNames {
		for _, name := range known.names {
			if unit, ok := strings.CutPrefix(key, name); ok {
				return known.withUnit(strings.TrimPrefix(unit, "in"), heading)
			}
		}
	}
	return field{}, false
}

var spelledUnits = map[string]string{
	"seconds": "s", "milliseconds": "ms", "microseconds": "us", "pct": "%", "percent": "%",
}

func (q quantity) withUnit(unit, heading string) (field, bool) {
	unit = cmp.Or(spelledUnits[unit], unit)
	switch {
	case q == queue:
		return field{quantity: q}, slices.Contains([]string{"", "p", "pkts", "packets"}, unit)
	case q == loss && strings.Contains(heading, "%"):
		unit = "%"
	case q == bandwidth && unit != "": // HeaderKey has dropped the slash of Mb/s and the capital of MB/s
		if prefix, ok := strings.CutSuffix(strings.NewReplacer("bits", "bps", "bs", "bps").Replace(unit), "bps"); ok {
			unit = prefix + "bps"
			if strings.Contains(heading, "Bps") || strings.Contains(heading, "B/s") {
				unit = prefix + "Bps"
			}
		}
	}
	var trial graph.Link
	known := !strings.ContainsFunc(unit, unicode.IsDigit) && q.parse(&trial, "0"+unit) == nil
	return field{quantity: q, unit: unit}, known
}

func (q quantity) parse(link *graph.Link, text string) (err error) {
	switch q {
	case delay:
		link.Delay, err = input.ParseDelay(text)
		if link.Delay > maxDelay {
			return fmt.Errorf("the delay %s is over the limit of one hour; check its unit", input.Quote(text))
		}
	case bandwidth:
		link.Bandwidth, err = input.ParseBandwidth(text)
		if link.Bandwidth > 0 && link.Bandwidth < 1 {
			return fmt.Errorf("the bandwidth %s is under 1 bit/s; check its unit", input.Quote(text))
		}
	case loss:
		link.Loss, err = input.ParseFraction(text)
	case weight:
		link.Weight, err = input.ParseNumber(text)
		if err != nil || link.Weight < 0 {
			return fmt.Errorf("%s is not a weight; give a number above 0", input.Quote(text))
		}
	}
	return err
}

// set gives a quantity to the link that is about to be added. An empty text is a missing value.
func (s *source) set(link *graph.Link, f field, text string) error {
	text = strings.TrimSpace(text)
	if isMissing(text) {
		return nil
	}
	if f.quantity == queue {
		s.setForeignQueue(link, text)
		return nil
	}
	link.Bare = link.Bare && f.quantity == weight
	number := strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsDigit(r) && r != '.' })
	s.ambiguities.recordSeparator(number, s.line)
	if f.customary && number == text && strings.Trim(text, "0.") != "" {
		f.unit = s.overrideUnit(f)
	}
	bare := number == text && f.unit == "" && strings.Trim(text, "0.") != ""
	if bare && f.quantity == delay && s.options.delayUnit != "" {
		// Apply the unit now: read as ms and rescaled later, the number might exceed maxDelay.
		f.unit = s.options.delayUnit
		bare = false
		s.ambiguities.usedUnit[delay] = true
	}
	if number == text {
		text += f.unit
	}
	switch f.quantity {
	case delay:
		s.ambiguities.bareDelays = setLast(s.ambiguities.bareDelays, len(s.Links), bare)
	case bandwidth:
		s.ambiguities.bareBandwidths = setLast(s.ambiguities.bareBandwidths, len(s.Links), bare)
	}
	if err := f.parse(link, text); err != nil {
		return err
	}
	if f.quantity == weight && link.Weight == 0 {
		link.Weight = minWeight
		s.ambiguities.zeroWeights++
	}
	return nil
}

// overrideUnit returns the unit that an option gives in place of a customary one, or else that one.
func (s *source) overrideUnit(f field) string {
	option := s.options.unit(f.quantity)
	if option == "" {
		return f.unit
	}
	s.ambiguities.usedUnit[f.quantity] = true
	if option != f.unit {
		s.Correct(correctedUnits)
	}
	return option
}

// setLast makes an ascending list of indexes end with last if wanted, and otherwise removes last from its end.
func setLast(list []int, last int, wanted bool) []int {
	if len(list) > 0 && list[len(list)-1] == last {
		list = list[:len(list)-1]
	}
	if wanted {
		return append(list, last)
	}
	return list
}

func isMissing(text string) bool {
	switch strings.ToLower(text) {
	case "", "-", "na", "n/a", "nan", "none", "null":
		return true
	}
	return false
}

// setByUnit reads a word whose unit or key says which quantity it is: 10ms, 100Mbps, 2% or key=value.
func (s *source) setByUnit(link *graph.Link, word string) error {
	if key, value, ok := strings.Cut(word, "="); ok {
		if f, known := fieldNamed(key); known {
			return s.setStrictly(link, f, value)
		}
	} else if q := quantityByUnit(word); q != 0 {
		return s.set(link, field{quantity: q}, word)
	}
	return fmt.Errorf(
		"%s is not a delay, bandwidth, loss or weight; after the two routers, write such as %s",
		input.Quote(word), "10ms 100Mbps 2% weight=3 queue=20")
}

// quantityByUnit returns what a word such as 10ms, 100Mbps or 2% measures, or 0.
func quantityByUnit(word string) quantity {
	if isNumber(word) {
		return 0
	}
	if _, err := input.ParseDelay(word); err == nil {
		return delay
	}
	if _, err := input.ParseBandwidth(word); err == nil {
		return bandwidth
	}
	if strings.HasSuffix(word, "%") {
		return loss
	}
	return 0
}

func isNumber(text string) bool {
	_, err := input.ParseNumber(text)
	return err == nil
}
