package claims

import (
	"slices"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
)

func readingsOf(says string, inFile int, judged ...Outcome) (verdicts []Verdict) {
	for _, outcome := range judged {
		verdicts = append(verdicts, Verdict{Claim: experiment.Claim{Says: says, Readings: inFile}, Outcome: outcome})
	}
	return verdicts
}

func TestAClaimHoldsUnderEveryReadingSomeOrNone(t *testing.T) {
	for _, test := range []struct {
		judged []Outcome // of two readings
		want   Outcome
	}{
		{[]Outcome{Reproduced, Reproduced}, EveryReading},
		{[]Outcome{NotReproduced, Reproduced}, SomeReadings},
		{[]Outcome{Reproduced, Inconclusive}, SomeReadings},
		{[]Outcome{Partly, NotReproduced}, NoReading},
		{[]Outcome{Inconclusive, NotReproduced}, Undecided},
		{[]Outcome{NotTestable, NotTestable}, NotTestable},
		// --only left the other reading out, so nothing is known of it.
		{[]Outcome{Reproduced}, SomeReadings},
		{[]Outcome{NotReproduced}, Undecided},
		{[]Outcome{NotMeasured}, NotMeasured},
	} {
		all := ByClaim(readingsOf("a", 2, test.judged...))
		if len(all) != 1 || all[0].Outcome != test.want {
			t.Errorf("%q come to %+v, not %q", test.judged, all, test.want)
		}
	}
}

func TestClaimsWithoutReadingsStayApartThoughTheySayTheSame(t *testing.T) {
	var got []Outcome
	for _, claim := range ByClaim(slices.Concat(
		readingsOf("a", 0, Reproduced, Partly),
		readingsOf("a", 2, Reproduced, Reproduced),
		readingsOf("b", 2, Partly, Partly),
	)) {
		got = append(got, claim.Outcome)
	}
	if want := []Outcome{Reproduced, Partly, EveryReading, NoReading}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
