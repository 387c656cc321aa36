package replay

import (
	"errors"
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
)

func TestSnapshotsDivideTheCountedRequestsEvenly(t *testing.T) {
	for samples, want := range map[int][]uint64{0: {6}, 1: {6}, 3: {2, 4, 6}, 4: {2, 3, 5, 6}, 99: {1, 2, 3, 4, 5, 6}} {
		for _, mode := range []Mode{lockstep, {Window: 2}, paced} {
			job := newJob(t, mode, 3, 6)
			job.Samples = samples
			var sent []uint64
			for _, s := range mustRun(t, newFakeNetwork(time.Millisecond), job).snapshots {
				interests := s.Routers[consumer].Counters.Interests
				sent = append(sent, interests)
				expect(t, "time", s.Time, time.Duration(interests)*time.Second)
				if mode == lockstep {
					expect(t, "requests ended", s.Tally.All.Requests(), interests)
				}
			}
			expect(t, fmt.Sprint(samples, " samples, ", mode), sent, want)
		}
	}
}

func TestOnlyOneRequestAtATimeWaitsForASnapshot(t *testing.T) {
	for mode, want := range map[Mode][]int{lockstep: {2, 4, 6}, {Window: 2}: {4, 6, 6}} {
		net := newFakeNetwork(time.Millisecond)
		job := newJob(t, mode, 0, 6)
		job.Samples = 3
		var sent []int
		job.OnSample = func(*Snapshot) { sent = append(sent, len(net.requests)) }
		if _, err := Run(t.Context(), net, job); err != nil {
			t.Fatal(err)
		}
		expect(t, "requests sent by each snapshot in "+mode.String(), sent, want)
		var drops []bool
		for _, command := range net.commandsOf(control.OpSample) {
			drops = append(drops, command.Drops)
		}
		expect(t, "samples that ask for the kernel's drops", drops, []bool{false, false, true})
	}
}

func TestTheRepliesThatCameAreKeptWhenARouterDies(t *testing.T) {
	net := newFakeNetwork(time.Millisecond)
	net.failing = control.OpSample
	r := run(t.Context(), net, newJob(t, lockstep, 0, 3))
	if !errors.Is(r.err, errRouter) {
		t.Fatalf("got %v", r.err)
	}
	expect(t, "Interests", r.last().Routers[consumer].Counters.Interests, 3)
}

func TestLargeCachesReportAShareOfTheirKeys(t *testing.T) {
	for _, c := range []struct {
		capacity int
		requests int64
		share    float64
	}{
		{maxKeys / 2, 1e9, 1},
		{2 * maxKeys, 1e9, 0.25},
		{1e9, 100, 1}, // so few requests cannot fill the caches
	} {
		job := newJob(t, lockstep, 0, 1)
		job.Requests = c.requests
		job.Plan.Capacities = []int{0, c.capacity, c.capacity}
		net := newFakeNetwork(time.Millisecond)
		mustRun(t, net, job)
		share := float64(net.commandsOf(control.OpSample)[0].KeyLimit) / math.MaxUint64
		expect(t, fmt.Sprint("share with caches of ", c.capacity), share, c.share)
	}
}
