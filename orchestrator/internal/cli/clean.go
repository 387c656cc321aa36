package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/run/dockerclient"
)

func init() { register(newCleanCommand) }

type cleanCommand struct {
	*cobra.Command
	dryRun, images bool
	named          string
}

func newCleanCommand() *cobra.Command {
	c := &cleanCommand{}
	c.Command = &cobra.Command{
		Use:   "clean",
		Short: "Remove what dead runs left in Docker",
		Long: `Remove the containers, Swarm jobs and Swarm configs of runs that have ended.

Live runs, results, and whatever cachenet did not make are left alone. A run cleans up after itself,
even when it is killed, so this is for when the machine or the engine went down under one.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return c.clean(cmd.Context()) },
	}
	c.Flags().BoolVar(&c.dryRun, "dry-run", false, "list the runs, but remove nothing")
	c.Flags().BoolVar(&c.images, "images", false, "also remove the images of cachenet that no container uses")
	c.Flags().StringVar(&c.named, "run", "", "remove the run with this `id` alone, even if it may be live")
	c.MarkFlagsMutuallyExclusive("dry-run", "images")
	return c.Command
}

func (c *cleanCommand) clean(ctx context.Context) error {
	out := c.OutOrStdout()
	e, err := dockerclient.Connect(ctx)
	if errors.Is(err, dockerclient.ErrAbsent) {
		fmt.Fprintln(out, "nothing to remove: there is no Docker here, and the other runtimes leave nothing behind")
		return nil
	}
	if err != nil {
		return err
	}
	defer e.Close()
	found, err := e.Clean(ctx, c.named, c.dryRun, func(holding *dockerclient.RunResources, kept bool) {
		switch {
		case kept:
			fmt.Fprintf(out, "kept %s: it is live, or may be\n", holding)
		case c.dryRun:
			fmt.Fprintln(out, "would remove", holding)
		default:
			fmt.Fprintln(out, "removed", holding)
		}
	})
	switch {
	case err != nil:
		return err
	case !found && c.named != "":
		return badInput(fmt.Errorf("--run: Docker holds nothing of a run %q; `cachenet clean --dry-run` lists the runs", c.named))
	case !found:
		fmt.Fprintln(out, "no run has left anything")
	}
	if c.images {
		return c.cleanImages(ctx, e)
	}
	return nil
}

func (c *cleanCommand) cleanImages(ctx context.Context, e *dockerclient.Client) error {
	removed, err := e.RemoveImages(ctx)
	for _, name := range removed {
		fmt.Fprintln(c.OutOrStdout(), "removed the image", name)
	}
	return err
}
