package prompt

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/api"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
)

func (c *Root) get() *cobra.Command {
	var steps bool
	cmd := &cobra.Command{
		Use:   "get NODE[,NODE…] NAME",
		Short: "Make one request, and show its path, who answered, who cached it and what was evicted",
		Long: `Have the consumer on a router ask for a name. Several routers ask at the same moment.
NAME is a content, as in 7 or film, or a whole NDN name that begins with a slash.`,
		Args:              ArgRange(2, 2),
		ValidArgsFunction: c.Complete(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			story, err := api.Get(cmd.Context(), c.call, lab.Get{Nodes: args[0], Name: args[1]})
			if err := c.Report(story, err); err != nil {
				return err
			}
			if steps && !c.AsJSON {
				fmt.Fprint(c.OutOrStdout(), story.Timeline())
			}
			if slices.ContainsFunc(story.Requests, view.Request.Failed) {
				return ErrRequestFailed
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&steps, "steps", false, "list what each router did, and when")
	return cmd
}

func (c *Root) show() *cobra.Command {
	return &cobra.Command{
		Use:               "show [NODE]",
		Short:             "Show a router's tables and counters, or a line for every router",
		Args:              ArgRange(0, 1),
		ValidArgsFunction: c.Complete(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return c.Report(api.Network(cmd.Context(), c.call, struct{}{}))
			}
			return c.Report(api.Show(cmd.Context(), c.call, args[0]))
		},
	}
}

func (c *Root) replay() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay",
		Short: "Send a workload through the lab",
		Long: `Send a workload through the lab. The counters start from zero, and the caches stay as they are.
A setting that is not given is the one of ` + "`cachenet lab up`" + `.`,
		Example: "  cachenet lab replay --requests 2000 --rate 200",
		Args:    ArgRange(0, 0),
	}
	readOverrides := c.addSettingFlags(cmd, experiment.LabReplay.Settings())
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		overrides, err := readOverrides()
		for _, o := range overrides {
			if experiment.FindOption(o.Setting).NamesFile(o.Value[0]) {
				o.Value[0], err = filepath.Abs(o.Value[0])
			}
		}
		if err != nil {
			return err
		}
		result, err := api.Replay(cmd.Context(), c.call, overrides)
		if err := c.Report(result, err); err != nil {
			return err
		}
		for _, note := range result.Notes {
			fmt.Fprintln(c.ErrOrStderr(), "note:", note)
		}
		for _, reason := range result.Fidelity.Reasons {
			fmt.Fprintln(c.ErrOrStderr(), "warning: the machine could not keep up:", reason)
		}
		if result.Partial {
			return fmt.Errorf("the replay ended early: %s", result.Error)
		}
		return nil
	}
	return cmd
}
