package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// suggestElsewhere replaces the error for an unknown command that is one at another level, as up is under lab.
func suggestElsewhere(parent *cobra.Command, args []string, err error) error {
	_, rest, _ := parent.Root().Find(args)
	if len(rest) == 0 || !parent.HasSubCommands() {
		return err
	}
	if !strings.HasPrefix(err.Error(), fmt.Sprintf("unknown command %q", rest[0])) {
		return err
	}
	var paths []string
	var search func(*cobra.Command)
	search = func(under *cobra.Command) {
		for _, cmd := range under.Commands() {
			if cmd.Name() == rest[0] && !cmd.Hidden {
				paths = append(paths, "`"+cmd.CommandPath()+"`")
			}
			search(cmd)
		}
	}
	search(parent.Root())
	if len(paths) == 0 {
		return err
	}
	return fmt.Errorf("unknown command %q; did you mean %s?", rest[0], strings.Join(paths, " or "))
}
