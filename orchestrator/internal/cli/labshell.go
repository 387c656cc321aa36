package cli

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/lab/prompt"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/shell"
)

func (c *labCommand) shell() *cobra.Command {
	return &cobra.Command{
		Use:   "shell",
		Short: "Type the other commands at a prompt, with history and completion",
		Long: `Type the other commands without "cachenet lab" before them. Tab completes, and exit or Ctrl-D leaves
the lab running. Commands from a file or pipe are run until one fails.`,
		Args: prompt.ArgRange(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			self, err := os.Executable()
			if err != nil {
				return err
			}
			var pages sync.WaitGroup
			defer pages.Wait()
			ctx, leave := context.WithCancel(cmd.Context())
			defer leave()
			s := shell.Shell{Program: self, Commands: c.Names(), AsJSON: c.AsJSON, Lab: c.followLab()}
			s.Web = func(ctx context.Context, words []string) error {
				web := newLab()
				web.name = s.Lab()
				web.inBackground = pages.Go
				web.SilenceErrors = true
				web.SilenceUsage = true
				web.SetArgs(words)
				return web.ExecuteContext(ctx)
			}
			err = s.Run(ctx)
			if exit, ok := errors.AsType[*exec.ExitError](err); ok {
				return &exitError{status: max(exitFailed, exit.ExitCode())}
			}
			return labStatus(err)
		},
	}
}

// followLab keeps to the lab that was named or, while it lasts, to the first that is meant.
func (c *labCommand) followLab() func() string {
	name := c.givenName()
	return func() string {
		if _, names, _ := labNames(); c.givenName() == "" && !slices.Contains(names, name) {
			name = ""
			if folder, err := c.find(); err == nil {
				name = folder.Name()
			}
		}
		return name
	}
}
