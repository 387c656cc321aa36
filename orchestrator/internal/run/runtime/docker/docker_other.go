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
	const format = "on %s, containers live in Docker's Linux machine, where cachenet cannot wire them from outside; %s"
	return fmt.Errorf(format, goruntime.GOOS, composeHint())
}

func check(ctx context.Context) (string, error) {
	client, err := dockerclient.Connect(ctx)
	if err == nil {
		err = client.Close()
	}
	return "", errors.Join(notLinux(), err)
}

func start(context.Context, *plan.Plan, runtime.Options) (runtime.Network, error) {
	return nil, notLinux()
}
