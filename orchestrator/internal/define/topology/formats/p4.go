package formats

import (
	"cmp"
	"errors"
	"regexp"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

// p4Port is the end of a name such as s1-p3.
var p4Port = regexp.MustCompile(`-p\d+$`)

var p4NodeKeys = []string{"hosts", "switches", "routers"}

// findP4 returns the mapping with the switches and links, or nil. It is at the top in the P4 tutorials and MiniEdit,
// under topology in P4-Utils, and under targets and multiswitch in p4app.
func (r *yamlReader) findP4(root *yaml.Node) *yaml.Node {
	for _, path := range [][]string{nil, {"topology"}, {"targets", "multiswitch"}} {
		node := root
		m, _ := r.mapping(node)
		for _, key := range path {
			node = cmp.Or(m[key], &yaml.Node{})
			m, _ = r.mapping(node)
		}
		if m["links"] != nil && (m["switches"] != nil && m["nodes"] == nil || len(path) == 2) {
			return node
		}
	}
	return nil
}

// p4 reads the JSON from which these tools build a Mininet network. Hosts become routers too.
func (r *yamlReader) p4(network *yaml.Node) error {
	r.Description = "P4 or MiniEdit JSON"
	top, err := r.mapping(network)
	if err != nil {
		return err
	}
	r.ignoreOthers(ofFile, network, append([]string{"links", "default"}, p4NodeKeys...)...)
	for _, key := range p4NodeKeys {
		if err := r.p4Nodes(top[key]); err != nil {
			return err
		}
	}
	r.listed = top["hosts"] != nil && top["switches"] != nil
	return r.each(top["links"], func(item *yaml.Node) error { return r.p4Link(item, top["default"]) })
}

// p4Nodes reads a mapping from names to settings, a list of names, or MiniEdit's list of {"opts": {"hostname": …}}.
func (r *yamlReader) p4Nodes(nodes *yaml.Node) error {
	if nodes == nil || nodes.Kind != yaml.MappingNode {
		return r.each(nodes, func(item *yaml.Node) error {
			name := item.Value
			if m, _ := r.mapping(item); m["opts"] != nil {
				options, _ := r.mapping(m["opts"])
				name = options.text("hostname")
				r.ignoreOthers(ofRouters, item, "opts")
				r.ignoreOthers(ofRouters, m["opts"], "hostname")
			}
			_, err := r.declare(name)
			return err
		})
	}
	members, err := r.members(nodes)
	for _, m := range members {
		if _, err := r.declare(r.visit(m.key).Value); err != nil {
			return err
		}
		r.ignoreOthers(ofRouters, m.value)
	}
	return err
}

// p4Link reads [a, b, latency, bandwidth], [a, b, {options}] or {"src": a, "dest": b, "opts": {options}}.
func (r *yamlReader) p4Link(item, defaults *yaml.Node) error {
	parts := item.Content
	if m, _ := r.mapping(item); m != nil {
		parts = []*yaml.Node{m["src"], m["dest"], m["opts"]}
	}
	if len(parts) < 2 || len(parts) > 4 || parts[0] == nil || parts[1] == nil {
		return errors.New(`this is not a link; write as in ["h1", "s1"] or ["s1", "s2", "2ms", 10]`)
	}
	link := newLink()
	for i, part := range append([]*yaml.Node{defaults}, parts[2:]...) {
		var err error
		switch {
		case part == nil:
		case part.Kind == yaml.MappingNode:
			err = r.p4Options(&link, part)
		case i == 1 && part.Tag != "!!str":
			err = r.set(&link, field{quantity: delay, unit: "ms", customary: true}, part.Value)
		case i > 0:
			err = r.setMininet(&link, []string{"delay", "bw"}[i-1], part.Value)
		}
		if err != nil {
			return err
		}
	}
	r.line = item.Line
	a, b := r.p4Node(parts[0].Value), r.p4Node(parts[1].Value)
	if r.listed {
		return r.link(a, b, link)
	}
	return r.Connect(a, b, link)
}

func (r *yamlReader) p4Options(link *graph.Link, options *yaml.Node) error {
	members, err := r.members(options)
	for _, m := range members {
		err = cmp.Or(err, r.setLinkOption(link, m.key.Value, m.value.Value))
	}
	return err
}

func (r *yamlReader) p4Node(end string) string {
	if _, declared := r.Index(end); declared {
		return end
	}
	return p4Port.ReplaceAllString(end, "")
}
