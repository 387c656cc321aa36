package formats

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	sndlibStart    = regexp.MustCompile(`(?i)^(\?\s*SNDlib\b|NODES\s*\($)`)
	spacedBrackets = strings.NewReplacer("(", " ( ", ")", " ) ")
	errNoSNDLinks  = errors.New(
		"this SNDlib file has no links, as in a demand matrix, model or solution; give the network's own file")
)

const sndlibExtras = "costs and modules"

var sndlib = format{name: "SNDlib native", recognise: hasLine(sndlibStart.MatchString), read: readSNDlib}

func readSNDlib(s *source) error {
	s.BothWays = true
	section := ""
	depth := 0
	err := s.eachLine(func(line string) error {
		line, _, _ = strings.Cut(line, "#")
		words := strings.Fields(spacedBrackets.Replace(line))
		inside := depth == 1
		depth += strings.Count(line, "(") - strings.Count(line, ")")
		switch {
		case depth < 0:
			return errors.New("this bracket closes nothing; remove it")
		case len(words) == 0, words[0] == ")", words[0] == "(":
		case !inside && depth <= 1 && (len(words) == 1 || len(words) == 2 && words[1] == "("):
			section = strings.ToLower(words[0])
		case inside && section == "nodes":
			return s.sndlibNode(words)
		case inside && section == "links":
			return s.sndlibLink(words)
		case inside:
			s.ignore(ofFile, section)
		}
		if depth == 0 && len(words) > 0 && words[len(words)-1] == ")" {
			section = ""
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case depth > 0:
		return truncatedError("inside a section")
	case len(s.Links) == 0:
		return errNoSNDLinks
	}
	return nil
}

// sndlibNode reads: id ( longitude latitude ). The brackets are optional.
func (s *source) sndlibNode(words []string) error {
	node, err := s.declare(words[0])
	switch {
	case err != nil, len(words) == 1, slices.Equal(words[1:], []string{"(", ")"}):
		return err
	case len(words) < 5 || words[1] != "(" || words[4] != ")":
		return errors.New("this node is not whole; it should read: id ( longitude latitude )")
	}
	return s.setPosition(node, words[2], words[3], true)
}

// sndlibLink reads: id ( source target ) capacity, three costs ( modules ). Modules are capacity that could be bought.
func (s *source) sndlibLink(words []string) error {
	hasEnds := len(words) >= 5 && words[1] == "(" && words[4] == ")"
	if !hasEnds || slices.Contains(words[5:], "(") && words[len(words)-1] != ")" {
		return errors.New(
			"this link is not whole; it should read: id ( source target ) capacity, three costs ( modules )")
	}
	link := newLink()
	if len(words) > 5 && words[5] != "(" && words[5] != ")" {
		if err := s.set(&link, field{quantity: bandwidth}, words[5]); err != nil {
			return fmt.Errorf("the capacity: %w", err)
		}
	}
	isAmount := func(word string) bool { return isNumber(word) && strings.Trim(word, "0.") != "" }
	if slices.ContainsFunc(words[min(6, len(words)):], isAmount) {
		s.ignore(ofLinks, sndlibExtras)
	}
	return s.link(words[2], words[3], link)
}

// sndlibXML collects the children of a node or link, and adds it at its end tag.
// It matches on the parent's name as well, because demands also have a source and a target.
type sndlibXML struct {
	*source
	pixels bool
}

func (r *sndlibXML) start(e *element, _ int) error {
	if e.Name.Local == "nodes" {
		r.pixels = strings.EqualFold(e.get("coordinatesType"), "pixel")
	}
	return nil
}

func (r *sndlibXML) end(e, parent *element, text string) error {
	switch parent.Name.Local + "/" + e.Name.Local {
	case "coordinates/x", "coordinates/y":
		key := e.Name.Local
		if !r.pixels {
			key = map[string]string{"x": "longitude", "y": "latitude"}[key]
		}
		parent.attributes = append(parent.attributes, attribute{key, text, e.line})
	case "link/source", "link/target", "preInstalledModule/capacity":
		parent.attributes = append(parent.attributes, attribute{e.Name.Local, text, e.line})
	case "node/coordinates", "link/preInstalledModule":
		parent.attributes = append(parent.attributes, e.attributes...)
	case "nodes/node":
		return r.addNode(e.get("id"), e.attributes)
	case "links/link":
		return r.addEdge(valueOf(e.attributes, "source"), valueOf(e.attributes, "target"), e.attributes)
	case "demands/demand":
		r.ignore(ofFile, "demands")
	case "admissiblePaths/demand":
		r.ignore(ofFile, "admissible_paths")
	case "additionalModules/addModule", "link/routingCost", "link/setupCost", "preInstalledModule/cost":
		r.ignore(ofLinks, sndlibExtras)
	case "network/networkStructure":
		if len(r.Links) == 0 {
			return errNoSNDLinks
		}
	}
	return nil
}
