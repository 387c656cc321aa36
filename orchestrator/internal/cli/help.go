package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
)

// The annotations of a flag.
const (
	topicKey  = "topic"  // its heading in --help
	commonKey = "common" // -h lists it
)

const (
	helpWidth = 110
	// A command with more flags than this has a short help, and headings in its long one.
	maxShortHelpFlags = 16
)

// setTopic puts flags under a heading of the long help.
func setTopic(flags *pflag.FlagSet, topic experiment.Topic, names ...string) {
	for _, name := range names {
		_ = flags.SetAnnotation(name, topicKey, []string{string(topic)}) // a test finds flags that have no heading
	}
}

// setCommon puts flags in the short help.
func setCommon(flags *pflag.FlagSet, names ...string) {
	for _, name := range names {
		_ = flags.SetAnnotation(name, commonKey, []string{"true"})
	}
}

// withShortHelp wraps cobra's help. For a command with many flags, -h lists the common ones and --help all.
func withShortHelp(usual func(*cobra.Command, []string)) func(*cobra.Command, []string) {
	return func(cmd *cobra.Command, args []string) {
		withTopic := flagsOf(cmd, func(f *pflag.Flag) bool { return topicOf(f) != "" })
		if countFlags(withTopic) <= maxShortHelpFlags {
			usual(cmd, args)
			return
		}
		w := cmd.OutOrStdout()
		fmt.Fprintf(w, "%s\n\nUsage:\n  %s\n", strings.TrimSpace(cmd.Long), cmd.UseLine())
		if cmd.HasExample() {
			fmt.Fprintf(w, "\nExamples:\n%s\n", cmd.Example)
		}
		if slices.Contains(args, "-h") && !slices.Contains(args, "--help") {
			printCommonFlags(w, cmd)
		} else {
			printAllFlags(w, cmd)
		}
	}
}

func printCommonFlags(w io.Writer, cmd *cobra.Command) {
	common := flagsOf(cmd, func(f *pflag.Flag) bool { return f.Annotations[commonKey] != nil })
	printFlags(w, "Common flags", common)
	others := countFlags(flagsOf(cmd, func(f *pflag.Flag) bool { return f.Name != "help" })) - countFlags(common)
	fmt.Fprintf(w, "\n`%s --help` has the other %d, under headings.\n", cmd.CommandPath(), others)
}

func printAllFlags(w io.Writer, cmd *cobra.Command) {
	for _, topic := range experiment.Topics {
		printFlags(w, string(topic), flagsOf(cmd, func(f *pflag.Flag) bool { return topicOf(f) == topic }))
	}
	cmd.Flags().Lookup("help").Usage = "show this help; -h shows only the common flags"
	printFlags(w, "Other flags", flagsOf(cmd, func(f *pflag.Flag) bool { return topicOf(f) == "" }))
}

func printFlags(w io.Writer, heading string, flags *pflag.FlagSet) {
	if flags.HasFlags() {
		fmt.Fprintf(w, "\n%s:\n%s", heading, flags.FlagUsagesWrapped(helpWidth))
	}
}

func topicOf(f *pflag.Flag) experiment.Topic {
	return experiment.Topic(strings.Join(f.Annotations[topicKey], ""))
}

// flagsOf picks among the flags of a command, and those that it inherits.
func flagsOf(cmd *cobra.Command, wanted func(*pflag.Flag) bool) *pflag.FlagSet {
	picked := pflag.NewFlagSet(cmd.Name(), pflag.ContinueOnError)
	picked.SortFlags = false
	pick := func(f *pflag.Flag) {
		if !f.Hidden && wanted(f) {
			picked.AddFlag(f)
		}
	}
	cmd.LocalFlags().VisitAll(pick)
	cmd.InheritedFlags().VisitAll(pick)
	return picked
}

func countFlags(flags *pflag.FlagSet) (n int) {
	flags.VisitAll(func(*pflag.Flag) { n++ })
	return n
}
