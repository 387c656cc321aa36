package replay

import (
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/run/tally"
)

// runExample replays one request of each outcome, whose origin is two hops away, and takes a snapshot after two.
// The sizes are 100, 300, 100 and 100 bytes, and the second content is tracked.
func runExample(t *testing.T) result {
	answers := []control.Event{
		{Outcome: control.OriginHit, Hops: 2, Time: 40, Delay: 4, Retransmissions: 1},
		{Outcome: control.CacheHit, Hops: 1, Time: 20, Delay: 2, Corrupt: 1},
		{Outcome: control.Aggregated, Hops: 3, Time: 60, Delay: 6, Corrupt: 2},
		{Outcome: control.Failed, Hops: 9, Time: time.Second, Delay: 9, Retransmissions: 3},
	}
	net := newFakeNetwork(0)
	net.onRequest = func(number int, answer *control.Event) {
		answers[number-1].ID = answer.ID
		*answer = answers[number-1]
	}
	stream := everySecond(len(answers))
	stream.requests[1].Size = 300
	job := newJob(t, lockstep, 0, len(answers))
	job.Stream = stream
	job.Track = "2"
	job.Samples = 2
	return mustRun(t, net, job)
}

func TestTallyOfAWorkedExample(t *testing.T) {
	counted := &runExample(t).last().Tally
	expect(t, "all", counted.All, tally.Outcomes{
		ByOutcome:      [...]uint64{1, 1, 1, 1},
		Hops:           2 + 1 + 3,
		OriginHops:     3 * 2,
		Stretch:        1 + 0.5 + 1.5,
		Stretched:      3,
		Bytes:          600,
		HitBytes:       300,
		ByteHops:       100*2 + 300*1 + 100*3,
		OriginByteHops: 500 * 2,
		Delay:          4 + 2 + 6,
	})
	expect(t, "tracked requests", counted.Tracked.Requests(), 1)
	expect(t, "tracked bytes", counted.Tracked.HitBytes, 300)
	expect(t, "retransmissions", counted.Retransmissions, 4)
	expect(t, "corrupt answers", counted.Corrupt, 3)
	expect(t, "latency, without the failed request", counted.Latency.Mean(), 40)
}

func TestSinceGivesTheIntervalBetweenSnapshots(t *testing.T) {
	r := runExample(t)
	since := r.last().Tally.Since(&r.snapshots[0].Tally)
	expect(t, "all", since.All, tally.Outcomes{
		ByOutcome:      [...]uint64{control.Aggregated: 1, control.Failed: 1},
		Hops:           3,
		OriginHops:     2,
		Stretch:        1.5,
		Stretched:      1,
		Bytes:          200,
		ByteHops:       300,
		OriginByteHops: 200,
		Delay:          6,
	})
	expect(t, "tracked", since.Tracked, tally.Outcomes{})
	expect(t, "retransmissions", since.Retransmissions, 3)
	expect(t, "corrupt answers", since.Corrupt, 2)
	expect(t, "mean latency", since.Latency.Mean(), 60)
	expect(t, "lowest latency", since.Latency.Quantile(0), 60)
	expect(t, "requests of the later snapshot", r.last().Tally.All.Requests(), 4)
}

func TestARequestAtItsOriginHasNoStretch(t *testing.T) {
	job := newJob(t, lockstep, 0, 1)
	job.Plan.Consumers = []int{0}
	all := mustRun(t, newFakeNetwork(0), job).last().Tally.All
	if all.Requests() != 1 || all.Stretched != 0 || all.Stretch != 0 {
		t.Errorf("got %+v", all)
	}
}
