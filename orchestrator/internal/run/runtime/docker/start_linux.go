package docker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"regexp"
	"sync"

	cerrdefs "github.com/containerd/errdefs"
	"github.com/docker/docker/api/types/container"
	"golang.org/x/sync/errgroup"

	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/dockerclient"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/fleet"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/veth"
)

const routerLabel = "cachenet.router"

type network struct {
	*fleet.Fleet
	pids    []int
	run     *dockerclient.Run
	image   string
	options runtime.Options
	cleanUp func() error
}

// PID returns the process of a router.
func (n *network) PID(router int) int { return n.pids[router] }

// Namespace returns the path of a router's network namespace.
func (n *network) Namespace(router int) string { return string(veth.NamespaceOf(n.pids[router])) }

func start(ctx context.Context, p *plan.Plan, options runtime.Options) (runtime.Network, error) {
	if options.Notify == nil {
		options.Notify = func(string) {}
	}
	client, err := connect(ctx)
	if err != nil {
		return nil, err
	}
	n := &network{pids: make([]int, p.Routers()), options: options, cleanUp: client.Close}
	n.Fleet, err = fleet.New(p.Routers(), options.Notify)
	if err != nil {
		return nil, errors.Join(err, client.Close())
	}
	if err = n.prepare(ctx, client, p); err == nil {
		err = n.build(ctx, p)
	}
	if err != nil {
		// A router that died is the cause of whatever failed after it.
		return nil, errors.Join(cmp.Or(context.Cause(ctx), n.Err(), err), n.Close())
	}
	return n, nil
}

func (n *network) prepare(ctx context.Context, client *dockerclient.Client, p *plan.Plan) error {
	size := fleet.Size{Routers: p.Routers(), Links: len(p.Graph.Links), Processes: p.Routers()}
	if err := errors.Join(checkLimits(client, n.options), fleet.CheckLimits(size)); err != nil {
		return err
	}
	img, err := dockerclient.RouterImage()
	if err != nil {
		return err
	}
	if err := client.EnsureImage(ctx, img, n.options.Notify); err != nil {
		return err
	}
	n.run, err = client.Begin(ctx, n.options.Notify)
	if err != nil {
		return err
	}
	n.image = img.Name
	n.cleanUp = sync.OnceValue(func() error { return errors.Join(n.run.End(), client.Close()) })
	return nil
}

// checkLimits rejects the resource limits that the engine would ignore with only a warning.
func checkLimits(client *dockerclient.Client, options runtime.Options) error {
	switch {
	case options.Memory > 0 && !client.Engine.MemoryLimit:
		return errors.New("this Docker engine cannot limit memory; leave out --router-memory")
	case options.CPUs > 0 && !client.Engine.CPUCfsQuota:
		return errors.New("this Docker engine cannot limit processor time; leave out --router-cpus")
	}
	return nil
}

func (n *network) build(ctx context.Context, p *plan.Plan) error {
	var w wirer = direct{}
	if !canWire() {
		h, err := startHelper(ctx, n.run, n.options.Notify)
		if err != nil {
			return err
		}
		defer h.conn.Close()
		w = h
	}
	conns := make([]*net.UnixConn, p.Routers())
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(dockerclient.Parallel)
	for router := range conns {
		group.Go(func() (err error) {
			if groupCtx.Err() != nil {
				return context.Cause(groupCtx)
			}
			conns[router], err = n.launch(ctx, w, router, p.Nodes[router].ID)
			if err != nil {
				return fmt.Errorf("starting the container of router %s: %w", p.Nodes[router].ID, err)
			}
			return nil
		})
	}
	err := group.Wait()
	for router, conn := range conns {
		if err == nil {
			err = n.Add(p, conn, router)
		} else if conn != nil {
			_ = conn.Close()
		}
	}
	if err != nil {
		return err
	}
	return w.wire(ctx, veth.LayoutOf(p), n.pids)
}

// plainID matches the ids that can stand in a container's name.
var plainID = regexp.MustCompile(`^[A-Za-z0-9_-]{1,64}$`)

// launch starts a router's container and connects to it.
func (n *network) launch(ctx context.Context, w wirer, router int, id string) (*net.UnixConn, error) {
	name := "router-" + id
	if !plainID.MatchString(id) {
		name = fmt.Sprintf("router.%d", router)
	}
	// An abstract socket exists in the router's namespace alone, so no folder has to be shared.
	address := "@" + n.run.Name("control")
	created, err := n.run.Create(ctx, name, &container.Config{
		Image: n.image, Cmd: []string{"--listen", address, "--patience", "2m"}, Env: fleet.RouterEnvironment,
		Labels: map[string]string{routerLabel: id},
		// The mode "none" alone would still have Docker set up a sandbox, which takes longer than all the rest.
		NetworkDisabled: true,
	}, &container.HostConfig{
		NetworkMode: "none",
		Resources: container.Resources{
			NanoCPUs:   int64(min(n.options.CPUs, float64(n.run.Engine.NCPU)) * 1e9),
			Memory:     n.options.Memory,
			MemorySwap: n.options.Memory,
		},
	})
	if err == nil {
		n.pids[router], err = startContainer(ctx, n.run, created)
	}
	if err != nil {
		return nil, err
	}
	return w.dial(n.pids[router], address)
}

var errExited = errors.New("it exited as it started")

func startContainer(ctx context.Context, run *dockerclient.Run, id string) (pid int, err error) {
	ctx, cancel := dockerclient.Uninterruptible(ctx)
	defer cancel()
	if err := run.ContainerStart(ctx, id, container.StartOptions{}); err != nil {
		return 0, err
	}
	found, err := run.ContainerInspect(ctx, id)
	switch {
	case cerrdefs.IsNotFound(err) || err == nil && found.State.Pid == 0:
		return 0, errExited
	case err != nil:
		return 0, err
	}
	return found.State.Pid, nil
}

// Close removes the containers, frozen ones too, and waits until they are gone.
func (n *network) Close() error {
	if n.Err() != nil && n.options.Memory > 0 {
		n.options.Notify("the kernel kills a router that needs more than --router-memory; raise that, or lower --cache or --payload")
	}
	return errors.Join(n.Fleet.Close(), n.cleanUp())
}
