package dockerclient

import (
	"context"
	"slices"
	"strings"
	"time"

	cerrdefs "github.com/containerd/errdefs"
	"github.com/docker/docker/api/types/filters"
	"github.com/docker/docker/api/types/swarm"
)

// TasksOf lists Swarm's attempts at a job.
func (c *Client) TasksOf(ctx context.Context, service string) ([]swarm.Task, error) {
	return c.TaskList(ctx, swarm.TaskListOptions{Filters: filters.NewArgs(filters.Arg("service", service))})
}

// RemoveJob removes a Swarm job. In Docker 20.10 that alone would leave its task running, so the job
// is first changed to need no completions, which makes every version stop and remove the task.
func (c *Client) RemoveJob(ctx context.Context, service string) error {
	for {
		stopped, err := c.stopTasks(ctx, service)
		if stopped {
			err = c.ServiceRemove(ctx, service)
		}
		switch {
		case cerrdefs.IsNotFound(err) || stopped && err == nil:
			return nil
		case err != nil && !strings.Contains(err.Error(), "update out of sequence"): // Swarm changed it meanwhile
			return err
		}
		time.Sleep(pollInterval)
	}
}

// stopTasks takes one step towards stopping a job's tasks, and reports whether none is meant to run any more.
func (c *Client) stopTasks(ctx context.Context, service string) (stopped bool, err error) {
	found, _, err := c.ServiceInspectWithRaw(ctx, service, swarm.ServiceInspectOptions{})
	if err != nil {
		return false, err
	}
	job := found.Spec.Mode.ReplicatedJob
	if job == nil {
		return true, nil
	}
	if job.TotalCompletions == nil || *job.TotalCompletions > 0 {
		job.TotalCompletions = new(uint64(0))
		_, err := c.ServiceUpdate(ctx, service, found.Version, found.Spec, swarm.ServiceUpdateOptions{})
		return false, err
	}
	ended := []swarm.TaskState{
		swarm.TaskStateComplete, swarm.TaskStateShutdown, swarm.TaskStateFailed,
		swarm.TaskStateRejected, swarm.TaskStateOrphaned,
	}
	tasks, err := c.TasksOf(ctx, service)
	return err == nil && !slices.ContainsFunc(tasks, func(t swarm.Task) bool {
		return t.DesiredState != swarm.TaskStateRemove && !slices.Contains(ended, t.Status.State)
	}), err
}
