package netns

import (
	"context"
	"fmt"
	"net/netip"
	"os"

	"github.com/vishvananda/netns"
	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/veth"
)

// startPacked starts a few processes, and then makes each router's namespace.
func (n *network) startPacked(ctx context.Context, p *plan.Plan, processes int) error {
	for _, routers := range p.Partition(processes) {
		if err := n.spawn(p, routers, "--packed"); err != nil {
			return err
		}
	}
	return veth.OnSpareThread(func() error {
		for router := range p.Routers() {
			if err := context.Cause(ctx); err != nil {
				return err
			}
			if err := n.makeNamespace(ctx, router); err != nil {
				return fmt.Errorf("making the namespace of router %s: %w", p.Nodes[router].ID, explainSpawn(err))
			}
		}
		return nil
	})
}

// makeNamespace moves the calling thread to a new namespace, and gives the router's process a socket in it.
// Only that socket and our own descriptor hold the namespace, so it ends with the processes.
func (n *network) makeNamespace(ctx context.Context, router int) error {
	if err := unix.Unshare(unix.CLONE_NEWNET); err != nil {
		return err
	}
	namespace, err := netns.GetFromPath("/proc/thread-self/ns/net")
	if err != nil {
		return err
	}
	n.held = append(n.held, namespace)
	n.namespaces = append(n.namespaces, veth.Namespace(fmt.Sprintf("/proc/%d/fd/%d", os.Getpid(), int(namespace))))
	socket, err := link.Listen(netip.AddrPortFrom(netip.IPv4Unspecified(), control.Port))
	if err != nil {
		return err
	}
	defer unix.Close(socket)
	return n.SendFile(ctx, control.OpAdopt, router, socket)
}
