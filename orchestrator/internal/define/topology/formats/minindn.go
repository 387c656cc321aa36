package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

var miniNDNStart = regexp.MustCompile(`(?i)^\[\s*(nodes|stations|switches|links)\s*\]`)

var miniNDN = format{name: "Mini-NDN", recognise: hasLine(miniNDNStart.MatchString), read: readMiniNDN}

// miniNDNNodeSections are the sections of Mini-NDN and Mini-NDN-WiFi that declare nodes.
var miniNDNNodeSections = []string{"nodes", "switches", "stations", "accesspoints", "cars"}

type miniNDNReader struct {
	*source
	spelling map[string]string // Mini-NDN ignores the case of names
}

func readMiniNDN(s *source) error {
	r := miniNDNReader{source: s, spelling: map[string]string{}}
	section := ""
	faces := 0
	err := s.eachRow(func(words []string) error {
		switch {
		case words[0][0] == ';':
		case words[0][0] == '[':
			section = input.HeaderKey(strings.Join(words, ""))
		case slices.Contains(miniNDNNodeSections, section):
			return r.node(words)
		case section == "links":
			return r.parseLink(words)
		case section == "faces":
			faces++
		case section != "":
			s.ignore(ofFile, "["+section+"]")
		}
		return nil
	})
	s.Remark("ignored %s", faces, "overlay face")
	if err == nil && len(s.Links) == 0 {
		return errors.New("nothing is listed under [links]; add lines such as a:b delay=10ms")
	}
	return err
}

func (r miniNDNReader) id(name string) string {
	key := strings.ToLower(name)
	if r.spelling[key] == "" {
		r.spelling[strings.Clone(key)] = strings.Clone(name)
	}
	return r.spelling[key]
}

func (r miniNDNReader) node(words []string) error {
	name, attached, _ := strings.Cut(words[0], ":")
	if strings.HasPrefix(strings.ToLower(attached), "cache=") {
		words = append(words, attached)
	}
	node, err := r.declare(r.id(name))
	if err != nil {
		return err
	}
	var radius, angle string
	for _, word := range words[1:] {
		switch key, value, _ := strings.Cut(strings.ToLower(word), "="); key {
		case "radius":
			radius = value
		case "angle":
			angle, _, _ = strings.Cut(value, ",") // a second angle is a third dimension
		case "position":
			xyz := append(strings.Split(value, ","), "")
			err = cmp.Or(err, r.setPosition(node, xyz[0], xyz[1], false))
		case "cache":
			if !isMissing(value) {
				r.Correct(correctedCaches)
				err = cmp.Or(err, r.setCache(node, value))
			}
		case "_", ":", ":_":
		default:
			r.ignore(ofRouters, key)
		}
	}
	if err != nil || radius == "" || angle == "" {
		return err
	}
	err = r.setPosition(node, radius, angle, false)
	n := &r.Nodes[node]
	n.X, n.Y = n.X*math.Cos(n.Y), n.X*math.Sin(n.Y)
	return err
}

func (r miniNDNReader) parseLink(words []string) error {
	a, b, _ := strings.Cut(words[0], ":")
	if a == "" || b == "" {
		return fmt.Errorf("%s is not a link; write as in a:b delay=10ms", input.Quote(words[0]))
	}
	link := newLink()
	for _, word := range words[1:] {
		key, value, _ := strings.Cut(word, "=")
		if value == "" && word != "_" {
			return fmt.Errorf("%s is not key=value; write as in delay=10ms, without spaces", input.Quote(word))
		}
		if word == "_" {
			continue
		}
		if err := r.setMininet(&link, key, value); err != nil {
			return err
		}
	}
	return r.link(r.id(a), r.id(strings.TrimSuffix(b, ":")), link)
}
