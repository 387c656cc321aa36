package cli

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

func init() { register(newListCommand) }

type listed struct {
	Name    string        `json:"name"`
	Summary string        `json:"summary"`
	Aliases []string      `json:"aliases,omitempty"`
	Params  []listedParam `json:"params,omitempty"`
}

type listedParam struct {
	Name    string `json:"name"`
	Default string `json:"default"`
	Help    string `json:"help"`
}

type listing struct {
	kind  string
	items func() []listed
}

var listings = []listing{
	{"strategies", listStrategies},
	{"policies", listPolicies},
	{"topologies", listTopologies},
	{"runtimes", listRuntimes},
	{"experiments", listExperiments},
}

func newListCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Short: "List the strategies, policies, topologies, runtimes and built-in experiments",
		Args:  cobra.MatchAll(cobra.MaximumNArgs(1), cobra.OnlyValidArgs),
		RunE: func(cmd *cobra.Command, args []string) error {
			unwanted := func(l listing) bool { return len(args) > 0 && l.kind != args[0] }
			wanted := slices.DeleteFunc(slices.Clone(listings), unwanted)
			if !asJSON {
				return printListings(cmd, wanted)
			}
			byKind := map[string][]listed{}
			for _, l := range wanted {
				byKind[l.kind] = l.items()
			}
			return output.JSON(cmd.OutOrStdout(), byKind)
		},
	}
	for _, l := range listings {
		cmd.ValidArgs = append(cmd.ValidArgs, l.kind)
	}
	cmd.Use = "list [" + strings.Join(cmd.ValidArgs, "|") + "]"
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func printListings(cmd *cobra.Command, wanted []listing) error {
	w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	for i, l := range wanted {
		if i > 0 {
			fmt.Fprintln(w)
		}
		fmt.Fprintf(w, "%s:\n", l.kind)
		for _, item := range l.items() {
			if len(item.Aliases) > 0 {
				item.Summary += " (also " + strings.Join(item.Aliases, ", ") + ")"
			}
			fmt.Fprintf(w, "  %s\t%s\n", item.Name, item.Summary)
			for _, p := range item.Params {
				fmt.Fprintf(w, "\t  %s=%s: %s\n", p.Name, p.Default, p.Help)
			}
		}
		if l.kind == "strategies" || l.kind == "policies" {
			fmt.Fprintln(w, "  FILE.star\ta script of your own; `cachenet new` writes one to start from")
		}
	}
	return w.Flush()
}

func listStrategies() (items []listed) {
	for _, d := range strategy.All() {
		item := listed{Name: d.Name, Summary: d.Summary, Aliases: d.Aliases}
		if d.Reconstructed {
			item.Summary += " (reconstructed)"
		}
		if d.Oracle {
			item.Summary += " (an oracle, in sim only)"
		}
		for _, p := range d.Params {
			name, preset, help := p.Describe()
			item.Params = append(item.Params, listedParam{name, preset, help})
		}
		items = append(items, item)
	}
	return items
}

func listPolicies() (items []listed) {
	for _, d := range store.All() {
		summary := d.Summary + output.When(d.Offline, " (an oracle, offline)")
		items = append(items, listed{Name: d.Name, Summary: summary})
	}
	return items
}

func listTopologies() (items []listed) {
	for _, b := range topology.Builtins() {
		item := listed{Name: b.Name, Summary: b.Summary}
		for _, p := range b.Params {
			item.Params = append(item.Params, listedParam{p.Name, p.Format(p.Default), p.Help})
		}
		items = append(items, item)
	}
	return items
}

func listRuntimes() (items []listed) {
	for _, r := range runtimes {
		items = append(items, listed{Name: r.Name, Summary: r.Summary})
	}
	return items
}

func listExperiments() (items []listed) {
	for _, h := range experiment.BuiltIn() {
		items = append(items, listed{Name: h.Name, Summary: h.Title})
	}
	return items
}
