package cli

import (
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/docker"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/netns"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/sim"
)

var runtimes = []runtime.Runtime{netns.Runtime, docker.Runtime, sim.Runtime}

// findRuntime takes one of capability.Names.
func findRuntime(name string) runtime.Runtime {
	return runtimes[slices.IndexFunc(runtimes, func(r runtime.Runtime) bool { return r.Name == name })]
}

// gainRights makes sure that this process may use a runtime. Where that takes running the whole
// command again, it does so, and returns that command's end as an error.
func gainRights(r runtime.Runtime) error {
	if r.Elevate == nil {
		return nil
	}
	ran, status, err := r.Elevate()
	if ran {
		return &exitError{status, err}
	}
	return err
}
