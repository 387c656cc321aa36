package dockerclient

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	cerrdefs "github.com/containerd/errdefs"
	"github.com/docker/docker/api/types/container"
	"github.com/docker/docker/api/types/filters"
	"github.com/docker/docker/api/types/swarm"
	"golang.org/x/sync/errgroup"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

const (
	// Parallel is how many containers to start or remove at once.
	Parallel = 8
	// A live run starts a container well within this time of making it.
	startingTime = 3 * time.Minute
	pollInterval = 100 * time.Millisecond
)

type kind string

const (
	containerKind kind = "container"
	jobKind       kind = "Swarm job"
	configKind    kind = "Swarm config"
)

// resource is a container, Swarm job or config that has a run's labels.
type resource struct {
	kind   kind
	id     string
	labels map[string]string
	// active says that its run may be alive: it is a running or new container, or any Swarm resource.
	active bool
	// removing says that the engine is removing it already.
	removing bool
}

// listResources lists the resources that match a label filter: a key, or key=value.
func (c *Client) listResources(ctx context.Context, label string) (resources []resource, err error) {
	filter := filters.NewArgs(filters.Arg("label", label))
	containers, err := c.ContainerList(ctx, container.ListOptions{All: true, Filters: filter})
	for _, found := range slices.DeleteFunc(containers, IsGhost) {
		started := found.State == container.StateRunning || found.State == container.StatePaused
		resources = append(resources, resource{
			kind:     containerKind,
			id:       found.ID,
			labels:   found.Labels,
			active:   started || time.Since(time.Unix(found.Created, 0)) < startingTime,
			removing: found.State == container.StateRemoving,
		})
	}
	if err != nil || !c.Engine.Swarm.ControlAvailable {
		return resources, err
	}
	services, err := c.ServiceList(ctx, swarm.ServiceListOptions{Filters: filter})
	if err != nil {
		return nil, err
	}
	for _, s := range services {
		resources = append(resources, resource{kind: jobKind, id: s.ID, labels: s.Spec.Labels, active: true})
	}
	configs, err := c.ConfigList(ctx, swarm.ConfigListOptions{Filters: filter})
	for _, config := range configs {
		labels := config.Spec.Labels
		resources = append(resources, resource{kind: configKind, id: config.ID, labels: labels, active: true})
	}
	return resources, err
}

// IsGhost reports whether a listed container is in fact gone. One that exits while it is being removed
// can stay in the list, without its name, until the engine restarts.
func IsGhost(c container.Summary) bool {
	return c.State == container.StateRemoving && len(c.Names) == 0
}

// RunResources sums up the resources that one run has in the engine.
type RunResources struct {
	Run, Owner string
	// Dead says that the command which made it has certainly ended.
	Dead   bool
	counts map[kind]int
}

func (h *RunResources) String() string {
	var parts []string
	for _, k := range []kind{containerKind, jobKind, configKind} {
		if n := h.counts[k]; n > 0 {
			parts = append(parts, output.Counted(n, string(k)))
		}
	}
	return fmt.Sprintf("run %s of %s (%s)", h.Run, h.Owner, strings.Join(parts, ", "))
}

// ListRuns lists the runs that have resources in the engine.
func (c *Client) ListRuns(ctx context.Context) ([]*RunResources, error) {
	resources, err := c.listResources(ctx, RunLabel)
	if err != nil {
		return nil, fmt.Errorf("asking Docker for earlier runs: %w", err)
	}
	return holdings(resources), nil
}

// Clean removes the resources of dead runs or, if a run is named, of that one even if it is alive.
// It calls report for each run that it considers, and returns whether there was any.
func (c *Client) Clean(
	ctx context.Context, named string, dryRun bool, report func(h *RunResources, kept bool),
) (found bool, err error) {
	all, err := c.ListRuns(ctx)
	if err != nil {
		return false, err
	}
	for _, holding := range all {
		if named != "" && holding.Run != named {
			continue
		}
		found = true
		kept := !holding.Dead && named == ""
		if !kept && !dryRun {
			if _, err := c.Remove(ctx, holding.Run); err != nil {
				return true, fmt.Errorf("removing %s: %w", holding, err)
			}
		}
		report(holding, kept)
	}
	return found, nil
}

func holdings(resources []resource) []*RunResources {
	byRun := map[string]*RunResources{}
	for _, r := range resources {
		id := r.labels[RunLabel]
		if _, ours := r.labels[processLabel]; !ours || id == "" {
			continue
		}
		if byRun[id] == nil {
			byRun[id] = &RunResources{Run: id, Owner: r.labels[ownerLabel], Dead: true, counts: map[kind]int{}}
		}
		byRun[id].counts[r.kind]++
		// Routers exit with their orchestrator. So if its process cannot be seen from here, they show whether it lives.
		if alive, known := isAlive(r.labels[processLabel]); alive || !known && r.active {
			byRun[id].Dead = false
		}
	}
	return slices.SortedFunc(maps.Values(byRun), func(a, b *RunResources) int { return strings.Compare(a.Run, b.Run) })
}

// Remove removes all that a run has in the engine, waits until it is gone, and reports whether there was any.
func (c *Client) Remove(ctx context.Context, run string) (found bool, err error) {
	for ; ; found = true {
		resources, err := c.listResources(ctx, RunLabel+"="+run)
		// A running janitor is left alone: it is removed last, or exits by itself.
		isJanitor := func(r resource) bool { return r.labels[roleLabel] == janitorRole && r.active }
		resources = slices.DeleteFunc(resources, isJanitor)
		if err != nil || len(resources) == 0 {
			return found, err
		}
		var group errgroup.Group
		group.SetLimit(Parallel)
		hasJobs := slices.ContainsFunc(resources, func(r resource) bool { return r.kind == jobKind })
		for _, r := range resources {
			// Jobs go first: they hold on to their configs, and would replace their containers.
			if !r.removing && (r.kind == jobKind || !hasJobs) {
				group.Go(func() error { return c.remove(ctx, r) })
			}
		}
		if err := group.Wait(); err != nil {
			return true, err
		}
		time.Sleep(pollInterval)
	}
}

func (c *Client) remove(ctx context.Context, r resource) (err error) {
	switch r.kind {
	case containerKind:
		// If the container exits meanwhile, the engine may write to the folder that it is deleting, and fail.
		const attempts = 3
		for range attempts {
			err = c.ContainerRemove(ctx, r.id, container.RemoveOptions{Force: true})
			if !cerrdefs.IsInternal(err) {
				break
			}
			time.Sleep(pollInterval)
		}
	case jobKind:
		err = c.RemoveJob(ctx, r.id)
	case configKind:
		err = c.ConfigRemove(ctx, r.id)
	}
	if cerrdefs.IsNotFound(err) || cerrdefs.IsConflict(err) {
		return nil // someone else was quicker
	}
	return err
}
