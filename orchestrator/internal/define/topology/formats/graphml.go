package formats

import (
	"cmp"
	"errors"
	"slices"
)

type graphML struct {
	*source
	keys     map[string]string      // a key's name by its id
	defaults map[string][]attribute // for "node" and "edge"
	graphs   int
}

func (r *graphML) start(e *element, depth int) error {
	switch name := e.Name.Local; {
	case name == "hyperedge":
		return errors.New("a hyperedge is not a link between two routers; replace it with edges")
	case name == "graph" && depth == 1:
		r.graphs++
		if r.graphs > 1 {
			return errSecondGraph
		}
		r.BothWays = e.get("edgedefault") == "directed"
	}
	return nil
}

func (r *graphML) end(e, parent *element, text string) error {
	switch parent.Name.Local + "/" + e.Name.Local {
	case "graphml/key":
		return r.addKey(e)
	case "key/default":
		parent.attributes = []attribute{{value: text, line: e.line}}
	case "graph/node":
		return r.addNode(e.get("id"), r.withDefaults(e))
	case "graph/edge":
		return r.addEdge(e.get("source"), e.get("target"), r.withDefaults(e))
	case "graph/data":
		r.setGraphAttribute(r.keys[e.get("key")], text)
	case "node/data", "edge/data":
		name := cmp.Or(r.keys[e.get("key")], e.get("key"))
		parent.attributes = append(parent.attributes, attribute{name, text, e.line})
	}
	if e.Name.Local == "NodeLabel" && text != "" { // yEd's label, deep inside the node's data
		e.attributes = []attribute{{"name", text, e.line}}
	}
	if e.Name.Local != "graph" {
		parent.attributes = append(parent.attributes, e.attributes...)
	}
	return nil
}

func (r *graphML) addKey(key *element) error {
	name := cmp.Or(key.get("attr.name"), key.get("id"))
	r.keys[key.get("id")] = name
	for _, kind := range []string{"node", "edge"} {
		if domain := cmp.Or(key.get("for"), "all"); len(key.attributes) > 0 && (domain == kind || domain == "all") {
			r.defaults[kind] = append(r.defaults[kind], attribute{name, key.attributes[0].value, key.line})
		}
	}
	if max(len(r.keys), len(r.defaults["node"]), len(r.defaults["edge"])) > maxAttributes {
		return errAttributes
	}
	return nil
}

func (r *graphML) withDefaults(e *element) []attribute {
	var unset []attribute
	for _, d := range r.defaults[e.Name.Local] {
		if !slices.ContainsFunc(e.attributes, func(a attribute) bool { return a.key == d.key }) {
			unset = append(unset, d)
		}
	}
	return append(unset, e.attributes...)
}
