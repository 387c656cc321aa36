package formats

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// intraLine matches a link between routers that are named by city and number, as in Oak+Park,+IL12.
var intraLine = regexp.MustCompile(`^\S+,\+\S*\d\s+\S*\d\s+[\d.,]+$`)

var rocketfuelLinks = format{
	name: "Rocketfuel latencies or weights", plain: true, params: []spec.Param{delaysOption},
	recognise: hasLine(intraLine.MatchString), read: readIntra,
}

// readIntra uses the file's name to tell delays from weights, because latencies.intra and weights.intra look alike.
func readIntra(s *source) error {
	s.BothWays = true
	s.Description = "Rocketfuel latencies"
	third := s.delayField()
	name := strings.ToLower(filepath.Base(s.name))
	switch delays := s.params["delays"]; {
	case delays == 0, delays == notGiven && strings.Contains(name, "weight"):
		third = field{quantity: weight}
		s.Description = "Rocketfuel weights"
	case delays == notGiven && !strings.Contains(name, "latenc"):
		s.Remarks = append(s.Remarks, "read the third column as ms (for weights, add "+s.suffix("delays=false")+")")
	}
	err := s.eachRow(func(words []string) error {
		if len(words) != 3 {
			return fmt.Errorf("%s is not a whole link; it should read: router router number",
				input.Quote(strings.Join(words, " ")))
		}
		link := newLink()
		if err := s.set(&link, third, words[2]); err != nil {
			return err
		}
		return s.Connect(words[0], words[1], link)
	})
	for i, node := range s.Nodes {
		err = cmp.Or(err, s.SetLabel(i, strings.ReplaceAll(strings.TrimRight(node.ID, "0123456789"), "+", " ")))
	}
	return err
}
