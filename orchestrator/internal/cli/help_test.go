package cli

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
)

var listedFlag = regexp.MustCompile(`(?m)^  (?:-\w, |    )--([\w-]+)`)

func help(t *testing.T, line string) (text string, flags []string) {
	t.Helper()
	var out strings.Builder
	root := newRootCommand()
	root.SetOut(&out)
	root.SetArgs(strings.Fields(line))
	if err := root.Execute(); err != nil {
		t.Fatal(err)
	}
	for _, match := range listedFlag.FindAllStringSubmatch(out.String(), -1) {
		flags = append(flags, match[1])
	}
	return out.String(), flags
}

func TestShortHelpIsShortAndLongHelpIsWhole(t *testing.T) {
	for _, command := range []string{"run", "lab up", "placement"} {
		text, short := help(t, command+" -h")
		if len(short) == 0 || len(short) > maxShortHelpFlags || !strings.Contains(text, command+" --help") {
			t.Errorf("%s -h lists %d flags:\n%s", command, len(short), text)
		}
		_, long := help(t, command+" --help")
		cmd, _, err := newRootCommand().Find(strings.Fields(command))
		if err != nil {
			t.Fatal(err)
		}
		cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
			if !f.Hidden && !slices.Contains(long, f.Name) {
				t.Errorf("%s --help lacks --%s", command, f.Name)
			}
		})
	}
}

func TestEveryFlagOfRunHasAHeading(t *testing.T) {
	newRunCommand().Flags().VisitAll(func(f *pflag.Flag) {
		if !f.Hidden && !slices.Contains(experiment.Topics, topicOf(f)) {
			t.Errorf("--%s has the heading %q", f.Name, topicOf(f))
		}
	})
}
