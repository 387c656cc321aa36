package formats

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// caidaLine matches a provider and its customer (1|2|-1) or two peers (1|2|0). CAIDA's serial-2 files add a field.
// With a separator other than |, only a -1 distinguishes the file from a weighted edge list.
var caidaLine = regexp.MustCompile(`^\d+\|\d+\|0(\|.*)?$|^"?\d+[|,;"\s]+\d+[|,;"\s]+-1($|[|,;"\s])`)

var caida = format{
	name: "CAIDA AS relationships", plain: true,
	params: []spec.Param{
		{
			Name: "root", Help: "keep only the customer branch under this AS",
			Kind: spec.Whole, Min: 1, Max: math.MaxUint32,
		},
		{Name: "depth", Help: "levels of customers to keep", Kind: spec.Whole, Min: 1, Max: 100},
	},
	recognise: func(head []string) bool { return hasLine(caidaLine.MatchString)(head) && findHeader(head) == nil },
	read:      readCAIDA,
}

func readCAIDA(s *source) error {
	root, depth := int64(s.params["root"]), int(s.params["depth"])
	if root == 0 && depth > 0 {
		return errors.New("depth needs a root; add root= and a provider's AS number")
	}
	s.BothWays = true
	s.ignore(ofLinks, "business relationships")
	customers := map[int][]int{}
	splitter := input.Splitter{Delimiter: input.Delimiter([]byte(s.head[0]))}
	err := s.eachLine(func(line string) error {
		parts, err := split(&splitter, line)
		if err != nil || !isRelationship(parts) {
			return fmt.Errorf("%s is not a whole relationship; it should read provider|customer|-1 or peer|peer|0",
				input.Quote(line))
		}
		if parts[2] == "1" && root != 0 {
			return errors.New(
				"with relationship 1 in the file, it is unclear which AS is the provider; use a file with only -1 and 0, or drop root")
		}
		err = s.Connect(parts[0], parts[1], newLink())
		if err == nil && root != 0 && parts[2] == "-1" {
			link := s.Links[len(s.Links)-1]
			customers[link.A] = append(customers[link.A], link.B)
		}
		return err
	})
	if err != nil || root == 0 {
		return err
	}
	return s.cutBranch(strconv.FormatInt(root, 10), depth, customers)
}

func isRelationship(parts []string) bool {
	return len(parts) >= 3 && isDigits(parts[0]) && isDigits(parts[1]) && isDigits(strings.TrimPrefix(parts[2], "-"))
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// cutBranch keeps the root, its customers down to depth (0 for all), and every link among them.
func (s *source) cutBranch(rootID string, depth int, customers map[int][]int) error {
	root, ok := s.Index(rootID)
	if !ok || len(customers[root]) == 0 {
		return fmt.Errorf("AS %s has no customers in this file; give a provider as root", rootID)
	}
	level := map[int]int{root: 0}
	queue := []int{root}
	for i := 0; i < len(queue) && (depth == 0 || level[queue[i]] < depth); i++ {
		for _, customer := range customers[queue[i]] {
			if _, seen := level[customer]; !seen {
				level[customer] = level[queue[i]] + 1
				queue = append(queue, customer)
			}
		}
	}
	s.Gateways = []int{root}
	deepest := level[queue[len(queue)-1]]
	s.Description = fmt.Sprintf("CAIDA AS relationships: the customer branch under AS %s, to depth %d", rootID, deepest)
	s.Keep(func(node int) bool { return node == root || level[node] > 0 })
	return nil
}
