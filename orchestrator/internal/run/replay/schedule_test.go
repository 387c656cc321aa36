package replay

import (
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

func TestAWindowIsRefilledAsAnswersCome(t *testing.T) {
	net := newFakeNetwork(time.Second)
	net.onRequest = func(number int, answer *control.Event) {
		if number == 1 {
			answer.Time = time.Minute // it is overtaken, and keeps its ID meanwhile
		}
	}
	mustRun(t, net, newJob(t, Mode{Window: 2}, 0, 4))
	net.expectLog(t, "reset send1 send2 done2 send3 done3 send4 done4 done1 sample")
	var ids []uint32
	for _, r := range net.requests {
		ids = append(ids, r.ID)
	}
	expect(t, "IDs", ids, []uint32{0, 1, 1, 1})
}

func TestOnlyLockstepWaitsForControlPacketsBetweenRequests(t *testing.T) {
	for mode, want := range map[Mode][]time.Duration{lockstep: seconds(0, 15, 30), {Window: 1}: seconds(0, 10, 20)} {
		net := newFakeNetwork(10 * time.Second)
		net.controlTime = 5 * time.Second
		mustRun(t, net, newJob(t, mode, 0, 3))
		expect(t, mode.String(), net.sendTimes(), want)
		if !net.Quiet() {
			t.Errorf("%v ends with control packets in flight", mode)
		}
	}
}

func TestPacedRequestsGoAtTheirTimesWithoutWaitingForAnswers(t *testing.T) {
	for speed, want := range map[float64][]time.Duration{1: seconds(1, 2, 3), 4: seconds(0.25, 0.5, 0.75)} {
		net := newFakeNetwork(time.Minute)
		job := newJob(t, paced, 0, 3)
		job.Plan.Speed = speed
		mustRun(t, net, job)
		net.expectLog(t, "start reset send1 send2 send3 done1 done2 done3 sample")
		expect(t, "times", net.sendTimes(), want)
		for i, r := range net.requests {
			expect(t, "due time", r.Due, clockStart+want[i])
			expect(t, "experiment time", r.Time, time.Duration(i+1)*time.Second)
		}
	}
}

func TestAPacedBurstStopsToReadAnswers(t *testing.T) {
	const requests = 3 * maxBurst
	stream := everySecond(requests)
	for i := range stream.requests {
		stream.requests[i].Time = 0
	}
	net := newFakeNetwork(0)
	job := newJob(t, paced, 0, requests)
	job.Stream = stream
	unread := 0
	net.onRequest = func(int, *control.Event) { unread = len(net.queue) }
	mustRun(t, net, job)
	if unread >= requests-1 {
		t.Errorf("all %d earlier answers were unread when the last request was sent", unread)
	}
}

func TestPaceMeasuresTheMachinesDelays(t *testing.T) {
	net := newFakeNetwork(time.Millisecond)
	net.onRequest = func(number int, answer *control.Event) {
		answer.Lag = time.Duration(number) * time.Millisecond
		answer.Late = 10 * time.Millisecond
	}
	job := newJob(t, paced, 2, 3)
	job.Plan.Speed = 2
	pace := mustRun(t, net, job).pace
	expect(t, "lag", pace.Lag.Mean(), 4*time.Millisecond) // of requests 3, 4 and 5
	expect(t, "lateness", pace.Late.Mean(), 10*time.Millisecond)
	expect(t, "planned", pace.Planned, 1500*time.Millisecond)
	expect(t, "taken", pace.Taken, 1515*time.Millisecond)
}

func TestTimersFireInOrderBeforeLaterRequests(t *testing.T) {
	net := newFakeNetwork(time.Second)
	net.controlTime = 10 * time.Second
	net.onRequest = func(number int, _ *control.Event) {
		if number == 1 {
			net.emit(control.Event{Kind: control.Alarm, ID: 0, Time: time.Minute}) // after the last request
			net.emit(control.Event{Kind: control.Alarm, ID: 1, Time: 2 * time.Second})
			net.emit(control.Event{Kind: control.Alarm, ID: 2, Time: 1500 * time.Millisecond})
		}
	}
	net.emit(control.Event{Kind: control.Alarm, ID: 1}) // set as the router starts
	mustRun(t, net, newJob(t, lockstep, 0, 2))
	net.expectLog(t, "reset wake1@0s send1 done1 wake2@1.5s wake1@2s send2 done2 sample")
	expect(t, "times", net.sendTimes(), seconds(10, 41)) // each timer's control packets are waited for
}

func TestChangesAreTimedFromTheEndOfTheWarmup(t *testing.T) {
	for mode, want := range map[Mode]string{
		{Window: 8}: "send1 done1 reset send2 done2 link send3 done3 sample",
		paced:       "start send1 done1 reset send2 link send3 done2 done3 sample",
	} {
		net := newFakeNetwork(time.Minute)
		job := newJob(t, mode, 1, 2)
		job.Changes = []TimedChange{
			{At: 1500 * time.Millisecond, Change: plan.Change{OfLink: true, Index: 0, Down: new(true)}},
			{At: time.Hour, Change: plan.Change{OfLink: true, Index: 1, Down: new(true)}},
		}
		mustRun(t, net, job)
		net.expectLog(t, want)
		expect(t, "links down", []bool{job.Plan.Links[0].Down, job.Plan.Links[1].Down}, []bool{true, false})
	}
}
