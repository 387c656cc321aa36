package prompt

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/lab/api"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
)

// listings returns nodes, net and links: the commands that Mininet's users will look for.
func (c *Root) listings() []*cobra.Command {
	listing := func(name, short string, pick func(view.Network) fmt.Stringer) *cobra.Command {
		run := func(cmd *cobra.Command, _ []string) error {
			network, err := api.Network(cmd.Context(), c.call, struct{}{})
			return c.Report(pick(network), err)
		}
		return &cobra.Command{Use: name, Short: short, Args: ArgRange(0, 0), RunE: run}
	}
	nodes := func(n view.Network) fmt.Stringer { return view.Nodes(n.Nodes) }
	neighbours := func(n view.Network) fmt.Stringer { return n.Adjacency() }
	links := func(n view.Network) fmt.Stringer { return view.Links(n.Links) }
	return []*cobra.Command{
		listing("nodes", "List the nodes and their roles", nodes),
		listing("net", "List each node's neighbours", neighbours),
		listing("links", "List the links, their condition and their traffic", links),
	}
}

func (c *Root) where() *cobra.Command {
	return &cobra.Command{
		Use:   "where NAME",
		Short: "Show which routers hold a content, and what their tables say of it",
		Args:  ArgRange(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return c.Report(api.Where(cmd.Context(), c.call, args[0]))
		},
	}
}
