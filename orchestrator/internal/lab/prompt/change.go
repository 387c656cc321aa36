package prompt

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/api"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

func (c *Root) change(kind string) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		return c.Report(api.Change(cmd.Context(), c.call, append([]string{kind}, args...)))
	}
}

func (c *Root) link() *cobra.Command {
	return &cobra.Command{
		Use:               "link A B down|up|delay=TIME|loss=SHARE|bandwidth=RATE|queue=N|one-way…",
		Short:             "Break, restore or reshape a link; routes follow",
		Example:           "  cachenet lab link n1 n2 down\n  cachenet lab link n1 n2 up delay=50ms loss=10%",
		Args:              ArgRange(3, math.MaxInt),
		ValidArgsFunction: c.Complete(2, plan.LinkChanges...),
		RunE:              c.change("link"),
	}
}

func (c *Root) node() *cobra.Command {
	return &cobra.Command{
		Use:               "node ID stop|start",
		Short:             "Stop a router, or start it again with empty tables; routes follow",
		Args:              ArgRange(2, 2),
		ValidArgsFunction: c.Complete(1, "stop", "start"),
		RunE:              c.change("node"),
	}
}

func (c *Root) origin() *cobra.Command {
	return &cobra.Command{
		Use:               "origin ID stop|start|move ID",
		Short:             "Stop, start or move the origin that began at a router; its contents keep their names",
		Example:           "  cachenet lab origin n1 move n4",
		Args:              ArgRange(2, 3),
		ValidArgsFunction: c.Complete(1, "stop", "start", "move"),
		RunE:              c.change("origin"),
	}
}

func (c *Root) route() *cobra.Command {
	var remove bool
	cmd := &cobra.Command{
		Use:               "route NODE PREFIX ADDRESS",
		Short:             "Send a prefix from a router to another NDN forwarder; routes follow",
		Example:           "  cachenet lab route n1 /campus udp://10.63.63.1:6363",
		Args:              ArgRange(3, 3),
		ValidArgsFunction: c.Complete(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			route := lab.PeerRoute{Node: args[0], Prefix: args[1], Address: args[2], Remove: remove}
			return c.Report(api.Route(cmd.Context(), c.call, route))
		},
	}
	cmd.Flags().BoolVar(&remove, "remove", false, "remove the route")
	return cmd
}

func (c *Root) reset() *cobra.Command {
	return &cobra.Command{
		Use:   "reset",
		Short: "Empty every table, zero the counters, and undo all changes to links and routers",
		Args:  ArgRange(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			return c.Report(api.Reset(cmd.Context(), c.call, struct{}{}))
		},
	}
}

func (c *Root) reload() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "reload",
		Short: "Reset the lab with a changed script, program, strategy or cache",
		Long: `Reset the lab, with its scripts read again and the given settings replaced. If cachenet has been built
again, the lab moves to the new program. Its name and its page's address stay, and bad input changes nothing.`,
		Example: "  cachenet lab reload\n  cachenet lab reload --strategy lcd --cache 10",
		Args:    ArgRange(0, 0),
	}
	readOverrides := c.addSettingFlags(cmd, experiment.LabReload.Settings())
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		overrides, err := readOverrides()
		if err != nil {
			return err
		}
		for _, o := range overrides {
			o.Value[0] = lab.AbsScriptPaths(&experiment.Run{}, o.Setting, o.Value[0])
		}
		return c.Report(api.Reload(cmd.Context(), c.call, overrides))
	}
	return cmd
}
