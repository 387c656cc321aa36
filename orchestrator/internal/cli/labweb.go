package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/keeper"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/prompt"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/web"
)

func (c *labCommand) web() *cobra.Command {
	var port uint16
	cmd := &cobra.Command{
		Use:   "web",
		Short: "Serve a live page of the lab, and Prometheus metrics",
		Long: `Serve a live page of the lab on loopback, until Ctrl-C or the lab's end. The address that is
printed holds a secret: whoever has it can drive the lab.`,
		Args: prompt.ArgRange(0, 0),
		RunE: func(cmd *cobra.Command, args []string) error {
			untilPromptEnds := cmd.Context()
			return c.onLab(func(ctx context.Context, folder home.Folder, _ []string) error {
				server, err := web.Listen(ctx, keeper.Caller(folder), folder, port)
				if err != nil {
					return err
				}
				if err := c.Report(server.Addresses, nil); err != nil {
					return errors.Join(err, server.Close())
				}
				if c.inBackground == nil {
					return errors.Join(server.Serve(ctx), server.Close())
				}
				c.inBackground(func() {
					if err := errors.Join(server.Serve(untilPromptEnds), server.Close()); err != nil {
						cmd.PrintErrln("the page has ended:", err)
					}
				})
				return nil
			})(cmd, args)
		},
	}
	cmd.Flags().Uint16Var(&port, "port", 0, "listen on this `port` (default: any that is free)")
	return cmd
}
