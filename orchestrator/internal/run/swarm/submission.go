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
	pollInterval = 300 * time.Millisecond
	// maxSubmissions limits how often one run is submitted, in case it is what brings machines down.
	maxSubmissions = 5
	// The user is told why the jobs wait once none has had a machine for this long.
	waitNoticeDelay = 10 * time.Second
	// A manager may fail to answer for this long, as it does while a new leader is elected.
	managerTimeout = time.Minute
)

// errLost says that a job's machine, or its result, is out of reach. Swarm retries a job that fails,
// but waits a day for one whose machine has gone, so such a job is submitted again.
var errLost = errors.New("lost its job")

// submission takes one run through Swarm, submitting it again if its job is lost.
type submission struct {
	*Executor
	job      sweep.Job
	ended    int64 // requests that were reported to the observer
	follower *logFollower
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
			return errors.Join(s.saveResult(s.job, measured), s.removeJob(ctx, service, config))
		case !errors.Is(err, errLost) || attempt == maxSubmissions:
			return err // the end of the sweep removes the job
		}
		s.Observer.Notify(fmt.Sprintf("%s %v; submitting it again", s.job.Label(), err))
		if err := s.removeJob(ctx, service, config); err != nil {
			return err
		}
	}
}

func (s *submission) removeJob(ctx context.Context, service, config string) error {
	ctx, cancel := dockerclient.Uninterruptible(ctx)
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

func (s *submission) onLine(line logLine) {
	s.advanceTo(line.Ended)
	if line.Note != "" {
		s.notifyOnce(line.Note)
	}
}

// await watches a job until it has given its result, or never will.
func (s *submission) await(ctx context.Context, service string) (*results.Run, error) {
	defer s.stopFollowing()
	for answered := time.Now(); ; {
		latest, err := s.latestAttempt(ctx, service)
		switch {
		case err == nil:
			answered = time.Now()
			if measured, err := s.outcome(ctx, latest); measured != nil || err != nil {
				return measured, err
			}
		case cerrdefs.IsNotFound(err):
			return nil, errors.New("someone removed its job from the swarm")
		case time.Since(answered) > managerTimeout:
			return nil, fmt.Errorf("the swarm's manager has stopped answering: %w", err)
		}
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-time.After(pollInterval):
		}
	}
}

// attempt is Swarm's latest try at a job.
type attempt struct {
	swarm.Task
	machine string
	down    bool // the machine is down
}

func (s *submission) latestAttempt(ctx context.Context, service string) (latest attempt, err error) {
	ctx, cancel := context.WithTimeout(ctx, managerTimeout)
	defer cancel()
	tasks, err := s.run.TasksOf(ctx, service)
	if err != nil || len(tasks) == 0 {
		return latest, err
	}
	slices.SortFunc(tasks, func(a, b swarm.Task) int { return a.CreatedAt.Compare(b.CreatedAt) })
	for _, task := range tasks {
		// Retrying would hide the machine that lacks the image, and send every other run there first.
		latest.Task = task
		if lacksImage(task) {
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

// outcome returns the job's result, or why there will be none, or neither while it is too soon to say.
func (s *submission) outcome(ctx context.Context, a attempt) (*results.Run, error) {
	if measured := s.follower.result(); measured != nil {
		return measured, nil
	}
	if a.NodeID != "" || s.lastBusy.Load() == 0 {
		s.lastBusy.Store(time.Now().Unix())
	} else if a.Status.Err != "" && time.Since(time.Unix(s.lastBusy.Load(), 0)) > waitNoticeDelay {
		s.notifyOnce("the jobs are waiting for a machine: " + a.Status.Err)
	}
	switch state := a.Status.State; {
	case lacksImage(a.Task):
		const format = "the machine %s lacks the image %s, and could not pull it. Send it there, as in\n" +
			"  docker save %[2]s | ssh %[1]s docker load\nor push it to a registry and name that with --image"
		return nil, fmt.Errorf(format, a.machine, s.Image)
	case a.down:
		return nil, fmt.Errorf("%w when %s went down", errLost, a.machine)
	case failed(a.Task) && a.DesiredState == swarm.TaskStateShutdown:
		// Swarm shuts a failed task down and makes the next in one step, so there will be no next.
		_, errorText := s.readWhole(ctx, a)
		const format = "its job failed %d times, last on %s (%s)\n%s"
		return nil, fmt.Errorf(format, 1+retries, a.machine, a.Status.Err, errorText)
	case state == swarm.TaskStateRunning:
		s.followLog(ctx, a)
	case state == swarm.TaskStateComplete || state == swarm.TaskStateShutdown || state == swarm.TaskStateOrphaned:
		measured, errorText := s.readWhole(ctx, a)
		if measured == nil {
			return nil, fmt.Errorf("%w, which ended on %s with no result (%s)", errLost, a.machine, errorText)
		}
		return measured, nil
	}
	return nil, nil
}
