package formats

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

var ndnSIM = format{
	name:      "ndnSIM annotated topology",
	recognise: hasLine(func(line string) bool { return strings.EqualFold(line, "router") }),
	read:      readNdnSIM,
}

// assumedPacket is the size, in bytes, at which an error rate for bits or bytes becomes a loss of packets.
const assumedPacket = 1000

type ndnSIMReader struct {
	*source
	fields             []field          // the columns after a link's two routers
	bare               map[quantity]int // how many numbers had no unit
	converted, unknown int              // error models
}

func readNdnSIM(s *source) error {
	s.BothWays = true
	r := ndnSIMReader{
		source: s, fields: slices.Clone(ndnSIMFields), bare: map[quantity]int{},
	}
	s.onComment = r.heading
	section := ""
	err := s.eachRow(func(words []string) error {
		switch first := strings.ToLower(words[0]); {
		case len(words) == 1 && (first == "router" && section == "" || first == "link"):
			section = first
		case section == "router":
			return r.router(words)
		case section == "link":
			return r.parseLink(words)
		}
		return nil
	})
	if err == nil && section != "link" {
		return truncatedError(`before its "link" section`)
	}
	r.remarkUnits()
	s.Remark("took %s for bits or bytes at 1000 bytes a packet", r.converted, "error rate")
	s.Remark("ignored %s other than RateErrorModel", r.unknown, "error model")
	return err
}

// heading takes the units from a comment above the links, such as "x y capacity(kbps) OSPF".
func (r *ndnSIMReader) heading(comment string) {
	if len(r.Links) > 0 {
		return
	}
	for _, stated := range unitsIn(comment) {
		at := slices.IndexFunc(r.fields, func(f field) bool { return f.quantity == stated.quantity })
		if r.options.unit(stated.quantity) == "" {
			r.fields[at].unit = stated.unit
		}
	}
}

// remarkUnits says how the numbers without a unit were read, unless an option has said so.
func (r *ndnSIMReader) remarkUnits() {
	for i, f := range r.fields {
		if f.unit == "" || r.bare[f.quantity] == 0 || r.options.unit(f.quantity) != "" {
			continue
		}
		reason := "as ns-3 does"
		if f != ndnSIMFields[i] {
			reason = "as the heading says"
			r.Correct(correctedUnits)
		}
		r.Remark("read %s without a unit as "+f.unit+", "+reason, r.bare[f.quantity], f.String())
	}
}

// router reads: name city latitude longitude. With NA for the city, the numbers are positions in a drawing.
func (r *ndnSIMReader) router(words []string) error {
	node, err := r.declare(words[0])
	if err != nil || len(words) < 2 {
		return err
	}
	if len(words) > 4 {
		r.ignore(ofRouters, "MPI partitions")
	}
	named := !isMissing(words[1])
	if named {
		err = r.SetLabel(node, words[1])
	}
	if err != nil || len(words) < 4 || words[2] == "0" && words[3] == "0" && named {
		return err
	}
	return r.setPosition(node, words[3], words[2], named)
}

// ndnSIMFields are the columns after a link's two routers, with ns-3's units for bare numbers.
var ndnSIMFields = []field{
	{quantity: bandwidth, unit: "bps", customary: true},
	{quantity: weight},
	{quantity: delay, unit: "s", customary: true},
}

// parseLink reads: from to bandwidth metric delay queue errors.
func (r *ndnSIMReader) parseLink(words []string) error {
	if len(words) < 2 {
		return errors.New("this link is not whole; it should read: from to bandwidth metric delay")
	}
	words = append(words, make([]string, 5)...)
	link := newLink()
	for i, f := range r.fields {
		if value, err := input.ParseNumber(words[2+i]); err == nil && value != 0 {
			r.bare[f.quantity]++
		}
		if err := r.set(&link, f, words[2+i]); err != nil {
			return err
		}
	}
	if !isMissing(words[5]) {
		r.setForeignQueue(&link, words[5])
	}
	if words[6] != "" {
		rate, err := r.lossOf(words[6])
		if err != nil {
			return err
		}
		link.Loss = rate
	}
	return r.link(words[0], words[1], link)
}

func (r *ndnSIMReader) lossOf(model string) (rate float64, err error) {
	class, settings, _ := strings.Cut(model, ",")
	if !strings.EqualFold(class, "ns3::RateErrorModel") {
		r.unknown++
		return 0, nil
	}
	trials := float64(assumedPacket) // ns-3 counts errors by the byte unless told otherwise
	for setting := range strings.SplitSeq(strings.ToLower(settings), ",") {
		switch key, value, ok := strings.Cut(setting, "="); {
		case !ok && setting != "":
			return 0, errors.New("the error model has a setting without =; write as in ErrorRate=0.01")
		case key == "errorrate":
			rate, err = input.ParseFraction(value)
			if err != nil {
				return 0, err
			}
		case key == "isenabled" && (value == "false" || value == "0"):
			return 0, nil
		case value == "error_unit_packet":
			trials = 1
		case value == "error_unit_bit":
			trials = 8 * assumedPacket
		}
	}
	if trials == 1 {
		return rate, nil
	}
	r.converted++
	return 1 - math.Pow(1-rate, trials), nil
}
