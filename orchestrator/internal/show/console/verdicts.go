package console

import (
	"fmt"
	"io"

	"github.com/cachenet/cachenet/orchestrator/internal/score/claims"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// verdicts prints each claim of the experiment file, with its figure and ours.
func verdicts(w io.Writer, file *results.File) {
	for i, v := range claims.Judge(file) {
		if i == 0 {
			fmt.Fprintln(w, "\nClaims")
		}
		fmt.Fprintf(w, "%s: %s\n    claimed: %s; measured: %s\n", v.Summary(), v.Says, v.Paper(), v.Ours())
		for _, caveat := range v.Caveats() {
			fmt.Fprintf(w, "    %s\n", caveat)
		}
	}
}
