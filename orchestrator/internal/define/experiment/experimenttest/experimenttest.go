// Package experimenttest gives tests the runs that a command line describes.
package experimenttest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
)

// Runs reads the settings of `cachenet run --runtime sim`, quoted as for a shell.
func Runs(t testing.TB, line string) []experiment.Run {
	t.Helper()
	flags := pflag.NewFlagSet("run", pflag.ContinueOnError)
	experiment.AddFlags(flags)
	flags.String("repetitions", "", "")
	args, err := shellquote.Split("--runtime sim " + line)
	if err == nil {
		err = flags.Parse(args)
	}
	if err != nil {
		t.Fatal(err)
	}
	sweep, err := experiment.Load(experiment.Request{Flags: flags, IgnoreEnvironment: true})
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return sweep.Runs
}

// File saves an input, and returns its path quoted for such a line.
func File(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return shellquote.Join(path)
}
