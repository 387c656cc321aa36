package console

import (
	"fmt"
	"io"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/score/claims"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// verdicts prints each claim of the experiment file, with its figure and ours.
// Where claims have readings, a list with one line for each claim comes first.
func verdicts(w io.Writer, file *results.File) {
	judged := claims.Judge(file)
	if len(judged) == 0 {
		return
	}
	fmt.Fprintln(w, "\nClaims")
	overall := claims.ByClaim(judged)
	if slices.ContainsFunc(overall, claims.Overall.HasReadings) {
		for _, claim := range overall {
			fmt.Fprintf(w, "%s: %s\n", claim.Summary(), claim.Says)
		}
		fmt.Fprintln(w, "\nReading by reading")
	}
	for _, v := range judged {
		fmt.Fprintf(w, "%s: %s\n    claimed: %s; measured: %s\n", v.Summary(), v.Title(), v.Paper(), v.Ours())
		for _, caveat := range v.Caveats() {
			fmt.Fprintf(w, "    %s\n", caveat)
		}
	}
}
