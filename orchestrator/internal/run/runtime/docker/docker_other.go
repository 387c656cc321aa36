//go:build !linux

package docker

import (
	"context"
	"errors"
	"fmt"
	goruntime "runtime"

	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/dockerclient"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

func notLinux() error {
	return fmt.Errorf("on %s, containers live in Docker's Linux machine, where cachenet cannot wire them from outside; %s", goruntime.GOOS, useCompose())
}

func check(ctx context.Context) (string, error) {
	e, err := dockerclient.Connect(ctx)
	if err == nil {
		err = e.Close()
	}
	return "", errors.Join(notLinux(), err)
}

func start(context.Context, *plan.Plan, runtime.Options) (runtime.Network, error) {
	return nil, notLinux()
}
