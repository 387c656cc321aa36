package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// A YAML file is parsed into memory at once, at about 200 bytes a value, so it has lower limits.
const (
	maxYAML       = 16 << 20
	maxYAMLValues = 1_000_000
)

var (
	yamlStart      = regexp.MustCompile(`^(---|\{|["']?[A-Za-z][\w-]*["']?\s*:([\s\pZ]|$))`)
	yamlList       = regexp.MustCompile(`(?i)^(links\s*:|(nodes|topology)\s*:[\s\pZ]*([\[{#]|$))`)
	templateAction = regexp.MustCompile(`\{\{-?\s*(range|if|\$)`)
	// noBreakSpace matches a no-break space where YAML needs a plain one, before any quote or comment on the line.
	noBreakSpace = regexp.MustCompile(`(?m)^(?:[^#"'\n]*[-:,\[{])? *[\x{a0}\x{2007}\x{202f}]`)
)

var native = format{
	name: "cachenet YAML",
	recognise: func(head []string) bool {
		return startsWith(yamlStart.MatchString)(head) || hasLine(yamlList.MatchString)(head)
	},
	read: readYAML,
}

var (
	roleKeys     = []string{"producers", "gateways", "consumers", "hosts"}
	topKeys      = append([]string{"description", "defaults", "nodes", "links"}, roleKeys...)
	quantityKeys = []string{"delay", "bandwidth", "loss", "weight", "queue"}
)

type yamlReader struct {
	*source
	defaults       mapping
	listed         bool // the file has a list of nodes, so a link may name no others
	depth, visited int  // bounds on what merge keys and aliases can repeat
}

func readYAML(s *source) error {
	text, err := io.ReadAll(&limitedReader{Reader: s.text, what: "the text", limit: maxYAML})
	if err != nil {
		return err
	}
	root, err := parseYAML(s, text)
	if err == nil {
		r := yamlReader{source: s}
		err = r.document(root)
	}
	if err == nil {
		err = s.checkDeclared()
	}
	if err == nil {
		return nil
	}
	// A no-break space is invisible, and causes some other error, often on another line.
	if at := noBreakSpace.FindIndex(text); at != nil {
		return s.errorAt(1+bytes.Count(text[:at[0]], []byte("\n")),
			"a no-break space stands after a colon, dash or comma, or in the indentation, as in text copied from a web page",
			"type a plain space")
	}
	return err
}

func (r *yamlReader) document(root *yaml.Node) error {
	if network := r.findP4(root); network != nil {
		return r.p4(network)
	}
	if top, _ := r.mapping(root); top["topology"] != nil && top["topology"].Kind == yaml.MappingNode {
		return r.containerlab(top["topology"])
	}
	r.ambiguities.knownDegrees = true
	r.BothWays = true
	top, err := r.mapping(root, topKeys...)
	if err != nil {
		return fmt.Errorf("in a topology: %w", err)
	}
	if top["links"] == nil {
		return errors.New(`there is no list of links; add one, as in "links: [a b, b c]"`)
	}
	if top["defaults"] != nil {
		r.defaults, err = r.scalars(top["defaults"], quantityKeys...)
		if err != nil {
			return err
		}
	}
	r.Description = graph.OneLine(top.text("description"))
	r.listed = top["nodes"] != nil
	if err := r.each(top["nodes"], r.node); err != nil {
		return err
	}
	if err := r.each(top["links"], r.parseLink); err != nil {
		return err
	}
	if !r.listed {
		r.remarkLookalikes()
	}
	for _, name := range roleKeys {
		assign := func(item *yaml.Node) error { return r.assign(r.role(name), item.Value) }
		if err := r.each(top[name], assign); err != nil {
			return err
		}
	}
	return nil
}

func parseYAML(s *source, text []byte) (*yaml.Node, error) {
	if bytes.Count(text, []byte(","))+bytes.Count(text, []byte("\n")) > maxYAMLValues {
		return nil, fmt.Errorf(
			"more than the limit of %d lines and commas in YAML; use CSV or GraphML for a network of this size",
			maxYAMLValues)
	}
	var document, second yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	err := decoder.Decode(&document)
	if err == nil {
		err = decoder.Decode(&second)
		if err == nil && second.Content[0].Tag != "!!null" {
			s.line = second.Line
			return nil, errSecondGraph
		}
		if err == nil || errors.Is(err, io.EOF) {
			return document.Content[0], nil
		}
	}
	if at := templateAction.FindIndex(text); at != nil {
		s.line = 1 + bytes.Count(text[:at[0]], []byte("\n"))
		return nil, errors.New("this is a template, not yet YAML; fill it in, and give the result")
	}
	var cause string
	s.line, cause = input.YAMLFault(text, err)
	return nil, fmt.Errorf(
		"this is not valid YAML: %s; indent with spaces, close each bracket, and quote names that hold punctuation",
		cause)
}
