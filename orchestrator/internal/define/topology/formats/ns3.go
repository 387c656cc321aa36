package formats

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// ns3DataCentre is the list that ns-3's RDMA simulators read: a line of counts, the ids of the switches,
// and then "from to rate delay error_rate" for each link.
var ns3DataCentre = format{name: "ns-3 data centre", plain: true, recognise: recogniseNS3, read: readNS3}

var ns3Link = regexp.MustCompile(`^\d+\s+\d+\s+[\d.]\S*\s+[\d.]\S*s(\s+[\d.]\S*)?\s*(#.*)?$`)

var ns3Fields = []field{
	{quantity: bandwidth, unit: "bps", customary: true},
	{quantity: delay, unit: "s", customary: true},
	{quantity: loss},
}

type ns3Counts struct{ nodes, switches, links int }

// parseNS3Counts reads HPCC's "nodes switches links", PowerTCP's "nodes switches racks links",
// or SimAI's "nodes GPUs NVSwitches switches links model".
func parseNS3Counts(words []string) (counts ns3Counts, ok bool) {
	if n := wholeNumbers(words); len(n) == 3 || len(n) == 4 {
		return ns3Counts{n[0], n[1], n[len(n)-1]}, true
	}
	if n := wholeNumbers(words[:min(5, len(words))]); len(n) == 5 && len(words) > 5 && !isNumber(words[5]) {
		return ns3Counts{n[0], n[2] + n[3], n[4]}, true
	}
	return counts, false
}

func recogniseNS3(head []string) bool {
	firstLink := slices.IndexFunc(head, ns3Link.MatchString)
	if firstLink < 1 {
		return false
	}
	counts, ok := parseNS3Counts(withoutComment(strings.Fields(head[0])))
	switches := 0
	for _, line := range head[1:firstLink] {
		ids := wholeNumbers(withoutComment(strings.Fields(line)))
		ok = ok && ids != nil
		switches += len(ids)
	}
	hasErrorRate := ns3Link.FindStringSubmatch(head[firstLink])[1] != "" // no edge list ends in a bare number
	return ok && (hasErrorRate || switches > 0 && switches == counts.switches)
}

func readNS3(s *source) error {
	s.Correct(correctedNS3)
	var counts ns3Counts
	rows, switches, surplus := 0, 0, 0
	err := s.eachRow(func(words []string) error {
		rows++
		switch ids := wholeNumbers(words); {
		case rows == 1:
			counts, _ = parseNS3Counts(words)
		case len(s.Links) == 0 && ids != nil:
			switches += len(ids)
		case switches != counts.switches:
			return fmt.Errorf("the first line promises %d switches, but %d are listed above this link; fix the count",
				counts.switches, switches)
		case len(s.Links) == counts.links: // the simulators stop here, so files keep spare links and notes below
			surplus++
		default:
			return s.ns3Link(words, counts.nodes)
		}
		return nil
	})
	if err == nil && len(s.Links) < counts.links {
		return truncatedError(fmt.Sprintf("after %d of the %d links that it promises", len(s.Links), counts.links))
	}
	s.Remark(fmt.Sprintf("ignored %%s after the %d links that the first line counts", counts.links), surplus, "line")
	s.Remark("dropped %s without a link", counts.nodes-len(s.Nodes), "router")
	return err
}

func (s *source) ns3Link(words []string, nodes int) error {
	ends := wholeNumbers(words[:min(2, len(words))])
	if len(ends) != 2 || len(words) < 4 || len(words) > 5 {
		return errors.New("this link is not whole; it should read: from to rate delay error_rate")
	}
	if slices.Max(ends) >= nodes {
		return fmt.Errorf("the link %s names a node beyond the %d that the first line counts; number them from 0",
			input.Quote(words[0]+" "+words[1]), nodes)
	}
	link := newLink()
	for i, word := range words[2:] {
		if err := s.set(&link, ns3Fields[i], word); err != nil {
			return err
		}
	}
	return s.Connect(words[0], words[1], link)
}
