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

// intraLine has routers named by place and number, as in Oak+Park,+IL12.
var intraLine = regexp.MustCompile(`^\S+,\+\S*\d\s+\S*\d\s+[\d.,]+$`)

const unstated = -1

// delaysOption settles what a bare number after the two routers means.
var delaysOption = spec.Param{Name: "delays", Help: "a bare number is a delay in ms, not a weight", Kind: spec.Switch, Default: unstated}

var rocketfuelLinks = format{
	name: "Rocketfuel latencies or weights", plain: true, params: []spec.Param{delaysOption},
	recognise: hasLine(intraLine.MatchString), read: readIntra,
}

// readIntra goes by the file's name, because latencies.intra and weights.intra look alike inside.
func readIntra(s *source) error {
	s.BothWays, s.Description = true, "Rocketfuel latencies"
	third := s.chosenDelay()
	switch name, delays := strings.ToLower(filepath.Base(s.name)), s.options["delays"]; {
	case delays == 0, delays == unstated && strings.Contains(name, "weight"):
		third, s.Description = field{quantity: weight}, "Rocketfuel weights"
	case delays == unstated && !strings.Contains(name, "latenc"):
		s.Remarks = append(s.Remarks, "read the third column as ms (for weights, add :delays=false)")
	}
	err := s.eachRow(func(words []string) error {
		if len(words) != 3 {
			return fmt.Errorf("%s is not a whole link; it should read: router router number", input.Quote(strings.Join(words, " ")))
		}
		link := newLink()
		return cmp.Or(s.set(&link, third, words[2]), s.Connect(words[0], words[1], link))
	})
	for i, node := range s.Nodes {
		err = cmp.Or(err, s.SetLabel(i, strings.ReplaceAll(strings.TrimRight(node.ID, "0123456789"), "+", " ")))
	}
	return err
}
