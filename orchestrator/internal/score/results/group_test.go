package results

import "testing"

func TestYardsticksOfTwoKindsAreNotAveraged(t *testing.T) {
	g := Group{Runs: []*Run{
		{Yardsticks: &Yardsticks{StaticHitRatio: 0.5}},
		{Yardsticks: &Yardsticks{StaticHitRatio: 0.25, ByTrueRates: true}},
	}}
	if e := g.Yardstick((*Yardsticks).StaticHits); e.Mean != 0.25 || Hindsight(g.Runs) || !Hindsight(g.Runs[:1]) {
		t.Errorf("%+v", e)
	}
}
