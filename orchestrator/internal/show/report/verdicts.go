package report

import (
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/claims"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// claimsView is the section on claims.
type claimsView struct {
	Tally string
	// Overview has a row for each claim. It is left out where Verdicts has just that already.
	Overview []overallRow
	Verdicts []verdictRow
}

type overallRow struct {
	claims.Overall
	Folder, Class string
}

type verdictRow struct {
	*claims.Verdict
	Folder, Class string
}

// judge returns nil if there are no claims. A shard alone is not judged.
func judge(sources []Source) *claimsView {
	var view claimsView
	var all []claims.Overall
	for _, source := range sources {
		if source.File.IsShard() {
			continue
		}
		folder := output.When(len(sources) > 1, "%s", source.Name)
		for _, claim := range claims.ByClaim(claims.Judge(source.File)) {
			all = append(all, claim)
			view.Overview = append(view.Overview, overallRow{claim, folder, cssClass(claim.Outcome)})
			for _, verdict := range claim.Verdicts {
				view.Verdicts = append(view.Verdicts, verdictRow{&verdict, folder, cssClass(verdict.Outcome)})
			}
		}
	}
	if len(all) == 0 {
		return nil
	}
	if !slices.ContainsFunc(all, claims.Overall.HasReadings) {
		view.Overview = nil
	}
	view.Tally = claims.Tally(all)
	return &view
}

func cssClass(outcome claims.Outcome) string { return strings.ReplaceAll(string(outcome), " ", "-") }

var relations = map[experiment.Comparison]string{
	experiment.Difference: " minus ",
	experiment.Gain:       ", gain over ",
	experiment.Ratio:      " as a share of ",
	experiment.Crossing:   " changes places with ",
}

// Quantity says what was measured.
func (v verdictRow) Quantity() string {
	title := v.Metric
	m, err := metric.Find(v.Metric)
	if err == nil {
		title = m.Title()
	}
	return title + ": " + v.Strategy + relations[v.Compare] + strings.Join(v.Versus, ", ")
}
