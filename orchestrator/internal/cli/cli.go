// Package cli is the cachenet command: a file for each subcommand, which parses and prints.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/internal/signals"
	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/orchestrator/internal/child"
	"github.com/cachenet/cachenet/orchestrator/internal/show/console"
)

// Exit statuses.
const (
	exitFailed   = 1
	exitBadInput = 2
)

var errInterrupted = errors.New("interrupted")

// subcommands is filled by the init function of each subcommand's file.
var subcommands []func() *cobra.Command

func register(newCommand func() *cobra.Command) { subcommands = append(subcommands, newCommand) }

// exitError carries an exit status. Without a cause, all has been said already.
type exitError struct {
	status int
	cause  error
}

func (e *exitError) Error() string { return fmt.Sprint(e.cause) }
func (e *exitError) Unwrap() error { return e.cause }

// badInput marks an error as the fault of what the user gave.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return &exitError{exitBadInput, err}
}

// Execute runs the command that the program's arguments name, and returns its exit status.
func Execute() int {
	child.ServeIfChild()
	child.Enable()
	defer child.KeepNone()
	root, started := newRootCommand(), false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	command, err := root.ExecuteC()
	if err == nil {
		return 0
	}
	exit, ok := errors.AsType[*exitError](err)
	switch {
	case !started:
		err = suggestElsewhere(command, os.Args[1:], err)
		fmt.Fprintf(root.ErrOrStderr(), "cachenet: %v\nSee `%s --help`.\n", err, command.CommandPath())
		return exitBadInput
	case !ok:
		exit = &exitError{exitFailed, err}
	}
	if exit.cause != nil {
		fmt.Fprintln(root.ErrOrStderr(), "cachenet:", err)
	}
	return exit.status
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "cachenet",
		Short: "Emulate and simulate caching in content-centric networks",
		Long: `cachenet builds a network of caching NDN routers, replays requests through it, and reports what
every router did. The routers are real processes (netns, docker) or the same code in simulated time (sim).

Exit status: 0 done, 1 the run failed, 2 bad input.`,
		Example:       "  cachenet run --topo att --strategy lce,lcd,betw",
		Version:       version.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetOut(console.Plain(os.Stdout))
	root.SetErr(console.Plain(os.Stderr))
	root.SetFlagErrorFunc(suggestFlag)
	root.SetHelpFunc(withShortHelp(root.HelpFunc()))
	for _, newCommand := range subcommands {
		root.AddCommand(newCommand())
	}
	return root
}

// interruptible returns a context that Ctrl-C cancels, so that results can be saved and the network
// removed. A second Ctrl-C, a while later, ends the program at once.
func interruptible(parent context.Context) (context.Context, func()) {
	const secondThoughts = time.Second // one key press may reach us twice: directly, and from a parent
	ctx, cancel := context.WithCancelCause(parent)
	received := make(chan os.Signal, 1)
	signals.Notify(received, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	go func() {
		select {
		case <-received:
			cancel(errInterrupted)
			time.Sleep(secondThoughts)
		case <-ctx.Done():
		}
		signal.Stop(received)
	}()
	return ctx, func() { cancel(nil) }
}
