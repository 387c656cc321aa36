package replay

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

func TestRequestsReachTheirConsumersRouterInOrder(t *testing.T) {
	const requests = 2*readAhead + 3
	stream := everySecond(requests + 5)
	stream.requests[0].Chunk = 4
	stream.requests[1].Size = 777
	want := stream.requests
	net := newFakeNetwork(time.Second)
	job := newJob(t, Mode{Window: 4}, 0, requests)
	job.Stream = stream
	mustRun(t, net, job)
	expect(t, "requests sent", len(net.requests), requests)
	expect(t, "requests left in the stream", len(stream.requests), 5)
	for i, r := range net.requests {
		expect(t, "router", r.router, consumer)
		expect(t, "name", r.Name, content.AppendName(nil, content.Prefix("n1"), want[i].Content, want[i].Chunk))
		expect(t, "size", int(r.Size), want[i].Size)
	}
}

func TestTheWarmupEndsBeforeCountingBegins(t *testing.T) {
	net := newFakeNetwork(time.Second)
	last := mustRun(t, net, newJob(t, Mode{Window: 8}, 2, 3)).last()
	net.expectLog(t, "send1 send2 done1 done2 reset send3 send4 send5 done3 done4 done5 sample")
	expect(t, "requests", last.Tally.All.Requests(), 3)
	expect(t, "time", last.Time, 3*time.Second)
}

func TestAFastWarmupIsNotPaced(t *testing.T) {
	net := newFakeNetwork(250 * time.Millisecond)
	job := newJob(t, paced, 2, 2)
	job.Plan.FastWarmup = true
	job.WarmupMode = lockstep
	mustRun(t, net, job)
	net.expectLog(t, "send1 done1 send2 done2 start reset send3 done3 send4 done4 sample")
	expect(t, "times", net.sendTimes(), seconds(0, 0.25, 1.5, 2.5))
	// The warm-up took 0.5s on the clock, and 2s of experiment time.
	expect(t, "epoch", net.commandsOf(control.OpStart)[0].Epoch, clockStart-1500*time.Millisecond)
}

func TestARunningNetworkKeepsItsClock(t *testing.T) {
	net := newFakeNetwork(time.Millisecond)
	net.emit(control.Event{Kind: control.Done, ID: 99}) // the answer to someone else's request
	job := newJob(t, paced, 0, 1)
	job.Running = true
	last := mustRun(t, net, job).last()
	net.expectLog(t, "reset send1 done1 sample")
	expect(t, "requests", last.Tally.All.Requests(), 1)
}

func TestProgressAddsUpToAllRequests(t *testing.T) {
	job := newJob(t, lockstep, 1000, 2001)
	var total, largest int64
	job.Progress = func(requests int64) {
		total += requests
		largest = max(largest, requests)
	}
	mustRun(t, newFakeNetwork(time.Second), job)
	expect(t, "total", total, 3001)
	expect(t, "largest step", largest, 3)
}

func TestAShortStreamEndsTheRun(t *testing.T) {
	job := newJob(t, Mode{Window: 4}, 0, 100)
	job.Stream = everySecond(3)
	expect(t, "requests", mustRun(t, newFakeNetwork(time.Second), job).last().Tally.All.Requests(), 3)
}

func TestAFailedRunStillReportsWhatItMeasured(t *testing.T) {
	errStream := errors.New("the trace is damaged")
	for name, c := range map[string]struct {
		breakRun func(*fakeNetwork, *Job)
		err      error
	}{
		"stream": {func(_ *fakeNetwork, job *Job) {
			job.Stream = &fixedStream{requests: everySecond(3).requests, err: errStream}
		}, errStream},
		"network": {func(net *fakeNetwork, _ *Job) {
			net.onRequest = func(number int, _ *control.Event) {
				if number == 3 {
					net.waitErr = errRouter
				}
			}
		}, errRouter},
		"change": {func(net *fakeNetwork, job *Job) {
			net.failing = control.OpLink
			job.Changes = []TimedChange{{At: 4 * time.Second, Change: plan.Change{OfLink: true}}}
		}, errRouter},
	} {
		t.Run(name, func(t *testing.T) {
			net := newFakeNetwork(time.Millisecond)
			job := newJob(t, lockstep, 0, 10)
			c.breakRun(net, &job)
			r := run(t.Context(), net, job)
			if !errors.Is(r.err, c.err) {
				t.Fatalf("got %v, want %v", r.err, c.err)
			}
			expect(t, "requests", r.last().Tally.All.Requests(), 3)
		})
	}
}

func TestInterruption(t *testing.T) {
	errInterrupted := errors.New("interrupted")
	for name, c := range map[string]struct {
		mode    Mode
		warmup  int
		latency time.Duration
		log     string
		counted []uint64 // by snapshot
	}{
		"outstanding requests may end": {
			Mode{Window: 2}, 0, drainTimeout / 2, "reset send1 send2 done1 done2 sample", []uint64{2},
		},
		"slow requests are given up": {paced, 0, time.Hour, "start reset send1 send2 sample", []uint64{0}},
		"a warm-up has no results":   {lockstep, 5, time.Millisecond, "send1 done1 send2", nil},
	} {
		t.Run(name, func(t *testing.T) {
			ctx, interrupt := context.WithCancelCause(t.Context())
			defer interrupt(nil)
			net := newFakeNetwork(c.latency)
			net.onRequest = func(number int, _ *control.Event) {
				if number == 2 {
					interrupt(errInterrupted)
				}
			}
			r := run(ctx, net, newJob(t, c.mode, c.warmup, 10))
			if !errors.Is(r.err, errInterrupted) {
				t.Errorf("got %v", r.err)
			}
			net.expectLog(t, c.log)
			var counted []uint64
			for _, s := range r.snapshots {
				counted = append(counted, s.Tally.All.Requests())
			}
			expect(t, "requests", counted, c.counted)
		})
	}
}

func TestPrintsAreFetchedUpToALimitAndFaultsAlways(t *testing.T) {
	net := newFakeNetwork(time.Second)
	for range control.MaxPrinted + 5 {
		net.emit(control.Event{Kind: control.Diagnostics, ID: 1})
	}
	net.emit(control.Event{Kind: control.Diagnostics, ID: 2, Outcome: control.Failed})
	mustRun(t, net, newJob(t, lockstep, 0, 1))
	fetches := map[int]int{}
	for _, command := range net.commandsOf(control.OpDiagnostics) {
		fetches[command.Router]++
	}
	expect(t, "fetches by router", fetches, map[int]int{1: control.MaxPrinted, 2: 1})
}

func TestAStrategysFaultStopsTheRun(t *testing.T) {
	net := newFakeNetwork(time.Millisecond)
	net.failing = control.OpDiagnostics
	net.onRequest = func(int, *control.Event) {
		net.emit(control.Event{Kind: control.Diagnostics, Outcome: control.Failed})
	}
	if r := run(t.Context(), net, newJob(t, lockstep, 0, 10)); !errors.Is(r.err, errRouter) {
		t.Errorf("got %v", r.err)
	}
	net.expectLog(t, "reset send1 diagnostics done1 sample")
}
