package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/api"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/keeper"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/prompt"
)

const defaultLab = "default"

func init() { register(func() *cobra.Command { return newLab().Command }) }

// labCommand holds what all of `cachenet lab` shares.
type labCommand struct {
	*prompt.Root
	name string
	// inBackground, at the prompt, runs what would keep the user from typing.
	inBackground func(work func())
}

func newLab() *labCommand {
	c := &labCommand{}
	c.Root = prompt.New(c.call, addSettingFlags)
	c.Short = "Keep a network up, to question, break and watch"
	c.Long = `A lab is a network that stays up until ` + "`cachenet lab down`" + `. Its routers are real on Linux,
or simulated anywhere with --runtime sim.

Commands go to the lab that --name or CACHENET_LAB names; otherwise to your only lab, or the one named default.`
	c.Example = `  cachenet lab up --topo line:nodes=4 --cache 2
  cachenet lab get n3 film
  cachenet lab get n4 film
  cachenet lab show n3
  cachenet lab web
  cachenet lab down`
	for _, cmd := range c.Commands() {
		cmd.RunE = untilInterrupted(cmd.RunE)
	}
	c.PersistentFlags().StringVar(&c.name, "name", "", "the lab's `name`")
	_ = c.RegisterFlagCompletionFunc("name", completeLabs) // the flag was just added
	c.AddCommand(c.up(), c.ls(), c.down(), c.exec(), c.capture(), c.shell(), c.web())
	return c
}

func labNames() (h home.Home, names []string, err error) {
	if h, err = home.Open(); err != nil {
		return h, nil, err
	}
	folders, err := h.Folders()
	for _, folder := range folders {
		names = append(names, folder.Name())
	}
	return h, names, err
}

func completeLabs(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	_, names, _ := labNames()
	return names, cobra.ShellCompDirectiveNoFileComp
}

func (c *labCommand) givenName() string { return cmp.Or(c.name, os.Getenv("CACHENET_LAB")) }

// find returns the folder of the lab that is meant.
func (c *labCommand) find() (home.Folder, error) { return findLab(c.givenName()) }

func findLab(name string) (home.Folder, error) {
	h, names, err := labNames()
	switch {
	case err != nil:
		return "", err
	case len(names) == 0:
		return "", badInput(errors.New("no lab is up; start one with `cachenet lab up`"))
	case name == "" && len(names) == 1:
		name = names[0]
	case name == "" && !slices.Contains(names, defaultLab):
		return "", badInput(fmt.Errorf("you have several labs; give --name with one of: %s", strings.Join(names, ", ")))
	case name != "" && !slices.Contains(names, name):
		return "", badInput(spec.Unknown("lab", name, names))
	}
	return h.Folder(cmp.Or(name, defaultLab))
}

// call is the api.Caller of the lab that is meant.
func (c *labCommand) call(ctx context.Context, method string, argument json.RawMessage) (json.RawMessage, error) {
	folder, err := c.find()
	if err != nil {
		return nil, err
	}
	if method != api.ReloadMethod {
		c.warnIfOutdated(folder)
	}
	return keeper.Caller(folder)(ctx, method, argument)
}

func (c *labCommand) warnIfOutdated(folder home.Folder) {
	for _, warning := range keeper.Outdated(folder) {
		c.PrintErrln("warning:", warning)
	}
}

type runE = func(*cobra.Command, []string) error

// untilInterrupted ends a command's context at Ctrl-C, and gives its error an exit status.
func untilInterrupted(run runE) runE {
	return func(cmd *cobra.Command, args []string) error {
		ctx, stop := interruptible(cmd.Context())
		defer stop()
		cmd.SetContext(ctx)
		return labStatus(run(cmd, args))
	}
}

// onLab makes the RunE of a command that needs a lab's folder.
func (c *labCommand) onLab(run func(ctx context.Context, folder home.Folder, args []string) error) runE {
	return untilInterrupted(func(cmd *cobra.Command, args []string) error {
		folder, err := c.find()
		if err != nil {
			return err
		}
		return run(cmd.Context(), folder, args)
	})
}

func labStatus(err error) error {
	if errors.Is(err, prompt.ErrRequestFailed) {
		return &exitError{status: exitFailed}
	}
	if _, bad := errors.AsType[*lab.InputError](err); bad {
		return badInput(err)
	}
	return err
}
