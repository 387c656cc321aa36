package conformance

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/sim"
)

// patience is hundreds of times what any replay here needs.
const patience = 2 * time.Minute

// rule is what a run may break.
type rule int

const (
	kept rule = iota
	noFault
	withinLimits
	allAnswered
	nothingLeft
)

// finding is the end of a trial.
type finding struct {
	Verdict
	rule  rule
	fault *control.Fault
	sent  int
	steps []control.Step // of the last request, if they were asked for
}

func (f *finding) breaks(r rule, format string, args ...any) {
	if f.rule == kept {
		f.rule, f.Problem = r, fmt.Sprintf(format, args...)
	}
}

// examiner makes the trials of one subject.
type examiner struct {
	subject  Subject
	dir      string
	inputs   scenario.Inputs
	networks int
}

// trial is some requests on a simulated network.
type trial struct {
	*scenario.Scenario
	lossy    bool
	requests []workload.Request
}

func (e *examiner) scenario(args []string) (*scenario.Scenario, error) {
	flags := pflag.NewFlagSet("check", pflag.ContinueOnError)
	experiment.AddFlags(flags)
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	sweep, err := experiment.Load(experiment.Request{Flags: flags, IgnoreEnvironment: true})
	if err != nil {
		return nil, err
	}
	return e.inputs.Prepare(sweep.Runs[0])
}

// place writes a table that gives each router one of the popular contents, if it fits.
func (e *examiner) place(path string, args []string) error {
	s, err := e.scenario(args)
	if err != nil {
		return err
	}
	p, describe, table := s.Plan(), s.Workload.Describer(), "router,content,chunk\n"
	for router, node := range s.Graph.Nodes {
		content := fmt.Sprint(1 + router%5)
		if _, size := describe([]byte(content)); p.Capacity(router) > 0 && int64(size) <= p.CapacityBytes(router) {
			table += node.ID + "," + content + ",0\n"
		}
	}
	return os.WriteFile(path, []byte(table), 0o600)
}

func (e *examiner) prepare(links string, lossy bool, requests int, args []string) (t trial, err error) {
	e.networks++
	topo := filepath.Join(e.dir, fmt.Sprint(e.networks, ".edges"))
	args = append(args, "--runtime=sim", suiteRate, "--topo="+topo)
	if err = os.WriteFile(topo, []byte(links), 0o600); err == nil && e.subject.Strategy == "static" {
		table := topo + ".csv"
		err, args = e.place(table, args), append(args, "--placement="+table)
	}
	if err == nil {
		t.Scenario, err = e.scenario(append(args, "--strategy="+e.subject.Strategy, "--policy="+e.subject.Policy))
	}
	if err != nil {
		return t, err
	}
	stream, err := workload.Open(t.Workload)
	if err != nil {
		return t, err
	}
	t.lossy, t.requests = lossy, make([]workload.Request, requests)
	for i := 0; i < requests && err == nil; i++ {
		err = stream.Next(&t.requests[i])
		t.requests[i].Content = slices.Clone(t.requests[i].Content)
	}
	return t, errors.Join(err, stream.Close())
}

// recording is a stream of requests that were drawn before.
type recording []workload.Request

func (r *recording) Close() error { return nil }

func (r *recording) Next(request *workload.Request) error {
	if len(*r) == 0 {
		return io.EOF
	}
	*request, *r = (*r)[0], (*r)[1:]
	return nil
}

// counting counts requests, and traces one of them.
type counting struct {
	runtime.Network
	sent, traced int
}

func (n *counting) Request(router int, r *control.Request) {
	n.sent++
	r.Traced = n.sent == n.traced
	n.Network.Request(router, r)
}

// run ends only once no control packet is left, so messages that never end fail it too.
func (t trial) run(ctx context.Context, traceLast bool) (found finding) {
	ctx, cancel := context.WithTimeoutCause(ctx, patience, fmt.Errorf("the run has not ended after %v; look for timers or messages that set off ever more", patience))
	defer cancel()
	p, n, stream := t.Plan(), &counting{}, recording(t.requests)
	if traceLast {
		n.traced = len(t.requests)
	}
	var last *replay.Snapshot
	var err error
	if n.Network, err = sim.Runtime.Start(ctx, p, runtime.Options{}); err == nil {
		err = n.Configure(ctx, p)
	}
	if err == nil {
		_, err = replay.Run(ctx, n, replay.Job{
			Plan: p, Stream: &stream, Mode: t.Mode, Changes: t.Changes, Requests: int64(len(t.requests)), Samples: 10,
			OnSample: func(s *replay.Snapshot) {
				last = s
				found.judgeLevels(p, s)
			},
		})
		replies, _ := runtime.Broadcast(ctx, n, control.OpSteps) // a second fault is of no interest
		found.sent, found.steps = n.sent, replies[0].Steps
	}
	if err != nil {
		found.fault, _ = errors.AsType[*control.Fault](err)
		found.breaks(noFault, "%v", err)
	} else {
		found.judgeEnd(t, p, last)
	}
	return found
}

func (f *finding) judgeLevels(p *plan.Plan, s *replay.Snapshot) {
	for node, r := range s.Routers {
		if bytes := p.CapacityBytes(node); r.Levels.StoredBytes > uint64(bytes) {
			f.breaks(withinLimits, "%s holds %d bytes in a cache of %d", p.Nodes[node].ID, r.Levels.StoredBytes, bytes)
		} else if capacity := p.Capacity(node); bytes == 0 && r.Levels.Stored > uint64(capacity) {
			f.breaks(withinLimits, "%s holds %d items in a cache of %d", p.Nodes[node].ID, r.Levels.Stored, capacity)
		}
		if r.Levels.TableEntries > r.Levels.TableLimit {
			f.breaks(withinLimits, "%s has %d table entries, over its limit of %d", p.Nodes[node].ID, r.Levels.TableEntries, r.Levels.TableLimit)
		}
	}
}

func (f *finding) judgeEnd(t trial, p *plan.Plan, last *replay.Snapshot) {
	const cure = "an Interest must reach its origin in the end, so see what on_miss and on_nack return"
	tally := &last.Tally
	f.Lost, f.HitRatio = tally.Retransmissions, float64(tally.All.ByOutcome[control.CacheHit])/float64(len(t.requests))
	if answered := tally.All.Requests() - tally.All.ByOutcome[control.Failed]; answered != uint64(len(t.requests)) {
		f.breaks(allAnswered, "%d of %d requests got no Data; %s", uint64(len(t.requests))-answered, len(t.requests), cure)
	}
	if tally.Corrupt > 0 {
		f.breaks(allAnswered, "%d answers had the wrong payload", tally.Corrupt)
	}
	if t.lossy {
		return
	}
	if tally.Retransmissions > 0 {
		f.breaks(nothingLeft, "nothing was lost, yet a request had to be sent again: an Interest came round to wait on itself; leave the route with detour(face), or on a later leg")
	}
	var hits uint64
	for node, r := range last.Routers {
		if hits += r.Counters.Hits; r.Levels.Pending+r.Counters.Expired+r.Counters.Unsolicited > 0 {
			f.breaks(nothingLeft, "at %s, %d Interests are still pending, %d expired, and %d packets came unasked; %s",
				p.Nodes[node].ID, r.Levels.Pending, r.Counters.Expired, r.Counters.Unsolicited, cure)
		}
	}
	if hits != tally.All.ByOutcome[control.CacheHit] {
		f.breaks(nothingLeft, "routers count %d hits, and consumers %d", hits, tally.All.ByOutcome[control.CacheHit])
	}
}
