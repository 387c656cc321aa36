package cli

import (
	"fmt"
	goruntime "runtime"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/internal/version"
)

func init() {
	register(func() *cobra.Command {
		return &cobra.Command{
			Use:   "version",
			Short: "Print the version",
			Args:  cobra.NoArgs,
			Run:   func(cmd *cobra.Command, _ []string) { fmt.Fprintln(cmd.OutOrStdout(), versionLine()) },
		}
	})
}

func versionLine() string {
	return fmt.Sprintf("cachenet %s (%s, %s/%s)",
		version.Version, goruntime.Version(), goruntime.GOOS, goruntime.GOARCH)
}
