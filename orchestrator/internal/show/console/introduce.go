// Package console tells the user about a sweep: what it will do, how it goes, and what came of it.
package console

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
)

const (
	maxNetworksShown = 3
	maxValuesShown   = 24
	longSweep        = 10 * time.Minute
)

// Quote makes a path safe to paste into a shell.
func Quote(path string) string { return shellquote.Join(path) }

// Introduce describes the networks of a sweep, and passes on what should be known before it starts.
func Introduce(w io.Writer, jobs []sweep.Job) {
	said := map[string]bool{}
	sayOnce := func(line string) {
		if !said[line] {
			said[line] = true
			fmt.Fprintln(w, line)
		}
	}
	var paced time.Duration
	for _, job := range jobs {
		if len(said) < maxNetworksShown {
			sayOnce(Describe(job.Scenario))
		}
		if job.Mode.Paced() && job.Capabilities().Real {
			paced += job.Duration()
		}
	}
	for _, job := range jobs {
		if trace := job.Workload.Trace; trace != nil {
			sayOnce("trace: " + trace.String())
		}
		for _, note := range job.Notes {
			sayOnce("note: " + note)
		}
	}
	if len(jobs) > 1 && paced > longSweep {
		fmt.Fprintf(w, "note: at their pace these %d runs take %s; --runtime sim or --replay window:64 is quicker\n", len(jobs), paced.Round(time.Minute))
	}
}

// Describe names a run's network, its origins and its consumers.
func Describe(s *scenario.Scenario) string {
	g, o := s.Graph, s.Options
	lines := []string{fmt.Sprintf("%s: %d routers and %d links, on %s", g.Name, len(g.Nodes), len(g.Links), s.Runtime)}
	if s.Limits.Pack > 0 {
		processes := "one process"
		if s.Limits.Pack > 1 {
			processes = fmt.Sprintf("%d processes", s.Limits.Pack)
		}
		lines[0] += ", packed into " + processes
	}
	if g.Description != "" {
		lines = append(lines, g.Description)
	}
	for _, role := range []struct {
		name  string
		nodes []int
	}{{"producers", o.Producers}, {"gateways", o.Gateways}, {"consumers", o.OwnConsumers()}, {"hosts", o.Hosts}} {
		if len(role.nodes) > 0 {
			lines = append(lines, role.name+": "+g.ListIDs(role.nodes))
		}
	}
	return strings.Join(lines, "\n  ")
}

// ListJobs prints the runs of a sweep, one a line, and then what their settings came to.
func ListJobs(w io.Writer, jobs []sweep.Job) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "run\tseed\trequests\truntime\twhat")
	for i, job := range jobs {
		fmt.Fprintf(table, "%d\t%d\t%d\t%s\t%s\n", i+1, job.Seed, job.Warmup+job.Requests, job.Runtime, job.Label())
	}
	if err := table.Flush(); err != nil {
		return err
	}
	fmt.Fprintln(table, "\nsetting\tresolved")
	values := map[string][]string{}
	for _, job := range jobs {
		for _, setting := range job.Resolved() {
			known := values[setting.Setting]
			if len(known) <= maxValuesShown && !slices.Contains(known, setting.Value) {
				values[setting.Setting] = append(known, setting.Value)
			}
		}
	}
	for _, option := range experiment.Options {
		shown := values[option.Name]
		if len(shown) > maxValuesShown {
			shown[maxValuesShown] = "…"
		}
		if len(shown) > 0 {
			fmt.Fprintf(table, "%s\t%s\n", option.Name, strings.Join(shown, "; "))
		}
	}
	return table.Flush()
}
