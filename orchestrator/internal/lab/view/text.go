package view

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// page collects lines, and aligns the cells that tabs separate.
type page struct{ bytes.Buffer }

func (p *page) line(format string, args ...any) { fmt.Fprintf(p, format+"\n", args...) }

func (p *page) String() string {
	var aligned, trimmed strings.Builder
	table := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	_, _ = table.Write(p.Bytes()) // a Builder takes everything
	_ = table.Flush()
	for line := range strings.Lines(aligned.String()) {
		trimmed.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	return trimmed.String()
}

func list(items []string, none string) string { return cmp.Or(strings.Join(items, ", "), none) }

func percent(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }

func (l Lab) String() string {
	var p page
	if l.State != Up {
		p.line("lab %s is %s", l.Name, l.State)
		return p.String()
	}
	p.line("lab %s is up on %s: %s, %s, strategy %s", l.Name, l.Runtime, output.Counted(l.Routers, "router"), output.Counted(l.Links, "link"), l.Strategy)
	for _, a := range l.Attachments {
		p.line("%s listens on UDP port %d at %s", a.Node, control.Port, list(a.Addresses, "no address"))
	}
	return p.String()
}

// Labs is a list of labs.
type Labs []Lab

func (labs Labs) String() string {
	if len(labs) == 0 {
		return "no lab is up\n"
	}
	var p page
	p.line("lab\tstate\truntime\trouters\tstrategy\ttopology")
	for _, l := range labs {
		p.line("%s\t%s\t%s\t%d\t%s\t%s", l.Name, l.State, l.Runtime, l.Routers, l.Strategy, l.Topo)
	}
	return p.String()
}

// Ended is the labs that one command has removed.
type Ended []Lab

func (labs Ended) String() (text string) {
	for _, l := range labs {
		text += l.String()
	}
	return cmp.Or(text, Labs{}.String())
}

func (n *Node) roles() string {
	var roles []string
	for _, role := range []struct {
		has  bool
		name string
	}{{n.Origin, "origin"}, {n.Consumer && n.Host == "", "consumer"}, {n.Host != "", "serves " + n.Host}, {n.Stopped, "stopped"}} {
		if role.has {
			roles = append(roles, role.name)
		}
	}
	return list(roles, "router")
}

func (n Node) fill(outOf string) string {
	if n.CapacityBytes > 0 {
		return input.FormatBytes(int64(n.StoredBytes)) + outOf + input.FormatBytes(n.CapacityBytes)
	}
	return fmt.Sprint(n.Stored, outOf, n.Capacity)
}

func (n Network) String() string {
	var p page
	p.line("node\trole\tstored\tinterests\thits\thit ratio\tinsertions\tevictions")
	for _, node := range n.Nodes {
		p.line("%s\t%s\t%s\t%d\t%d\t%s\t%d\t%d", node.ID, node.roles(), node.fill("/"),
			node.Interests, node.Hits, percent(node.HitRatio), node.Insertions, node.Evictions)
	}
	for _, l := range n.Links {
		if l.Down {
			p.line("link %s %s is down", l.A, l.B)
		}
	}
	return p.String()
}

func (l *Link) condition() string {
	text := "up"
	if l.Down {
		text = "down"
	}
	text += ", delay " + time.Duration(l.Delay*float64(time.Millisecond)).Round(time.Microsecond).String()
	if l.Loss > 0 {
		text += fmt.Sprintf(", loss %.4g%%", 100*l.Loss)
	}
	if l.Bandwidth > 0 {
		text += fmt.Sprintf(", bandwidth %gMbps", l.Bandwidth/1e6)
	}
	return text
}

func (c Change) String() string {
	var p page
	switch {
	case c.Link != nil:
		p.line("link %s %s: %s", c.Link.A, c.Link.B, c.Link.condition())
	case c.Node != nil && c.Node.Stopped:
		p.line("node %s: stopped", c.Node.ID)
	case c.Node != nil:
		p.line("node %s: running", c.Node.ID)
	}
	const mostNamed = 12
	if len(c.Rerouted) > mostNamed {
		p.line("new routes at %d nodes", len(c.Rerouted))
	} else if len(c.Rerouted) > 0 {
		p.line("new routes at %s", list(c.Rerouted, ""))
	}
	return p.String()
}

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
	p.line("store: %s", r.fill(" of "))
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

func (s Story) String() string {
	var p page
	p.line("%s", s.Name)
	for _, r := range s.Requests {
		outcome := Failed
		if r.Outcome != Failed {
			outcome = fmt.Sprintf("%s at %s, %s", strings.ReplaceAll(r.Outcome, "_", " "), r.AnsweredBy, output.Counted(r.Hops, "hop"))
		}
		if r.Retransmissions > 0 {
			outcome += ", " + output.Counted(r.Retransmissions, "retransmission")
		}
		p.line("  from %s:\t%s, %.1f ms", cmp.Or(r.Host, r.Node), outcome, r.Time)
		p.line("  path:\t%s", strings.Join(r.Path, " > "))
		if r.Reason != "" {
			p.line("  reason:\t%s", r.Reason)
		}
	}
	if copies := s.copies(); copies != "" {
		p.line("  cached at:\t%s", copies)
	}
	for _, e := range s.Evicted {
		p.line("  evicted:\t%s at %s", e.Name, e.Node)
	}
	for _, step := range s.Steps {
		if step.Action == host.Printed {
			p.line("  %s prints:\t%s", step.Node, step.Name)
		}
	}
	return p.String()
}

// copies says where the requests left copies. It says nothing if no Data came.
func (s Story) copies() string {
	none := ""
	for _, r := range s.Requests {
		if r.Outcome == CacheHit {
			return list(s.CachedAt, "no new copy")
		} else if r.Outcome != Failed {
			none = "nowhere"
		}
	}
	return list(s.CachedAt, none)
}

// Timeline lists the steps.
func (s Story) Timeline() string {
	var p page
	for _, step := range s.Steps {
		p.line("%8.1f ms\t%s\t%s", step.At, step.Node, step.Text)
	}
	return p.String()
}

func (r Replay) String() string {
	var p page
	s := &r.Summary
	p.line("requests\t%d", s.Requests)
	p.line("cache hits\t%d", s.CacheHits)
	p.line("origin hits\t%d", s.OriginHits)
	p.line("aggregated\t%d", s.Aggregated)
	p.line("failed\t%d", s.Failed)
	p.line("hit ratio\t%s", percent(s.HitRatio))
	p.line("hop reduction\t%s", percent(s.HopReduction))
	p.line("insertions\t%d", s.Insertions)
	p.line("evictions\t%d", s.Evictions)
	p.line("diversity\t%s", percent(s.Diversity))
	p.line("mean latency\t%.1f ms", s.LatencyMean)
	return p.String()
}
