// Package sweep carries out runs: it builds their networks, replays their workloads and saves what they measured.
package sweep

import (
	"context"
	"errors"
	goruntime "runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
	"github.com/cachenet/cachenet/orchestrator/internal/score/yardstick"
)

// Observer hears how a sweep goes. Its methods may be called from several goroutines at once.
type Observer interface {
	// Advanced says that so many more requests have ended.
	Advanced(requests int64)
	Notify(message string)
}

// Executor makes runs.
type Executor struct {
	// Runtime finds a runtime by its name.
	Runtime  func(name string) runtime.Runtime
	Observer Observer
	// Save gets each run as it ends, partial ones too, and one at a time.
	Save func(*results.Run) error
	// Workers is how many simulations run at once; 0 is one for each core.
	Workers int

	saving     sync.Mutex
	yardsticks yardstick.Cache
	runaways   runaways
}

// Run makes the simulated runs side by side, and then the real ones, each with the machine to
// itself. It stops at the first that fails, unless the fault is its strategy's: that run is saved as faulty.
func (e *Executor) Run(ctx context.Context, jobs []Job) error {
	var emulated []Job
	group, groupCtx := errgroup.WithContext(ctx)
	if e.Workers == 0 {
		e.Workers = goruntime.GOMAXPROCS(0)
	}
	group.SetLimit(e.Workers)
	for _, job := range jobs {
		if e.Runtime(job.Runtime).Real {
			emulated = append(emulated, job)
		} else if groupCtx.Err() == nil {
			group.Go(func() error { return e.runInTurn(groupCtx, []Job{job}) })
		}
	}
	if err := group.Wait(); err != nil {
		return err
	}
	if err := e.runInTurn(ctx, emulated); err != nil {
		return err
	}
	return context.Cause(ctx)
}

// runInTurn keeps a network for as many jobs in a row as can use it.
func (e *Executor) runInTurn(ctx context.Context, jobs []Job) error {
	r := runner{executor: e}
	for i, job := range jobs {
		keep := i+1 < len(jobs) && sameNetwork(job, jobs[i+1])
		measured, err := r.run(ctx, job, keep)
		if measured {
			e.saving.Lock()
			err = errors.Join(err, e.Save(job.Result))
			e.saving.Unlock()
		}
		if err != nil {
			return errors.Join(err, r.close())
		}
	}
	return nil
}

func sameNetwork(a, b Job) bool {
	sameLimits := a.Limits.Pack == b.Limits.Pack && a.Limits.CPUs == b.Limits.CPUs && a.Limits.Memory == b.Limits.Memory
	return a.Runtime == b.Runtime && a.Graph == b.Graph && sameLimits
}
