package conformance

import (
	"fmt"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
)

// rule is a requirement that a run may violate.
type rule int

const (
	noViolation rule = iota
	noFault
	withinLimits
	allAnswered
	nothingPending
	honestHits
)

// finding is the result of a trial.
type finding struct {
	Verdict
	rule  rule
	fault *control.Fault
	sent  int
	steps []control.Step // of the last request, if they were asked for
}

// violate records a violation, unless there is an earlier one.
func (f *finding) violate(r rule, format string, args ...any) {
	if f.rule == noViolation {
		f.rule, f.Problem = r, fmt.Sprintf(format, args...)
	}
}

// checkLimits checks that no store or table is over its limit.
func (f *finding) checkLimits(p *plan.Plan, s *replay.Snapshot) {
	for node, r := range s.Routers {
		if bytes := p.CapacityBytes(node); r.Levels.StoredBytes > uint64(bytes) {
			f.violate(withinLimits, "%s holds %d bytes in a cache of %d", p.Nodes[node].ID, r.Levels.StoredBytes, bytes)
		} else if capacity := p.Capacity(node); bytes == 0 && r.Levels.Stored > uint64(capacity) {
			f.violate(withinLimits, "%s holds %d items in a cache of %d", p.Nodes[node].ID, r.Levels.Stored, capacity)
		}
		if r.Levels.TableEntries > r.Levels.TableLimit {
			f.violate(withinLimits, "%s has %d table entries, over its limit of %d",
				p.Nodes[node].ID, r.Levels.TableEntries, r.Levels.TableLimit)
		}
	}
}

// checkEnd checks that every request was answered and, if nothing was lost, that nothing is left pending.
func (f *finding) checkEnd(t trial, p *plan.Plan, last *replay.Snapshot) {
	const cure = "an Interest must reach its origin in the end, so see what on_miss and on_nack return"
	tally := &last.Tally
	f.Lost = tally.Retransmissions
	f.HitRatio = float64(tally.All.ByOutcome[control.CacheHit]) / float64(len(t.requests))
	f.checkRefusals(last)
	if answered := tally.All.Requests() - tally.All.ByOutcome[control.Failed]; answered != uint64(len(t.requests)) {
		f.violate(allAnswered, "%d of %d requests got no Data; %s",
			uint64(len(t.requests))-answered, len(t.requests), cure)
	}
	if tally.Corrupt > 0 {
		f.violate(allAnswered, "%d answers had the wrong payload", tally.Corrupt)
	}
	if t.lossy {
		return
	}
	if tally.Retransmissions > 0 {
		f.violate(nothingPending,
			"nothing was lost, yet a request had to be sent again: an Interest came round to wait on itself; "+
				"leave the route with detour(face), or on a later leg")
	}
	if p.SendsCopies() {
		return // the copies that lose the race come unasked, and may hit too
	}
	var hits uint64
	for node, r := range last.Routers {
		hits += r.Counters.Hits
		if r.Levels.Pending+r.Counters.Expired+r.Counters.Unsolicited > 0 {
			f.violate(nothingPending,
				"at %s, %d Interests are still pending, %d expired, and %d packets came unasked; %s",
				p.Nodes[node].ID, r.Levels.Pending, r.Counters.Expired, r.Counters.Unsolicited, cure)
		}
	}
	if hits != tally.All.ByOutcome[control.CacheHit] {
		f.violate(nothingPending, "routers count %d hits, and consumers %d",
			hits, tally.All.ByOutcome[control.CacheHit])
	}
}
