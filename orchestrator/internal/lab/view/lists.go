package view

import (
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// Nodes is a network's nodes, with their roles.
type Nodes []Node

func (nodes Nodes) String() string {
	var p page
	for _, node := range nodes {
		p.line("%s\t%s\t%s", node.ID, node.roles(), node.Label)
	}
	return p.String()
}

// Links is a network's links, with their condition and what they have carried.
type Links []Link

func (links Links) String() string {
	var p page
	for _, l := range links {
		p.line("%s\t%s\t%s\t%s", l.A, l.B, l.condition(), output.Counted(int(l.Packets), "packet"))
	}
	return p.String()
}

// Neighbours is what one node has links to.
type Neighbours struct {
	Node  string   `json:"node"`
	Peers []string `json:"peers"`
}

// Adjacency is every node's neighbours.
type Adjacency []Neighbours

// Adjacency lists the links by node.
func (n Network) Adjacency() Adjacency {
	all := make(Adjacency, len(n.Nodes))
	at := map[string]*Neighbours{}
	for i, node := range n.Nodes {
		all[i] = Neighbours{node.ID, []string{}}
		at[node.ID] = &all[i]
		if node.Host != "" {
			all[i].Peers = append(all[i].Peers, node.Host)
		}
	}
	for _, l := range n.Links {
		at[l.A].Peers = append(at[l.A].Peers, l.B)
		at[l.B].Peers = append(at[l.B].Peers, l.A)
	}
	return all
}

func (all Adjacency) String() string {
	var p page
	for _, n := range all {
		p.line("%s:\t%s", n.Node, strings.Join(n.Peers, ", "))
	}
	return p.String()
}

// Locations is where one content is: in stores, PITs and strategies' tables.
type Locations struct {
	Name    string       `json:"name"`
	Origin  string       `json:"origin,omitempty"`
	Copies  []string     `json:"copies"`
	Pending []string     `json:"pending"` // the routers that wait for it
	Entries []TableEntry `json:"mentions"`
	Partial bool         `json:"partial"` // a strategy's table was too long to be searched to its end
}

// TableEntry is a content's entry in one of a strategy's tables, such as a trail.
type TableEntry struct {
	Node  string `json:"node"`
	Table string `json:"table"`
	Value string `json:"value"`
}

func (w Locations) String() string {
	var p page
	p.line("%s", w.Name)
	if w.Origin != "" {
		p.line("  origin:\t%s", w.Origin)
	}
	p.line("  copies:\t%s", list(w.Copies, "none"))
	if len(w.Pending) > 0 {
		p.line("  pending at:\t%s", list(w.Pending, ""))
	}
	for _, m := range w.Entries {
		p.line("  %s at %s:\t%s", m.Table, m.Node, m.Value)
	}
	if w.Partial {
		p.line("  some of the strategy's tables are too long to be searched whole")
	}
	return p.String()
}

// Rebuilt is a lab that has been given fresh routers.
type Rebuilt struct {
	Lab
	Notes []string `json:"notes,omitempty"`
}

func (r Rebuilt) String() string {
	var p page
	p.line("lab %s starts afresh: strategy %s, policy %s", r.Name, r.Strategy, r.Policy)
	for _, note := range r.Notes {
		p.line("note: %s", note)
	}
	return p.String()
}
