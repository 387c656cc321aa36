package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/conformance"
)

func init() { register(newCheckCommand) }

func newCheckCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check FILE.star|NAME[:key=value,…]…",
		Short: "Test strategies and policies as the built-in ones are tested",
		Long: `Run each script, or each scheme in Go that this program has, on simulated trees and meshes, with
64 requests at once, with loss, with failing links and routers, and with stores of bytes.
No hook may fail, every request must be answered, and messages must come to an end.
A failure is told on the smallest network, and with the fewest requests, that were found to cause it.

Exit status: 0 all pass, 1 one fails, 2 one cannot be loaded.`,
		Example:           "  cachenet check mine.star\n  cachenet check mine.star:after=10 mru.star",
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions([]string{"star"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE:              checkAll,
	}
}

func checkAll(cmd *cobra.Command, choices []string) error {
	status := 0
	for _, choice := range choices {
		var report conformance.Report
		candidate, err := conformance.Open(choice)
		if err == nil {
			report, err = checkOne(cmd.Context(), candidate)
		}
		switch {
		case errors.Is(err, errInterrupted):
			return err
		case err != nil:
			fmt.Fprintln(cmd.ErrOrStderr(), "cachenet:", err)
			status = exitBadInput
			continue
		case report.Problem != "":
			status = max(status, exitFailed)
		}
		printCheck(cmd.OutOrStdout(), choice, report)
	}
	if status != 0 {
		return &exitError{status: status}
	}
	return nil
}

// checkOne catches signals only while there are files to remove. While a script loads, they simply end the program.
func checkOne(ctx context.Context, candidate *conformance.Candidate) (conformance.Report, error) {
	ctx, stop := interruptible(ctx)
	defer stop()
	return candidate.Check(ctx)
}

func printCheck(w io.Writer, choice string, r conformance.Report) {
	if r.Problem != "" {
		fmt.Fprintf(w, "%s fails on %s:\n  %s\n", choice, r.Failed, r.Problem)
		if r.Story != "" {
			fmt.Fprintf(w, "The shortest story that was found:\n  %s\n", strings.ReplaceAll(r.Story, "\n", "\n  "))
		}
		return
	}
	fmt.Fprintf(w, "%s: ok, this %s passes under all %d conditions\n", choice, r.Kind, r.Passed)
	if !r.Cached {
		fmt.Fprintln(w, "  but no request was ever a hit; is router.cache(data) reached?")
	}
}
