package replay

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

var (
	paced    = Mode{}
	lockstep = Mode{Window: 1, Lockstep: true}
)

// fakeNetwork answers requests on a virtual clock, and logs what happens. It numbers requests from 1.
type fakeNetwork struct {
	latency     time.Duration
	controlTime time.Duration // how long control packets stay in flight after an answer or a timer
	onRequest   func(number int, answer *control.Event)
	failing     control.Op // commands of this kind return errRouter
	waitErr     error      // the next Wait returns it

	now, quietAt time.Duration
	queue        []queuedEvent // in order of time
	log          []string
	requests     []sentRequest
	commands     []control.Command
	sinceReset   uint64
}

type queuedEvent struct {
	control.Event
	at     time.Duration
	number int // of the request that it answers, or 0
}

type sentRequest struct {
	control.Request
	router int
	at     time.Duration
}

var errRouter = errors.New("a router has died")

// clockStart is not 0, so that a mix-up of the clock and experiment time shows.
const clockStart = time.Hour

func newFakeNetwork(latency time.Duration) *fakeNetwork {
	return &fakeNetwork{latency: latency, now: clockStart}
}

func (n *fakeNetwork) Configure(context.Context, *plan.Plan) error { return nil }
func (n *fakeNetwork) Close() error                                { return nil }
func (n *fakeNetwork) Now() time.Duration                          { return n.now }
func (n *fakeNetwork) Quiet() bool                                 { return n.now >= n.quietAt }

// emit queues an event for the next Wait.
func (n *fakeNetwork) emit(e control.Event) { n.enqueue(queuedEvent{Event: e, at: n.now}) }

func (n *fakeNetwork) enqueue(e queuedEvent) {
	at := len(n.queue)
	for at > 0 && n.queue[at-1].at > e.at {
		at--
	}
	n.queue = slices.Insert(n.queue, at, e)
}

func (n *fakeNetwork) Request(router int, r *control.Request) {
	sent := sentRequest{Request: *r, router: router, at: n.now}
	sent.Name = slices.Clone(r.Name)
	n.requests = append(n.requests, sent)
	n.sinceReset++
	number := len(n.requests)
	n.log = append(n.log, fmt.Sprint("send", number))
	answer := control.Event{Kind: control.Done, ID: r.ID, Outcome: control.OriginHit, Hops: 2, Time: n.latency}
	if n.onRequest != nil {
		n.onRequest(number, &answer)
	}
	n.enqueue(queuedEvent{Event: answer, at: n.now + answer.Time, number: number})
}

func (n *fakeNetwork) Wake(router int, at time.Duration) {
	n.log = append(n.log, fmt.Sprintf("wake%d@%v", router, at))
	n.quietAt = n.now + n.controlTime
}

func (n *fakeNetwork) Wait(until time.Duration) ([]control.Event, error) {
	if err := n.waitErr; err != nil {
		n.waitErr = nil
		return nil, err
	}
	if !n.Quiet() {
		until = min(until, n.quietAt)
	}
	if len(n.queue) > 0 && n.queue[0].at <= until {
		e := n.queue[0]
		n.queue = n.queue[1:]
		n.now = max(n.now, e.at)
		if e.number > 0 {
			n.log = append(n.log, fmt.Sprint("done", e.number))
			n.quietAt = n.now + n.controlTime
		}
		return []control.Event{e.Event}, nil
	}
	if until == host.Never {
		return nil, errors.New("the replay waits for an event that will never come")
	}
	n.now = max(n.now, until)
	return nil, nil
}

// Ask reports the requests since the last reset as the Interests of the consumer's router.
func (n *fakeNetwork) Ask(commands ...control.Command) runtime.Replies {
	n.commands = append(n.commands, commands...)
	op := commands[0].Op
	n.log = append(n.log, string(op))
	var reply control.Reply
	switch op {
	case control.OpReset:
		n.sinceReset = 0
	case control.OpSample:
		reply.Samples = []control.Sample{{Router: consumer}}
		reply.Samples[0].Counters.Interests = n.sinceReset
	}
	return func(ctx context.Context) ([]control.Reply, error) {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if op == n.failing {
			return []control.Reply{reply}, errRouter
		}
		return []control.Reply{reply}, nil
	}
}

func (n *fakeNetwork) commandsOf(op control.Op) []control.Command {
	return slices.DeleteFunc(slices.Clone(n.commands), func(c control.Command) bool { return c.Op != op })
}

func (n *fakeNetwork) sendTimes() (times []time.Duration) {
	for _, r := range n.requests {
		times = append(times, r.at-clockStart)
	}
	return times
}

func (n *fakeNetwork) expectLog(t *testing.T, want string) {
	t.Helper()
	if got := strings.Join(n.log, " "); got != want {
		t.Errorf("the network saw\n%s\nwant\n%s", got, want)
	}
}

// fixedStream gives its requests, and then its error.
type fixedStream struct {
	requests []workload.Request
	err      error
}

func (s *fixedStream) Close() error { return nil }

func (s *fixedStream) Next(r *workload.Request) error {
	if len(s.requests) == 0 {
		return s.err
	}
	*r = s.requests[0]
	s.requests = s.requests[1:]
	return nil
}

// everySecond requests content 1 at 1s, content 2 at 2s, and so on.
func everySecond(count int) *fixedStream {
	s := &fixedStream{err: io.EOF}
	for i := 1; i <= count; i++ {
		r := workload.Request{Time: time.Duration(i) * time.Second, Content: []byte(strconv.Itoa(i)), Chunk: -1}
		s.requests = append(s.requests, r)
	}
	return s
}

// The network is a line of three routers, with the origin on the first.
const consumer = 2

func newJob(t *testing.T, mode Mode, warmup, requests int) Job {
	t.Helper()
	g, err := topology.Load("line:nodes=3", 1)
	if err != nil {
		t.Fatal(err)
	}
	return Job{
		Plan:     plan.New(g, plan.Options{Producers: []int{0}, Consumers: []int{consumer}, Payload: 100, Speed: 1}),
		Stream:   everySecond(warmup + requests),
		Mode:     mode,
		Warmup:   int64(warmup),
		Requests: int64(requests),
	}
}

// result is all that a replay reported.
type result struct {
	snapshots []*Snapshot
	pace      *Pace
	err       error
}

func (r result) last() *Snapshot { return r.snapshots[len(r.snapshots)-1] }

func run(ctx context.Context, net runtime.Network, job Job) (r result) {
	job.OnSample = func(s *Snapshot) {
		kept := *s
		kept.Routers = slices.Clone(s.Routers)
		r.snapshots = append(r.snapshots, &kept)
	}
	r.pace, r.err = Run(ctx, net, job)
	return r
}

func mustRun(t *testing.T, net runtime.Network, job Job) result {
	t.Helper()
	r := run(t.Context(), net, job)
	if r.err != nil {
		t.Fatal(r.err)
	}
	return r
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func seconds(values ...float64) (times []time.Duration) {
	for _, value := range values {
		times = append(times, time.Duration(value*float64(time.Second)))
	}
	return times
}
