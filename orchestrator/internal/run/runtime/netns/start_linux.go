package netns

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"syscall"

	"github.com/vishvananda/netns"
	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/nodeprogram"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/fleet"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/veth"
)

type network struct {
	*fleet.Fleet
	program    string
	pids       []int
	pidOf      []int // by router
	namespaces []veth.Namespace
	held       []netns.NsHandle // keep the namespaces of packed routers alive, since no process is in them
}

// PID returns the process of a router.
func (n *network) PID(router int) int { return n.pidOf[router] }

// Namespace returns the path of a router's network namespace.
func (n *network) Namespace(router int) string { return string(n.namespaces[router]) }

func start(ctx context.Context, p *plan.Plan, options runtime.Options) (_ runtime.Network, err error) {
	n := &network{pidOf: make([]int, p.Routers())}
	n.program, err = nodeprogram.Find()
	if err != nil {
		return nil, err
	}
	size := fleet.Size{Routers: p.Routers(), Links: len(p.Graph.Links), Processes: cmp.Or(options.Pack, p.Routers())}
	if err := errors.Join(probe(), fleet.CheckLimits(size)); err != nil {
		return nil, err
	}
	n.Fleet, err = fleet.New(p.Routers(), options.Notify)
	if err != nil {
		return nil, err
	}
	if options.Pack > 0 {
		err = n.startPacked(ctx, p, options.Pack)
	} else {
		err = n.startEach(ctx, p)
	}
	if err == nil {
		err = veth.LayoutOf(p).Wire(ctx, n.namespaces)
	}
	if err != nil {
		if died := n.Err(); died != nil && ctx.Err() == nil {
			err = died // the cause of whatever failed after it
		}
		return nil, errors.Join(err, n.Close())
	}
	return n, nil
}

func (n *network) startEach(ctx context.Context, p *plan.Plan) error {
	for router := range p.Routers() {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		if err := n.spawn(p, []int{router}); err != nil {
			return err
		}
		n.namespaces = append(n.namespaces, veth.NamespaceOf(n.pidOf[router]))
	}
	return nil
}

// spawn starts the process of some routers, in a namespace that has no name, and so ends with it.
func (n *network) spawn(p *plan.Plan, routers []int, flags ...string) error {
	id := p.Nodes[routers[0]].ID
	ends, err := unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return fmt.Errorf("starting router %s: %w", id, err)
	}
	ours := os.NewFile(uintptr(ends[0]), "control")
	defer ours.Close()
	defer unix.Close(ends[1])
	const closed = ^uintptr(0)
	args := append([]string{nodeprogram.Name, "--control-fd", "3"}, flags...)
	// os/exec would hold one more descriptor for each router.
	pid, err := syscall.ForkExec(n.program, args, &syscall.ProcAttr{
		Env:   routerEnvironment(),
		Files: []uintptr{closed, closed, uintptr(unix.Stderr), uintptr(ends[1])},
		// In a group of its own, the router outlives Ctrl-C until its counters are read.
		Sys: &syscall.SysProcAttr{Cloneflags: unix.CLONE_NEWNET, Setpgid: true},
	})
	if err != nil {
		return fmt.Errorf("starting router %s from %s: %w", id, n.program, explainSpawn(err))
	}
	n.pids = append(n.pids, pid)
	for _, router := range routers {
		n.pidOf[router] = pid
	}
	conn, err := net.FileConn(ours)
	if err != nil {
		return fmt.Errorf("starting router %s: %w", id, err)
	}
	return n.Add(p, conn.(*net.UnixConn), routers...)
}

// routerEnvironment lets a router that is linked dynamically find its libraries where this program did.
func routerEnvironment() []string {
	if folders := os.Getenv("LD_LIBRARY_PATH"); folders != "" {
		return append([]string{"LD_LIBRARY_PATH=" + folders}, fleet.RouterEnvironment...)
	}
	return fleet.RouterEnvironment
}

func explainSpawn(err error) error {
	switch {
	case errors.Is(err, unix.ENOSPC):
		const format = "no more namespaces are allowed (%w); raise the sysctl user.max_net_namespaces, or use --runtime sim"
		return fmt.Errorf(format, err)
	case errors.Is(err, unix.EAGAIN):
		const format = "no more processes are allowed (%w); raise `ulimit -u` or the cgroup's pids.max, or use --runtime sim"
		return fmt.Errorf(format, err)
	}
	return err
}

// Close kills the routers, frozen ones too, and waits until they are gone.
// They are our children and not yet reaped, so their ids cannot have passed to anyone else.
func (n *network) Close() error {
	for _, pid := range n.pids {
		_ = unix.Kill(pid, unix.SIGKILL)
	}
	err := n.Fleet.Close()
	for _, pid := range n.pids {
		for waited := error(unix.EINTR); errors.Is(waited, unix.EINTR); {
			_, waited = unix.Wait4(pid, nil, 0, nil)
		}
	}
	for _, namespace := range n.held {
		_ = namespace.Close()
	}
	n.pids, n.held = nil, nil
	return err
}
