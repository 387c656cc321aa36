package swarm

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	cerrdefs "github.com/containerd/errdefs"
	"github.com/docker/docker/api/types/swarm"

	"github.com/cachenet/cachenet/orchestrator/internal/run/dockerclient"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

const (
	pollEvery = 300 * time.Millisecond
	// mostSubmissions bounds the losses of one run, in case it is what brings machines down.
	mostSubmissions = 5
	// The user hears why the jobs wait once none has had a machine for this long.
	quietWait = 10 * time.Second
	// A manager may be deaf for this long, as it is while a new leader is elected.
	managerPatience = time.Minute
)

// errLost says that a job's machine, or its result, is out of reach. Swarm retries a job that fails,
// but waits a day for one whose machine has gone, so such a job is submitted again.
var errLost = errors.New("lost its job")

// submission sees one run through.
type submission struct {
	*Executor
	job      sweep.Job
	ended    int64 // requests that the observer has heard of
	listener *listener
}

func (s *submission) complete(ctx context.Context) error {
	for attempt := 1; ; attempt++ {
		service, config, err := s.submit(ctx, s.job, fmt.Sprintf("%s-%d", s.job.Result.ID, attempt))
		if err != nil {
			return err
		}
		measured, err := s.await(ctx, service)
		switch {
		case err == nil:
			s.advanceTo(s.job.Warmup + s.job.Requests)
			return errors.Join(s.keep(s.job, measured), s.withdraw(ctx, service, config))
		case !errors.Is(err, errLost) || attempt == mostSubmissions:
			return err // the end of the sweep removes the job
		}
		s.Observer.Notify(fmt.Sprintf("%s %v; submitting it again", s.job.Label(), err))
		if err := s.withdraw(ctx, service, config); err != nil {
			return err
		}
	}
}

func (s *submission) withdraw(ctx context.Context, service, config string) error {
	ctx, cancel := dockerclient.Steady(ctx)
	defer cancel()
	if err := s.run.RemoveJob(ctx, service); err != nil {
		return fmt.Errorf("removing its job: %w", err)
	}
	return s.run.ConfigRemove(ctx, config)
}

// advanceTo counts each request once, however many attempts make it.
func (s *submission) advanceTo(ended int64) {
	if ended > s.ended {
		s.Observer.Advanced(ended - s.ended)
		s.ended = ended
	}
}

func (s *submission) heard(line logLine) {
	if s.advanceTo(line.Ended); line.Note != "" {
		s.notifyOnce(line.Note)
	}
}

// await watches a job until it has given its result, or never will.
func (s *submission) await(ctx context.Context, service string) (*results.Run, error) {
	defer s.stopListening()
	for answered := time.Now(); ; {
		latest, err := s.look(ctx, service)
		switch {
		case err == nil:
			answered = time.Now()
			if measured, err := s.judge(ctx, latest); measured != nil || err != nil {
				return measured, err
			}
		case cerrdefs.IsNotFound(err):
			return nil, errors.New("someone removed its job from the swarm")
		case time.Since(answered) > managerPatience:
			return nil, fmt.Errorf("the swarm's manager has stopped answering: %w", err)
		}
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-time.After(pollEvery):
		}
	}
}

// attempt is Swarm's latest try at a job.
type attempt struct {
	swarm.Task
	machine string
	down    bool // the machine is
}

func (s *submission) look(ctx context.Context, service string) (latest attempt, err error) {
	ctx, cancel := context.WithTimeout(ctx, managerPatience)
	defer cancel()
	tasks, err := s.run.TasksOf(ctx, service)
	if err != nil || len(tasks) == 0 {
		return latest, err
	}
	slices.SortFunc(tasks, func(a, b swarm.Task) int { return a.CreatedAt.Compare(b.CreatedAt) })
	for _, task := range tasks {
		// Retrying would hide the machine that lacks the image, and send every other run there first.
		if latest.Task = task; lacksImage(task) {
			break
		}
	}
	if latest.NodeID == "" {
		return latest, nil
	}
	node, _, err := s.run.NodeInspectWithRaw(ctx, latest.NodeID)
	if cerrdefs.IsNotFound(err) {
		latest.machine, latest.down = "a machine that left the swarm", true
		return latest, nil
	}
	latest.machine, latest.down = node.Description.Hostname, node.Status.State == swarm.NodeStateDown
	return latest, err
}

func failed(task swarm.Task) bool {
	return task.Status.State == swarm.TaskStateFailed || task.Status.State == swarm.TaskStateRejected
}

func lacksImage(task swarm.Task) bool {
	return failed(task) && strings.Contains(strings.ToLower(task.Status.Err), "no such image")
}

// judge returns the job's result, or why there will be none, or neither while it is too soon to say.
func (s *submission) judge(ctx context.Context, a attempt) (*results.Run, error) {
	if measured := s.listener.result(); measured != nil {
		return measured, nil
	}
	if a.NodeID != "" || s.lastBusy.Load() == 0 {
		s.lastBusy.Store(time.Now().Unix())
	} else if a.Status.Err != "" && time.Since(time.Unix(s.lastBusy.Load(), 0)) > quietWait {
		s.notifyOnce("the jobs are waiting for a machine: " + a.Status.Err)
	}
	switch state := a.Status.State; {
	case lacksImage(a.Task):
		return nil, fmt.Errorf("the machine %s lacks the image %s, and could not pull it. Send it there, as in\n"+
			"  docker save %[2]s | ssh %[1]s docker load\nor push it to a registry and name that with --image", a.machine, s.Image)
	case a.down:
		return nil, fmt.Errorf("%w when %s went down", errLost, a.machine)
	case failed(a.Task) && a.DesiredState == swarm.TaskStateShutdown:
		// Swarm shuts a failed task down and makes the next in one step, so there will be no next.
		_, complaint := s.readWhole(ctx, a)
		return nil, fmt.Errorf("its job failed %d times, last on %s (%s)\n%s", 1+retries, a.machine, a.Status.Err, complaint)
	case state == swarm.TaskStateRunning:
		s.listenTo(ctx, a)
	case state == swarm.TaskStateComplete || state == swarm.TaskStateShutdown || state == swarm.TaskStateOrphaned:
		measured, complaint := s.readWhole(ctx, a)
		if measured == nil {
			return nil, fmt.Errorf("%w, which ended on %s with no result (%s)", errLost, a.machine, complaint)
		}
		return measured, nil
	}
	return nil, nil
}
