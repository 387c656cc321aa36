package view

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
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
	routers, links := output.Counted(l.Routers, "router"), output.Counted(l.Links, "link")
	p.line("lab %s is up on %s: %s, %s, strategy %s", l.Name, l.Runtime, routers, links, l.Strategy)
	for _, a := range l.Attachments {
		p.line("%s listens on UDP port %d at %s", a.Node, control.Port, list(a.Addresses, "no address"))
		if len(a.IPv6) > 0 {
			p.line("%s does not listen at %s: routers speak only IPv4", a.Node, list(a.IPv6, ""))
		}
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
	}{
		{n.Origin, "origin"},
		{n.Consumer && n.Host == "", "consumer"},
		{n.Host != "", "serves " + n.Host},
		{n.Stopped, "stopped"},
	} {
		if role.has {
			roles = append(roles, role.name)
		}
	}
	return list(roles, "router")
}

// occupancy says how full the store is, as in "3/10" or "3 of 10".
func (n Node) occupancy(separator string) string {
	if n.CapacityBytes > 0 {
		return input.FormatBytes(int64(n.StoredBytes)) + separator + input.FormatBytes(n.CapacityBytes)
	}
	return fmt.Sprint(n.Stored, separator, n.Capacity)
}

func (n Network) String() string {
	var p page
	p.line("node\trole\tstored\tinterests\thits\thit ratio\tinsertions\tevictions")
	for _, node := range n.Nodes {
		p.line("%s\t%s\t%s\t%d\t%d\t%s\t%d\t%d", node.ID, node.roles(), node.occupancy("/"),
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
	if l.Back == nil {
		return text + ", " + l.describe()
	}
	return fmt.Sprintf("%s; to %s: %s; to %s: %s", text, l.B, l.describe(), l.A, l.Back.describe())
}

func (s *Shape) describe() string {
	text := "delay " + time.Duration(s.Delay*float64(time.Millisecond)).Round(time.Microsecond).String()
	if s.Loss > 0 {
		text += fmt.Sprintf(", loss %.4g%%", 100*s.Loss)
	}
	if s.Bandwidth > 0 {
		text += fmt.Sprintf(", bandwidth %gMbps", s.Bandwidth/1e6)
	}
	if s.Queue > 0 {
		text += fmt.Sprintf(", queue %d", s.Queue)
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
	if c.Prefix != "" {
		p.line("it is the origin of %s", c.Prefix)
	}
	const maxNamed = 12
	if len(c.Rerouted) > maxNamed {
		p.line("new routes at %d nodes", len(c.Rerouted))
	} else if len(c.Rerouted) > 0 {
		p.line("new routes at %s", list(c.Rerouted, ""))
	}
	return p.String()
}

// replayMetrics are what a lab tells of a replay. Its JSON has them all.
var replayMetrics = []*metric.Metric{
	metric.Requests, metric.CacheHits, metric.OriginHits, metric.Aggregated, metric.Failed, metric.HitRatio,
	metric.HopReduction, metric.Insertions, metric.Evictions, metric.Diversity, metric.LatencyMean,
}

// These follow if there were downloads, or videos.
var (
	downloadMetrics = []*metric.Metric{metric.Downloads, metric.FailedDownloads, metric.DownloadMean, metric.Goodput}
	videoMetrics    = []*metric.Metric{metric.Startup, metric.StallRatio, metric.Bitrate}
)

func (r Replay) String() string {
	var p page
	shown := replayMetrics
	if r.Summary.Count(metric.Downloads)+r.Summary.Count(metric.FailedDownloads) > 0 {
		shown = slices.Concat(shown, downloadMetrics)
	}
	if r.Summary.Count(metric.Videos) > 0 {
		shown = slices.Concat(shown, videoMetrics)
	}
	for _, m := range shown {
		p.line("%s\t%s", m.Label, m.Format(r.Summary.Value(m)))
	}
	return p.String()
}
