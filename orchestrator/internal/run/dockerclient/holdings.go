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
	pollEvery    = 100 * time.Millisecond
)

type kind string

const (
	containerKind kind = "container"
	jobKind       kind = "Swarm job"
	configKind    kind = "Swarm config"
)

// thing is something in the engine that has a run's labels.
type thing struct {
	kind   kind
	id     string
	labels map[string]string
	// active says that it would not look like this if its run were dead, or that there is no telling.
	active bool
	// leaving says that the engine is removing it already.
	leaving bool
}

// things lists what matches a label filter: a key, or key=value.
func (e *Client) things(ctx context.Context, label string) (things []thing, err error) {
	filter := filters.NewArgs(filters.Arg("label", label))
	containers, err := e.ContainerList(ctx, container.ListOptions{All: true, Filters: filter})
	for _, c := range slices.DeleteFunc(containers, IsGhost) {
		active := c.State == container.StateRunning || c.State == container.StatePaused || time.Since(time.Unix(c.Created, 0)) < startingTime
		things = append(things, thing{containerKind, c.ID, c.Labels, active, c.State == container.StateRemoving})
	}
	if err != nil || !e.About.Swarm.ControlAvailable {
		return things, err
	}
	services, err := e.ServiceList(ctx, swarm.ServiceListOptions{Filters: filter})
	if err != nil {
		return nil, err
	}
	for _, s := range services {
		things = append(things, thing{kind: jobKind, id: s.ID, labels: s.Spec.Labels, active: true})
	}
	configs, err := e.ConfigList(ctx, swarm.ConfigListOptions{Filters: filter})
	for _, c := range configs {
		things = append(things, thing{kind: configKind, id: c.ID, labels: c.Spec.Labels, active: true})
	}
	return things, err
}

// IsGhost reports whether a listed container is in fact gone. One that exits while it is being removed
// can stay in the list, without its name, until the engine restarts.
func IsGhost(c container.Summary) bool {
	return c.State == container.StateRemoving && len(c.Names) == 0
}

// Holding is what one run has in the engine.
type Holding struct {
	Run, Owner string
	// Dead says that the command which made it has certainly ended.
	Dead   bool
	counts map[kind]int
}

func (h *Holding) String() string {
	var parts []string
	for _, k := range []kind{containerKind, jobKind, configKind} {
		if n := h.counts[k]; n > 0 {
			parts = append(parts, output.Counted(n, string(k)))
		}
	}
	return fmt.Sprintf("run %s of %s (%s)", h.Run, h.Owner, strings.Join(parts, ", "))
}

// Survey lists the runs that have something in the engine.
func (e *Client) Survey(ctx context.Context) ([]*Holding, error) {
	things, err := e.things(ctx, RunLabel)
	if err != nil {
		return nil, fmt.Errorf("asking Docker for earlier runs: %w", err)
	}
	return holdings(things), nil
}

// Clean removes what dead runs hold or, if a run is named, what that one does even if it is live.
// It tells of each run that it looks at, and reports whether there was any.
func (e *Client) Clean(ctx context.Context, named string, dryRun bool, tell func(h *Holding, kept bool)) (found bool, err error) {
	all, err := e.Survey(ctx)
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
			if _, err := e.Remove(ctx, holding.Run); err != nil {
				return true, fmt.Errorf("removing %s: %w", holding, err)
			}
		}
		tell(holding, kept)
	}
	return found, nil
}

func holdings(things []thing) []*Holding {
	byRun := map[string]*Holding{}
	for _, t := range things {
		id := t.labels[RunLabel]
		if _, ours := t.labels[processLabel]; !ours || id == "" {
			continue
		}
		if byRun[id] == nil {
			byRun[id] = &Holding{Run: id, Owner: t.labels[ownerLabel], Dead: true, counts: map[kind]int{}}
		}
		byRun[id].counts[t.kind]++
		// Routers exit when their orchestrator does, so they speak for one that cannot be seen from here.
		if alive, known := isAlive(t.labels[processLabel]); alive || !known && t.active {
			byRun[id].Dead = false
		}
	}
	return slices.SortedFunc(maps.Values(byRun), func(a, b *Holding) int { return strings.Compare(a.Run, b.Run) })
}

// Remove removes all that a run has in the engine, waits until it is gone, and reports whether there was any.
func (e *Client) Remove(ctx context.Context, run string) (found bool, err error) {
	for ; ; found = true {
		things, err := e.things(ctx, RunLabel+"="+run)
		// The janitor goes last, and by itself.
		things = slices.DeleteFunc(things, func(t thing) bool { return t.labels[roleLabel] == janitorRole && t.active })
		if err != nil || len(things) == 0 {
			return found, err
		}
		var group errgroup.Group
		group.SetLimit(Parallel)
		hasJobs := slices.ContainsFunc(things, func(t thing) bool { return t.kind == jobKind })
		for _, t := range things {
			// Jobs go first: they hold on to their configs, and would replace their containers.
			if !t.leaving && (t.kind == jobKind || !hasJobs) {
				group.Go(func() error { return e.remove(ctx, t) })
			}
		}
		if err := group.Wait(); err != nil {
			return true, err
		}
		time.Sleep(pollEvery)
	}
}

func (e *Client) remove(ctx context.Context, t thing) (err error) {
	switch t.kind {
	case containerKind:
		// If the container exits meanwhile, the engine may write to the folder that it is deleting, and fail.
		const attempts = 3
		for range attempts {
			if err = e.ContainerRemove(ctx, t.id, container.RemoveOptions{Force: true}); !cerrdefs.IsInternal(err) {
				break
			}
			time.Sleep(pollEvery)
		}
	case jobKind:
		err = e.RemoveJob(ctx, t.id)
	case configKind:
		err = e.ConfigRemove(ctx, t.id)
	}
	if cerrdefs.IsNotFound(err) || cerrdefs.IsConflict(err) {
		return nil // someone else was quicker
	}
	return err
}
