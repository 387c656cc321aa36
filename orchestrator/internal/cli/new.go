package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/internal/node/script"
	"github.com/cachenet/cachenet/internal/node/script/starter"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/show/console"
)

func init() { register(newNewCommand) }

func newNewCommand() *cobra.Command {
	var policy bool
	cmd := &cobra.Command{
		Use:     "new FILE.star",
		Short:   "Write a commented script of a strategy, to start from",
		Example: "  cachenet new mine.star\n  cachenet new --policy evict.star",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path, text, compared := args[0], starter.Strategy, "--strategy lce,lcd,"
			if policy {
				text, compared = starter.Policy, "--policy fifo,lfu,"
			}
			if err := writeStarter(path, text); err != nil {
				return badInput(err)
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s. Edit it, test it, and compare it with others:\n  cachenet check %s\n  cachenet run --topo kary:depth=3 %s%[2]s\n",
				path, console.Quote(path), compared)
			return nil
		},
	}
	cmd.Flags().BoolVar(&policy, "policy", false, "write a replacement policy instead")
	return cmd
}

func writeStarter(path, text string) error {
	if file, _, _ := script.Split(path); file != path || strings.Contains(path, ",") {
		stem := strings.ReplaceAll(strings.TrimSuffix(path, filepath.Ext(path)), ",", "-")
		return fmt.Errorf("a script's name ends in .star, and has no comma; try `cachenet new %s`", console.Quote(stem+".star"))
	}
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s exists, and is left as it is; give another name", path)
	}
	if err := output.MakeFolder(filepath.Dir(path)); err != nil {
		return err
	}
	return output.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
