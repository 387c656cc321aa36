package ranking

import (
	"fmt"
	"math"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// Where links lose packets, failures come by chance. A scheme may then exceed LCE's by so many standard deviations.
const chanceDeviations = 3

// CheckMetric says why these runs, which need not have been made yet, cannot be ranked by m.
func CheckMetric(m *metric.Metric, runs []*results.Run) error {
	if m.Timed && slices.ContainsFunc(runs, func(r *results.Run) bool { return !r.Config.Paced() }) {
		return fmt.Errorf("%s needs --replay paced, since links take no time in other modes; rank by %s",
			m.Name, metric.PathDelay.Name)
	}
	return nil
}

// Lacks reports whether a whole run was saved by a release that did not measure m.
func Lacks(run *results.Run, m *metric.Metric) bool { return !run.Partial && !run.Summary.Holds(m) }

func (s *Scheme) exclude(to tier, remark string) {
	s.tier = to
	s.Remark = remark
}

// anyRun reports whether test holds for one of the scheme's runs.
func (s *Scheme) anyRun(test func(scenario int, run *results.Run) bool) bool {
	for scenario, e := range s.Entries {
		if e != nil && slices.ContainsFunc(e.Runs, func(r *results.Run) bool { return test(scenario, r) }) {
			return true
		}
	}
	return false
}

// disqualify gives a remark to each scheme that may neither have a rank nor be the best of a scenario.
func (t *Table) disqualify() {
	lacksMetric := func(_ int, run *results.Run) bool { return Lacks(run, t.Metric) }
	for _, s := range t.Schemes {
		switch {
		case s.Error != "":
			s.exclude(faulty, "failed")
		case s.anyRun(t.failsNeedlessly):
			s.exclude(incomparable, "fails requests that LCE serves")
		case s.anyRun(lacksMetric):
			s.exclude(incomparable, "saved without this metric")
		case s.anyRun(t.endedTooSoon):
			s.exclude(incomparable, "had no time to store anything")
		case s.anyRun(isInformed):
			s.exclude(complete, "knows more than a router can")
		}
	}
}

func isInformed(_ int, run *results.Run) bool {
	return run.Config.Resolved.Oracle || run.Config.Resolved.Strategy == "static"
}

// peers returns all schemes' runs that met the same requests as run, which is among them.
func (t *Table) peers(scenario int, run *results.Run) (peers []*results.Run) {
	for _, s := range t.Schemes {
		if e := s.Entries[scenario]; e != nil && e.withSeed(run.Config.Seed) != nil {
			peers = append(peers, e.withSeed(run.Config.Seed))
		}
	}
	return peers
}

// failsNeedlessly reports whether a run failed more requests than LCE did.
// Most metrics leave failed requests out, so refusing the costly ones would pay.
func (t *Table) failsNeedlessly(scenario int, run *results.Run) bool {
	failed := failures(run)
	if failed == 0 {
		return false
	}
	allowed := unavoidableFailures(t.peers(scenario, run))
	if run.Summary.Count(metric.LostPackets) > 0 {
		allowed += chanceDeviations * math.Sqrt(failed+allowed)
	}
	return failed > allowed
}

func failures(run *results.Run) float64 { return float64(run.Summary.Count(metric.Failed)) }

// unavoidableFailures are LCE's. If it did not run, they are none on a network where nothing can go wrong,
// and otherwise the fewest of any scheme.
func unavoidableFailures(peers []*results.Run) float64 {
	fewest := math.Inf(1)
	for _, run := range peers {
		if run.Config.Resolved.Strategy == "lce" {
			return failures(run)
		}
		fewest = min(fewest, failures(run))
	}
	if c := &peers[0].Config; !c.Paced() && len(c.Events) == 0 {
		return 0
	}
	return fewest
}

// endedTooSoon reports whether a quick run was over before its scheme had stored anything, though others had.
func (t *Table) endedTooSoon(scenario int, run *results.Run) bool {
	stored := func(r *results.Run) bool { return r.Summary.Value(metric.CacheFill) > 0 }
	if !run.Config.Quick || stored(run) || run.Config.Resolved.Strategy == "none" {
		return false
	}
	return slices.ContainsFunc(t.peers(scenario, run), stored)
}
