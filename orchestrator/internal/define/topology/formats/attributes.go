package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// attribute is a named value of a node or edge, in the formats that allow any name.
type attribute struct {
	key, value string
	line       int
}

func valueOf(attributes []attribute, key string) string {
	if at := slices.IndexFunc(attributes, func(a attribute) bool { return a.key == key }); at >= 0 {
		return attributes[at].value
	}
	return ""
}

const maxAttributes = 10_000

var errAttributes = fmt.Errorf("more than the limit of %d attributes; remove those that you do not need", maxAttributes)

// addNode declares a node, and applies the attributes that cachenet knows. It notes the others.
func (s *source) addNode(id string, attributes []attribute) error {
	node, err := s.declare(id)
	if err != nil {
		return err
	}
	var longitude, latitude, x, y attribute
	for _, a := range attributes {
		if isMissing(a.value) && !strings.EqualFold(a.key, "label") {
			continue
		}
		switch strings.ToLower(a.key) {
		case "label":
			err = s.SetLabel(node, a.value)
		case "name":
			err = s.SetLabel(node, cmp.Or(s.Nodes[node].Label, a.value))
		case "longitude", "lon", "lng":
			longitude = a
		case "latitude", "lat":
			latitude = a
		case "x":
			x = a
		case "y":
			y = a
		case "cache", "cache_size":
			err = s.setCache(node, a.value)
		case "role":
			s.setRoles(node, a.value)
		case "id":
		default:
			s.ignore(ofRouters, a.key)
		}
		if err != nil {
			return s.withLine(a.line, err)
		}
	}
	geographic := longitude.value != "" && latitude.value != ""
	if geographic {
		x, y = longitude, latitude
	}
	if x.value != "" && y.value != "" {
		if err := s.setPosition(node, x.value, y.value, geographic); err != nil {
			return s.withLine(x.line, err)
		}
	}
	return nil
}

func (s *source) setCache(node int, text string) error {
	size, err := input.ParseNumber(text)
	if err != nil || size < 0 || size > math.MaxInt32 || size != math.Trunc(size) || input.AmbiguousComma(text) {
		return fmt.Errorf("%s is not a cache size; give a whole number of items, as in 1500", input.Quote(text))
	}
	s.Nodes[node].Cache = new(int(size))
	return nil
}

func (s *source) role(name string) *[]int {
	switch strings.TrimSuffix(strings.ToLower(name), "s") {
	case "producer":
		return &s.Producers
	case "gateway":
		return &s.Gateways
	case "consumer":
		return &s.Consumers
	case "host":
		return &s.Hosts
	}
	return nil
}

func (s *source) setRoles(node int, names string) {
	for name := range strings.FieldsSeq(names) {
		if role := s.role(name); role != nil {
			*role = setLast(*role, node, true)
		} else {
			s.ignore(ofRouters, "role "+name)
		}
	}
}

// isRedundant reports whether an attribute only says which link is meant, or repeats the Topology Zoo's LinkSpeedRaw.
func isRedundant(key string, all []attribute) bool {
	switch strings.ToLower(key) {
	case "source", "target", "from", "to", "id", "key":
		return true
	case "linkspeed", "linkspeedunits":
		return slices.ContainsFunc(all, func(a attribute) bool { return strings.EqualFold(a.key, "LinkSpeedRaw") })
	}
	return false
}

// addEdge links two declared nodes, and applies the attributes that cachenet knows. It notes the others.
func (s *source) addEdge(a, b string, attributes []attribute) error {
	if a == "" || b == "" {
		return errors.New("an edge lacks its source or its target; give it both")
	}
	link := newLink()
	for _, attr := range attributes {
		if f, ok := fieldNamed(attr.key); ok {
			if err := s.set(&link, f, attr.value); err != nil {
				return s.withLine(attr.line, fmt.Errorf("%s: %w", attr.key, err))
			}
		} else if slices.Contains([]string{"dist", "distance", "length"}, strings.ToLower(attr.key)) {
			s.ambiguities.lengths[len(s.Links)], _ = input.ParseNumber(attr.value)
			s.ignore(ofLinks, attr.key)
		} else if !isMissing(attr.value) && !isRedundant(attr.key, attributes) {
			s.ignore(ofLinks, attr.key)
		}
	}
	return s.link(a, b, link)
}

// setGraphAttribute records the default units that FNSS writes as attributes of the whole graph.
func (s *source) setGraphAttribute(key, value string) {
	switch strings.ToLower(key) {
	case "delay_unit":
		s.ambiguities.delayUnit = value
	case "capacity_unit":
		s.ambiguities.bandwidthUnit = value
	case "multigraph", "description":
	default:
		if !isMissing(value) {
			s.ignore(ofFile, key)
		}
	}
}

var errSecondGraph = errors.New("a second graph starts here; keep one graph in a file")
