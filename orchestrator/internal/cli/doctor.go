package cli

import (
	"fmt"
	goruntime "runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/capability"
)

func init() { register(newDoctorCommand) }

func newDoctorCommand() *cobra.Command {
	var needed string
	cmd := &cobra.Command{
		Use:   "doctor",
		Short: "Say which runtimes work on this machine, and how to fix the others",
		Long:  "Try each runtime, and say how to fix those that cannot start.\nThe exit status is 1 if the one named by --runtime cannot.",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (verdict error) {
			if !slices.Contains(capability.Names(), needed) {
				return badInput(spec.Unknown("runtime", needed, capability.Names()))
			}
			out := cmd.OutOrStdout()
			fmt.Fprintf(out, "%s, %d cores\n", versionLine(), goruntime.NumCPU())
			for _, r := range runtimes {
				found, err := r.Check(cmd.Context())
				if err == nil {
					fmt.Fprintf(out, "ok   %-7s %s\n", r.Name, found)
					continue
				}
				fmt.Fprintf(out, "no   %-7s %s\n", r.Name, strings.ReplaceAll(err.Error(), "\n", "\n             "))
				if r.Name == needed {
					verdict = &exitError{status: exitFailed}
				}
			}
			return verdict
		},
	}
	cmd.Flags().StringVar(&needed, "runtime", capability.Names()[0], "the runtime that must work")
	return cmd
}
