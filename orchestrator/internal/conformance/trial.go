package conformance

import (
	"cmp"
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
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/sim"
)

// trialTimeout is hundreds of times what any replay here needs.
const trialTimeout = 2 * time.Minute

// checker makes the trials of one subject.
type checker struct {
	subject  Subject
	dir      string
	inputs   scenario.Inputs
	networks int
}

// trial is a fixed list of requests, and the simulated network to send them through.
type trial struct {
	*scenario.Scenario
	lossy    bool
	requests []workload.Request
}

func (c *checker) scenario(args []string) (*scenario.Scenario, error) {
	flags := pflag.NewFlagSet("check", pflag.ContinueOnError)
	experiment.AddFlags(flags)
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	sweep, err := experiment.Load(experiment.Request{Flags: flags, IgnoreEnvironment: true})
	if err != nil {
		return nil, err
	}
	return c.inputs.Prepare(sweep.Runs[0])
}

// writePlacement writes a table that gives each router one of the popular contents, if it fits.
func (c *checker) writePlacement(path string, args []string) error {
	s, err := c.scenario(args)
	if err != nil {
		return err
	}
	p := s.Plan()
	describe := s.Workload.Describer()
	table := "router,content,chunk\n"
	for router, node := range s.Graph.Nodes {
		content := fmt.Sprint(1 + router%5)
		if _, size := describe([]byte(content)); p.Capacity(router) > 0 && int64(size) <= p.CapacityBytes(router) {
			table += node.ID + "," + content + ",0\n"
		}
	}
	return os.WriteFile(path, []byte(table), 0o600)
}

func (c *checker) prepare(links string, lossy bool, requests int, args []string) (t trial, err error) {
	c.networks++
	topo := filepath.Join(c.dir, fmt.Sprint(c.networks, ".edges"))
	args = append(args, "--runtime=sim", suiteRate, "--topo="+topo)
	if err = os.WriteFile(topo, []byte(links), 0o600); err == nil && c.subject.Strategy == "static" {
		table := topo + ".csv"
		err = c.writePlacement(table, args)
		args = append(args, "--placement="+table)
	}
	if err == nil {
		t.Scenario, err = c.scenario(append(args, "--strategy="+c.subject.Strategy, "--policy="+c.subject.Policy))
	}
	if err != nil {
		return t, err
	}
	stream, err := workload.Open(t.Workload)
	if err != nil {
		return t, err
	}
	t.lossy = lossy
	t.requests = make([]workload.Request, requests)
	for i := 0; i < requests && err == nil; i++ {
		err = stream.Next(&t.requests[i])
		t.requests[i].Content = slices.Clone(t.requests[i].Content)
	}
	return t, errors.Join(err, stream.Close())
}

// recordedStream is a stream of requests that were drawn before.
type recordedStream []workload.Request

func (r *recordedStream) Close() error { return nil }

func (r *recordedStream) Next(request *workload.Request) error {
	if len(*r) == 0 {
		return io.EOF
	}
	*request, *r = (*r)[0], (*r)[1:]
	return nil
}

// run replays the trial. It waits until no control packet is in flight, so an endless exchange fails it too.
func (t trial) run(ctx context.Context, traceLast bool) (found finding) {
	timedOut := fmt.Errorf("the run has not ended after %v; look for timers or messages that set off ever more",
		trialTimeout)
	ctx, cancel := context.WithTimeoutCause(ctx, trialTimeout, timedOut)
	defer cancel()
	p := t.Plan()
	n := &tracingNetwork{lockstep: t.Mode.Lockstep}
	stream := recordedStream(t.requests)
	if traceLast {
		n.traced = len(t.requests)
	}
	var last *replay.Snapshot
	var err error
	n.Network, err = sim.Runtime.Start(ctx, p, runtime.Options{})
	if err == nil {
		err = n.Configure(ctx, p)
	}
	if err == nil {
		_, err = replay.Run(ctx, n, replay.Job{
			Plan:     p,
			Stream:   &stream,
			Mode:     t.Mode,
			Changes:  t.Changes,
			Requests: int64(len(t.requests)),
			Samples:  10,
			OnSample: func(s *replay.Snapshot) {
				last = s
				found.checkLimits(p, s)
			},
		})
		err = cmp.Or(n.fault, err)
		n.takeSteps()
		found.sent = n.sent
		found.steps = n.steps
	}
	if err != nil {
		found.fault, _ = errors.AsType[*control.Fault](err)
		found.violate(noFault, "%v", err)
	} else {
		found.checkEnd(t, p, last)
		found.checkSmuggling(p, n)
	}
	return found
}
