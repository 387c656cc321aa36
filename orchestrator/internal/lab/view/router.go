package view

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

func (r Router) String() string {
	var p page
	p.line("%s (%s)", strings.TrimSpace(r.ID+" "+r.Label), r.roles())
	if r.Centrality != nil {
		p.line("centrality: %.6g", *r.Centrality)
	}
	if c := r.Cluster; c != nil && c.Head == r.ID {
		p.line("cluster: head of %s; above it %s", list(c.Members, "no members"), cmp.Or(c.Parent, "none"))
	} else if c != nil {
		p.line("cluster: member under %s", c.Head)
	}
	p.line("store: %s", r.occupancy(" of "))
	for _, name := range r.Store {
		p.line("  %s", name)
	}
	p.more(int(r.Stored) - len(r.Store))
	p.line("PIT: %d pending", len(r.PIT))
	for _, e := range r.PIT {
		p.line("  %s\tfrom %s\tsent to %s", e.Name, list(e.From, ""), e.To)
	}
	for _, t := range r.Tables {
		p.line("%s: %d of %d", t.Name, t.Entries, t.Limit)
		for _, row := range t.Rows {
			p.line("  %s\t%s", row.Name, row.Value)
		}
		p.more(t.Entries - len(t.Rows))
	}
	r.writeRoutes(&p)
	r.writeCounters(&p)
	return p.String()
}

func (p *page) more(unlisted int) {
	if unlisted > 0 {
		p.line("  and %d more", unlisted)
	}
}

// Here is the next hop of a route that ends at the router itself.
const Here = "this origin"

func (r *Router) writeRoutes(p *page) {
	p.line("FIB:")
	for _, route := range r.FIB {
		switch route.Next {
		case "":
			p.line("  %s\tno route", route.Prefix)
		case Here:
			p.line("  %s\t%s", route.Prefix, Here)
		default:
			p.line("  %s\tvia %s, %s", route.Prefix, route.Next, output.Counted(route.Hops, "hop"))
		}
		for _, hop := range route.NextHops {
			if hop.Next != route.Next {
				p.line("  \tor via %s, %s, cost %.6g", hop.Next, output.Counted(hop.Hops, "hop"), hop.Cost)
			}
		}
	}
	p.line("faces:")
	for _, f := range r.Faces {
		if f.Link != nil {
			p.line("  %d\t%s\t%s", f.Face, f.Peer, f.Link.condition())
		} else {
			p.line("  %d\t%s\tserves %s", f.Face, f.Peer, list(f.Prefixes, "nothing"))
		}
	}
}

func (r *Router) writeCounters(p *page) {
	p.line("counters:")
	p.line("  interests %d, hits %d, misses %d, aggregated %d, insertions %d, evictions %d",
		r.Interests, r.Hits, r.Misses, r.Aggregated, r.Insertions, r.Evictions)
	var rare []string
	add := func(name string, count uint64) {
		if count > 0 {
			rare = append(rare, fmt.Sprint(name, " ", count))
		}
	}
	add("origin_hits", r.OriginHits)
	add("nacks", r.Nacks)
	add("pit_expired", r.Expired)
	add("pit_overflows", r.Overflows)
	add("unsolicited", r.Unsolicited)
	add("malformed", r.Malformed)
	for _, counter := range r.StrategyCounters {
		add(counter.Name, counter.Count)
	}
	if len(rare) > 0 {
		p.line("  %s", list(rare, ""))
	}
}
