package view

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

func (s Story) String() string {
	var p page
	p.line("%s", s.Name)
	for _, r := range s.Requests {
		outcome := Failed
		if r.Outcome != Failed {
			kind := strings.ReplaceAll(r.Outcome, "_", " ")
			outcome = fmt.Sprintf("%s at %s, %s", kind, r.AnsweredBy, output.Counted(r.Hops, "hop"))
		}
		if r.Retransmissions > 0 {
			outcome += ", " + output.Counted(r.Retransmissions, "retransmission")
		}
		p.line("  from %s:\t%s, %.1f ms", cmp.Or(r.Host, r.Node), outcome, r.Time)
		p.line("  path:\t%s", strings.Join(r.Path, " > "))
		if r.Reason != "" {
			p.line("  reason:\t%s", r.Reason)
		}
		if r.Download != nil {
			p.line("  download:\t%s", r.Download)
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

func (d *Download) String() string {
	if !d.Whole {
		segments := output.Counted(d.Segments, "segment")
		return fmt.Sprintf("failed after %.1f ms, with %d of %s", d.Time, d.Received, segments)
	}
	return fmt.Sprintf("%s in %.1f ms; %d of %s from caches, %s", input.FormatBytes(d.Bytes), d.Time,
		d.CacheHits, output.Counted(d.Segments, "segment"), output.Counted(d.Retransmissions, "retransmission"))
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
