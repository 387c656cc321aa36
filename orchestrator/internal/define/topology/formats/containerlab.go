package formats

import (
	"errors"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// outsideLab lists containerlab's special endpoints, which are on the lab's host and are not nodes.
var outsideLab = []string{"host", "mgmt-net", "macvlan"}

// containerlab reads the nodes and links under "topology", and ignores the settings of containers.
func (r *yamlReader) containerlab(topology *yaml.Node) error {
	r.Description = "containerlab"
	top, err := r.mapping(topology)
	if err != nil {
		return err
	}
	if top["nodes"] == nil || top["links"] == nil {
		return errors.New(
			`the topology lacks nodes or links; list both, as in "links: [{endpoints: [a:eth1, b:eth1]}]"`)
	}
	r.ignoreOthers(ofFile, topology, "nodes", "links")
	nodes, err := r.members(top["nodes"])
	if err != nil {
		return err
	}
	for _, node := range nodes {
		if _, err := r.declare(r.visit(node.key).Value); err != nil {
			return err
		}
		r.ignoreOthers(ofRouters, node.value)
	}
	outside := 0
	err = r.each(top["links"], func(item *yaml.Node) error {
		r.ignoreOthers(ofLinks, item, "endpoints", "endpoint")
		ends, err := r.endpoints(item)
		switch {
		case err != nil:
			return err
		case len(ends) == 2:
			return r.link(ends[0], ends[1], newLink())
		}
		outside++
		return nil
	})
	r.Remark("ignored %s out of the lab", outside, "link")
	return err
}

// endpoints returns the nodes of the lab that a link joins. An end is node:interface, or a mapping with a node.
func (r *yamlReader) endpoints(item *yaml.Node) (ends []string, err error) {
	link, err := r.mapping(item)
	if err != nil || link["endpoints"] == nil && link["endpoint"] != nil {
		return nil, err
	}
	if link["endpoints"] == nil || len(link["endpoints"].Content) != 2 {
		return nil, errors.New(`a link needs two endpoints; write as in "- endpoints: [a:eth1, b:eth1]"`)
	}
	err = r.each(link["endpoints"], func(end *yaml.Node) error {
		name, _, _ := strings.Cut(end.Value, ":")
		if end.Kind != yaml.ScalarNode {
			m, err := r.mapping(end)
			if err != nil {
				return err
			}
			name = m.text("node")
		}
		name = strings.TrimSpace(name)
		if _, declared := r.Index(name); declared || !slices.Contains(outsideLab, name) {
			ends = append(ends, name)
		}
		return nil
	})
	return ends, err
}
