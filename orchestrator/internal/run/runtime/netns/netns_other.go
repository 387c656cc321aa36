//go:build !linux

package netns

import (
	"context"
	"fmt"
	goruntime "runtime"

	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

var errNotLinux = fmt.Errorf(`the netns runtime needs Linux network namespaces, and this is %s. Use one of:
  --runtime sim        (make emulate RUNTIME=sim) the same routers, in simulated time
  docker compose up    real routers, inside Docker's Linux machine`, goruntime.GOOS)

func check(context.Context) (string, error) { return "", errNotLinux }

func start(context.Context, *plan.Plan, runtime.Options) (runtime.Network, error) {
	return nil, errNotLinux
}

// Elevate reports that this system has no namespaces.
func Elevate() (ran bool, status int, err error) { return false, 0, errNotLinux }
