package cli

import (
	"errors"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// suggestFlag adds the likely flag to the error for an unknown one.
func suggestFlag(cmd *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok || unknown.GetSpecifiedShortnames() != "" {
		return err
	}
	var known []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { known = append(known, flag.Name) })
	if best, ok := spec.Closest(unknown.GetSpecifiedName(), known); ok {
		return errors.New(err.Error() + "; did you mean --" + best + "?")
	}
	return err
}

// addSettingFlags gives a command the settings of a run, with shell completion.
func addSettingFlags(cmd *cobra.Command) {
	experiment.AddFlags(cmd.Flags())
	for _, option := range experiment.Options {
		setTopic(cmd.Flags(), option.Topic, option.Name)
		if option.Common {
			setCommon(cmd.Flags(), option.Name)
		}
		words, directive := option.Choices, cobra.ShellCompDirectiveNoFileComp
		if option.Kind == experiment.File {
			directive = cobra.ShellCompDirectiveDefault
		}
		switch option.Name {
		case "strategy":
			for _, d := range strategy.All() {
				words = append(words, cobra.CompletionWithDesc(d.Name, d.Summary))
			}
		case "policy":
			for _, d := range store.All() {
				words = append(words, cobra.CompletionWithDesc(d.Name, d.Summary))
			}
		case "topo":
			for _, b := range topology.Builtins() {
				words = append(words, cobra.CompletionWithDesc(b.Name, b.Summary))
			}
			directive = cobra.ShellCompDirectiveDefault
		case "replay":
			words = []string{"paced", "window:64", "lockstep"}
		}
		complete := cobra.FixedCompletions(words, directive)
		_ = cmd.RegisterFlagCompletionFunc(option.Name, complete) // the flag was just added
	}
}

// addDurationFlag adds a flag that takes a time as the settings do.
func addDurationFlag(flags *pflag.FlagSet, span *time.Duration, name, usage string) {
	flags.Func(name, usage, func(text string) (err error) {
		*span, err = input.ParseDuration(text, input.NeedsUnit)
		return err
	})
}
