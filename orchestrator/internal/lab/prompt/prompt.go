// Package prompt is the commands that inspect and change a lab. They need only an api.Caller, so
// they work on a lab in any process.
package prompt

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/api"
)

// ErrRequestFailed is returned by get after it has printed a request that got no Data.
var ErrRequestFailed = errors.New("a request failed")

// Root is the parent of the lab's commands.
type Root struct {
	*cobra.Command
	AsJSON bool

	call        api.Caller
	addSettings func(*cobra.Command)
}

// New makes the commands for a lab. addSettings gives a command the flags of a run.
func New(call api.Caller, addSettings func(*cobra.Command)) *Root {
	c := &Root{call: call, addSettings: addSettings, Command: &cobra.Command{Use: "lab"}}
	c.Args = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return nil
		}
		return spec.Unknown("command", args[0], c.Names())
	}
	c.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	c.PersistentFlags().BoolVar(&c.AsJSON, "json", false, "print JSON")
	c.AddCommand(c.get(), c.show(), c.replay(), c.link(), c.node(), c.origin(), c.route(), c.where())
	c.AddCommand(c.reset(), c.reload())
	c.AddCommand(c.listings()...)
	return c
}

// Names lists the commands.
func (c *Root) Names() (names []string) {
	for _, cmd := range c.Commands() {
		names = append(names, cmd.Name())
	}
	return names
}

// Report prints a result as text or JSON. If err is not nil, it only returns that.
func (c *Root) Report(result fmt.Stringer, err error) error {
	switch {
	case err != nil:
		return err
	case c.AsJSON:
		return output.JSON(c.OutOrStdout(), result)
	}
	_, err = fmt.Fprint(c.OutOrStdout(), result)
	return err
}

// addSettingFlags gives cmd the flags of the named settings. The function that it returns reads those that were set.
func (c *Root) addSettingFlags(cmd *cobra.Command, names []string) func() ([]experiment.Override, error) {
	all := &cobra.Command{}
	c.addSettings(all)
	cmd.Flags().SortFlags = false
	for _, name := range names {
		cmd.Flags().AddFlag(all.Flags().Lookup(name))
	}
	return func() ([]experiment.Override, error) {
		overrides, err := experiment.Overrides(cmd.Flags())
		if err != nil {
			return nil, &lab.InputError{Cause: err}
		}
		return overrides, nil
	}
}

// ArgRange is cobra.RangeArgs with an error that shows what to type.
func ArgRange(minArgs, maxArgs int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < minArgs || len(args) > maxArgs {
			return fmt.Errorf("write it as: cachenet lab %s", cmd.Use)
		}
		return nil
	}
}

// Complete offers nodes for the first arguments, and then words. A second node is a neighbour of the first.
func (c *Root) Complete(nodes int, words ...string) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, _ string) (completions []string, _ cobra.ShellCompDirective) {
		if len(args) >= nodes {
			return words, cobra.ShellCompDirectiveNoFileComp
		}
		network, _ := api.Network(context.Background(), c.call, struct{}{}) // a lab that cannot answer offers nothing
		for _, node := range network.Nodes {
			if len(args) == 0 {
				completions = append(completions, node.ID)
			}
		}
		for _, link := range network.Links {
			if len(args) > 0 && link.A == args[0] {
				completions = append(completions, link.B)
			} else if len(args) > 0 && link.B == args[0] {
				completions = append(completions, link.A)
			}
		}
		return completions, cobra.ShellCompDirectiveNoFileComp
	}
}
