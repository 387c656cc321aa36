package formats

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

var (
	// katharaLine matches device[0]="domain", device[option]=value and LAB_NAME=value.
	katharaLine   = regexp.MustCompile(`^([\w.-]+)\s*(?:\[\s*(\w+)\s*\])?\s*=\s*("[^"]*"|'[^']*'|[^#]*)`)
	katharaDevice = regexp.MustCompile(`^[\w.-]+\s*\[\s*\w+\s*\]\s*=\s*("[^"]*"|'[^']*'|[^\s(]+)\s*(#.*)?$`)
)

// kathara is the lab.conf of Kathara and Netkit, which plugs each interface of a device into a collision domain.
var kathara = format{name: "Kathara lab", recognise: hasLine(katharaDevice.MatchString), read: readKathara}

type katharaReader struct {
	*source
	domains    [][]int // the devices on each
	byName     map[string]int
	interfaces map[[2]string]bool // device and number
	outside    int                // interfaces to the lab's host
}

func readKathara(s *source) error {
	r := katharaReader{source: s, byName: map[string]int{}, interfaces: map[[2]string]bool{}}
	if err := s.eachLine(r.row); err != nil {
		return err
	}
	var stubs, shared int
	for _, devices := range r.domains {
		slices.Sort(devices)
		devices = slices.Compact(devices)
		if len(devices) == 1 {
			stubs++
		} else if len(devices) > 2 {
			shared++
		}
		if err := s.linkAll(devices); err != nil {
			return err
		}
	}
	s.Remark("linked every pair of devices on %s with more than two", shared, "collision domain")
	s.Remark("dropped %s with one device", stubs, "collision domain")
	s.Remark("ignored %s out of the lab", r.outside, "link")
	return nil
}

func (r *katharaReader) row(line string) error {
	line = strings.TrimSpace(line)
	m := katharaLine.FindStringSubmatch(line)
	if m == nil {
		return fmt.Errorf(`%s is not a setting of a lab; write as in r1[0]="A"`, input.Quote(line))
	}
	device, key, value := m[1], m[2], strings.TrimSpace(m[3])
	if key == "" {
		r.ignore(ofFile, device)
		return nil
	}
	node, err := r.Node(device)
	if err != nil {
		return err
	}
	if !isDigits(key) {
		r.ignore(ofRouters, key)
		return nil
	}
	domain, _, hasAddress := strings.Cut(strings.Trim(value, `"'`), "/")
	unclosed := strings.Count(value, `"`)%2 == 1 || strings.Count(value, "'")%2 == 1
	switch {
	case domain == "" || unclosed:
		return fmt.Errorf(`%s names no collision domain; write as in r1[0]="A"`, input.Quote(line))
	case r.interfaces[[2]string{device, key}]:
		return fmt.Errorf("interface %s of %s is given twice; keep one", key, input.Quote(device))
	case strings.HasPrefix(domain, "tap,"): // Netkit's way to the host
		r.outside++
		return nil
	case hasAddress:
		r.ignore(ofRouters, "MAC addresses")
	}
	r.interfaces[[2]string{device, key}] = true
	at, known := r.byName[domain]
	if !known {
		at = len(r.domains)
		r.byName[domain] = at
		r.domains = append(r.domains, nil)
	}
	r.domains[at] = append(r.domains[at], node)
	return nil
}

// linkAll links every pair of nodes, since on a shared medium each is one hop from all the others.
func (s *source) linkAll(nodes []int) error {
	for i, a := range nodes {
		for _, b := range nodes[i+1:] {
			link := newLink()
			link.A, link.B = a, b
			if err := s.Link(link); err != nil {
				return err
			}
		}
	}
	return nil
}
