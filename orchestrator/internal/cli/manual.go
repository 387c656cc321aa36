package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"

	"github.com/cachenet/cachenet/internal/version"
)

func init() {
	register(func() *cobra.Command {
		return &cobra.Command{
			Use:    "manual DIR",
			Short:  "Write the manual pages into a folder, for packaging",
			Hidden: true,
			Args:   cobra.ExactArgs(1),
			RunE: func(cmd *cobra.Command, args []string) error {
				cmd.Root().DisableAutoGenTag = true
				header := &doc.GenManHeader{Section: "1", Source: "cachenet " + version.Version}
				return doc.GenManTree(cmd.Root(), header, args[0])
			},
		}
	})
}
