// Package swarm spreads a sweep over a Docker Swarm, one job for each run. Inputs go out as configs
// and results come back through the jobs' logs, so the machines need share nothing else.
package swarm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/docker/docker/api/types/swarm"
	"github.com/docker/docker/api/types/versions"
	"golang.org/x/sync/errgroup"

	"github.com/cachenet/cachenet/orchestrator/internal/define/capability"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/run/dockerclient"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

const (
	oneCore = 1e9
	// jobsAPI is the first version of Docker's API with jobs, that of Docker 20.10.
	jobsAPI = "1.41"
)

// Executor makes runs on a swarm, as sweep.Executor does on this machine.
type Executor struct {
	// Image holds cachenet. Without one, an image is made of this program.
	Image    string
	Inputs   *Inputs
	Observer sweep.Observer
	// Save gets each run as it ends, one at a time.
	Save func(*results.Run) error
	// Limit is the most jobs to have in the swarm at once; 0 is as many as keep it busy.
	Limit int

	run      *dockerclient.Run
	machines machines
	configs  map[string]string // the ids of the cargo's parts, by name
	saving   sync.Mutex
	notified sync.Map     // the notes that were shown
	lastBusy atomic.Int64 // when a job was last seen on a machine, in Unix seconds
}

// machines sums up the swarm's machines that can take jobs.
type machines struct {
	count, cores int
	smallest     int64 // in billionths of a core
}

// Run makes the simulated runs, and then the emulated ones. It stops at the first that fails for good.
func (e *Executor) Run(ctx context.Context, jobs []sweep.Job) (err error) {
	if len(jobs) == 0 {
		return nil
	}
	manager, err := dockerclient.Connect(ctx)
	if err != nil {
		return err
	}
	defer manager.Close()
	if err := e.prepare(ctx, manager); err != nil {
		return cmp.Or(context.Cause(ctx), err)
	}
	defer func() { err = errors.Join(cmp.Or(context.Cause(ctx), err), e.run.End()) }()
	if err := e.upload(ctx, jobs); err != nil {
		return err
	}
	e.Observer.Notify(fmt.Sprintf("the swarm has %s with %s; `docker service ls` shows the jobs, as %s",
		output.Counted(e.machines.count, "machine"), output.Counted(e.machines.cores, "core"), e.run.Name("*")))
	// One extra job for each machine waits in the queue, so that none is idle between two runs.
	simulated := slices.DeleteFunc(slices.Clone(jobs), isEmulated)
	if err := e.runAll(ctx, simulated, e.machines.cores+e.machines.count); err != nil {
		return err
	}
	emulated := slices.DeleteFunc(slices.Clone(jobs), func(job sweep.Job) bool { return !isEmulated(job) })
	return e.runAll(ctx, emulated, 2*e.machines.count)
}

func isEmulated(job sweep.Job) bool { return capability.Of(job.Runtime).Real }

func (e *Executor) prepare(ctx context.Context, manager *dockerclient.Client) (err error) {
	if err := checkManager(manager); err != nil {
		return err
	}
	nodes, err := manager.NodeList(ctx, swarm.NodeListOptions{})
	if err != nil {
		return fmt.Errorf("listing the swarm's machines: %w", err)
	}
	e.machines = usable(nodes)
	if e.machines.count == 0 {
		return errors.New("no Linux machine of the swarm is ready and active; see `docker node ls`")
	}
	if e.Image == "" {
		own, err := dockerclient.OrchestratorImage()
		if err != nil {
			return fmt.Errorf("this cachenet cannot be made into an image (%w); name one with --image", err)
		}
		if err := manager.EnsureImage(ctx, own, e.Observer.Notify); err != nil {
			return err
		}
		e.Image = own.Name
	}
	e.run, err = manager.Begin(ctx, e.Observer.Notify)
	return err
}

func checkManager(client *dockerclient.Client) error {
	name := client.Engine.Name
	switch member := client.Engine.Swarm; {
	case member.LocalNodeState == swarm.LocalNodeStateInactive:
		const format = "the Docker engine on %s is in no swarm; run `docker swarm init` there and `docker swarm join` on the other machines, or leave out --swarm"
		return fmt.Errorf(format, name)
	case member.LocalNodeState != swarm.LocalNodeStateActive:
		const format = "the swarm of the Docker engine on %s is in the state %q; see `docker info`"
		return fmt.Errorf(format, name, member.LocalNodeState)
	case !member.ControlAvailable:
		const format = "%s is a worker of its swarm, and only a manager takes jobs; run cachenet on a manager, or point DOCKER_HOST at one"
		return fmt.Errorf(format, name)
	case versions.LessThan(client.ClientVersion(), jobsAPI):
		version := client.Engine.ServerVersion
		return fmt.Errorf("jobs need Docker 20.10 or later, and %s has %s; update it", name, version)
	}
	return nil
}

func usable(nodes []swarm.Node) (m machines) {
	for _, node := range nodes {
		available := node.Status.State == swarm.NodeStateReady && node.Spec.Availability == swarm.NodeAvailabilityActive
		if available && node.Description.Platform.OS == "linux" {
			size := node.Description.Resources.NanoCPUs
			m.count++
			m.cores += int(size / oneCore)
			m.smallest = min(cmp.Or(m.smallest, size), size)
		}
	}
	return m
}

// upload makes a config of each part that jobs need.
func (e *Executor) upload(ctx context.Context, jobs []sweep.Job) (err error) {
	e.configs = map[string]string{}
	for _, job := range jobs {
		for _, name := range e.Inputs.specFor(job).parts() {
			if e.configs[name] != "" {
				continue
			}
			e.configs[name], err = e.createConfig(ctx, name, e.Inputs.parts[name])
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *Executor) runAll(ctx context.Context, jobs []sweep.Job, room int) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(e.Limit, room))
	for _, job := range jobs {
		group.Go(func() error {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if err := (&submission{Executor: e, job: job}).complete(ctx); err != nil {
				return fmt.Errorf("%s, seed %d: %w", job.Label(), job.Seed, err)
			}
			return nil
		})
	}
	return group.Wait()
}

// saveResult saves what a worker measured as the job's own result, with the user's paths and names.
func (e *Executor) saveResult(job sweep.Job, measured *results.Run) error {
	ours, theirs := job.Result.Config, measured.Config
	sameInputs := theirs.TopoSHA256 == ours.TopoSHA256 &&
		theirs.TraceSHA256 == ours.TraceSHA256 &&
		theirs.TraceFormatSHA256 == ours.TraceFormatSHA256 &&
		theirs.PlacementSHA256 == ours.PlacementSHA256
	if !sameInputs {
		return errors.New("one of its input files changed while the sweep began; run it again")
	}
	if theirs.Version != ours.Version {
		const format = "the image %s holds cachenet %s, and this is %s; the results record the image's"
		e.notifyOnce(fmt.Sprintf(format, e.Image, theirs.Version, ours.Version))
	}
	ours.Version = theirs.Version
	ours.Resolved.Timeout = theirs.Resolved.Timeout
	ours.Resolved.Processes = theirs.Resolved.Processes
	measured.Config = ours
	measured.ID = job.Result.ID
	measured.Experiment = job.Result.Experiment
	measured.Point = job.Result.Point
	*job.Result = *measured
	e.saving.Lock()
	defer e.saving.Unlock()
	return e.Save(job.Result)
}

func (e *Executor) notifyOnce(message string) {
	if _, shown := e.notified.LoadOrStore(message, true); !shown {
		e.Observer.Notify(message)
	}
}
