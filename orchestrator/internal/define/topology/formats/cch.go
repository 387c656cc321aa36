package formats

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

var (
	// uid @location [+] [bb] (neighbours) [&external] -> <uid>… {-uid}… =name rN
	cchRouter = regexp.MustCompile(
		`^(\d+)\s+@(\S*)[\s+b]*\(\d+\)\s*(?:&\d+\s*)?->((?:\s*(?:<\d+>|\{-\d+\}))*)\s*=\S*\s+r\d+$`)
	cchExternal = regexp.MustCompile(`^(-\d+)\s+=(\S*)\s+r\d+$`)
	cchStart    = regexp.MustCompile(`^(\d+\s+@.*\(\d+\)|-\d+\s+=\S*\s+r\d+$)`)
)

var rocketfuelMap = format{name: "Rocketfuel router map", recognise: startsWith(cchStart.MatchString), read: readCCH}

func readCCH(s *source) error {
	s.BothWays = true
	s.ignore(ofRouters, "DNS names and backbone marks")
	return s.eachLine(func(line string) error {
		line = strings.TrimSpace(line)
		parts := cchRouter.FindStringSubmatch(line)
		if parts == nil {
			parts = cchExternal.FindStringSubmatch(line)
			if parts == nil {
				return fmt.Errorf(
					"%s is not a whole Rocketfuel router line; it should read: uid @place (n) -> <uid>… =name r0",
					input.Quote(line))
			}
			parts = append(parts, "") // an external router lists no neighbours
		}
		node, err := s.declare(parts[1])
		if err != nil {
			return err
		}
		isSeparator := func(r rune) bool { return r != '-' && (r < '0' || r > '9') }
		for other := range strings.FieldsFuncSeq(parts[3], isSeparator) {
			if err := s.link(parts[1], other, newLink()); err != nil {
				return err
			}
		}
		if place := parts[2]; place != "?" && place != "T" { // Rocketfuel's marks for an unknown place
			return s.SetLabel(node, strings.ReplaceAll(place, "+", " "))
		}
		return nil
	})
}
