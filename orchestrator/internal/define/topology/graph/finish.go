package graph

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Finish merges parallel links, drops self-loops, keeps the largest component, and fills in
// the delays and roles that are missing. The draft must not be used afterwards.
func (d *Draft) Finish() (*Graph, error) {
	d.simplify()
	if len(d.Links) == 0 {
		return nil, errors.New("there is no link between two routers; a topology needs one at least")
	}
	d.keepLargestComponent()
	d.fillLinks()
	g := &Graph{
		Description: d.Description,
		Nodes:       d.Nodes,
		Links:       d.Links,
		Producers:   d.Producers,
		Gateways:    d.Gateways,
		Consumers:   d.Consumers,
		Hosts:       d.Hosts,
		Corrections: d.Corrections,
	}
	if len(d.Remarks) > 0 {
		g.Notes = []string{strings.Join(d.Remarks, "; ")}
	}
	return g, g.fillRoles()
}

// maxNamed is how many of the dropped routers a note names.
const maxNamed = 10

// name is the id, followed by the label if that differs.
func (n Node) name() string {
	if n.Label == "" || n.Label == n.ID {
		return fmt.Sprintf("%.40s", n.ID)
	}
	return fmt.Sprintf("%.40s %.40q", n.ID, n.Label)
}

func (d *Draft) keepLargestComponent() {
	parent, size := make([]int, len(d.Nodes)), make([]int, len(d.Nodes))
	for i := range parent {
		parent[i] = i
	}
	root := func(node int) int {
		for parent[node] != node {
			parent[node] = parent[parent[node]]
			node = parent[node]
		}
		return node
	}
	for _, link := range d.Links {
		a, b := root(link.A), root(link.B)
		parent[max(a, b)] = min(a, b)
	}
	for node := range d.Nodes {
		size[root(node)]++
	}
	largest := slices.Index(size, slices.Max(size))
	var dropped []string
	for i, node := range d.Nodes {
		if root(i) != largest && len(dropped) <= maxNamed {
			dropped = append(dropped, node.name())
		}
	}
	if len(dropped) > maxNamed {
		dropped[maxNamed] = fmt.Sprintf("and %d more", len(d.Nodes)-size[largest]-maxNamed)
	}
	names := strings.ReplaceAll(strings.Join(dropped, ", "), "%", "%%")
	d.Remark("dropped %s outside the largest component ("+names+")", len(d.Nodes)-size[largest], "router")
	roles := d.countRoles()
	d.Keep(func(node int) bool { return root(node) == largest })
	d.Remark("dropped %s with them", roles-d.countRoles(), "role")
}

func (d *Draft) countRoles() int {
	return len(d.Producers) + len(d.Gateways) + len(d.Consumers) + len(d.Hosts)
}

// Keep removes the nodes that are not wanted, with their links and roles.
func (d *Draft) Keep(wanted func(node int) bool) {
	moved := slices.Repeat([]int{-1}, len(d.Nodes)) // each node's new index
	nodes := d.Nodes[:0]
	for i, node := range d.Nodes {
		if wanted(i) {
			moved[i] = len(nodes)
			nodes = append(nodes, node)
		}
	}
	if len(nodes) == len(d.Nodes) {
		return
	}
	d.Nodes = nodes
	d.index = make(map[string]int, len(nodes))
	for i, node := range nodes {
		d.index[node.ID] = i
	}
	for i, link := range d.Links {
		d.Links[i].A, d.Links[i].B = moved[link.A], moved[link.B]
	}
	d.Links = slices.DeleteFunc(d.Links, func(l Link) bool { return l.A < 0 || l.B < 0 })
	for _, role := range []*[]int{&d.Producers, &d.Gateways, &d.Consumers, &d.Hosts} {
		for i, node := range *role {
			(*role)[i] = moved[node]
		}
		*role = slices.DeleteFunc(*role, func(node int) bool { return node < 0 })
	}
}

func (d *Draft) fillLinks() {
	var measured, defaulted int
	for i := range d.Links {
		link := &d.Links[i]
		link.Weight = cmp.Or(link.Weight, 1)
		link.Bare = false
		a, b := d.Nodes[link.A], d.Nodes[link.B]
		switch {
		case link.Delay != NoDelay:
		case a.Geographic && b.Geographic:
			link.Delay = FibreDelay(Kilometres(a, b))
			measured++
		default:
			link.Delay = DefaultDelay
			defaulted++
		}
		if link.Asymmetric() && link.Back.Delay == NoDelay {
			link.Back.Delay = link.Delay
		}
	}
	d.Remark("took %s from coordinates", measured, "delay")
	d.Remark("set %s to "+DefaultDelay.String(), defaulted, "missing delay")
}

func (g *Graph) fillRoles() error {
	for _, role := range []*[]int{&g.Producers, &g.Gateways, &g.Consumers, &g.Hosts} {
		slices.Sort(*role)
		*role = slices.Compact(*role)
	}
	producers := map[int]bool{}
	for _, node := range g.Producers {
		producers[node] = true
	}
	for _, node := range slices.Concat(g.Gateways, g.Consumers, g.Hosts) {
		if producers[node] {
			return fmt.Errorf("%q is a producer and also a gateway, consumer or host; give it one of these roles",
				g.Nodes[node].ID)
		}
	}
	if len(g.Producers)+len(g.Gateways) == 0 {
		g.Gateways = []int{g.BestConnected()}
	}
	if len(g.Consumers)+len(g.Hosts) > 0 {
		return nil
	}
	g.Consumers = g.minDegreeNodes(producers)
	if len(g.Consumers) == 0 {
		return errors.New("every router is a producer; leave one for the consumers")
	}
	return nil
}
