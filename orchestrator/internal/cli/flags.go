package cli

import (
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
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
		words, directive := option.Choices, cobra.ShellCompDirectiveNoFileComp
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
		case "trace":
			directive = cobra.ShellCompDirectiveDefault
		}
		_ = cmd.RegisterFlagCompletionFunc(option.Name, cobra.FixedCompletions(words, directive)) // the flag was just added
	}
}
