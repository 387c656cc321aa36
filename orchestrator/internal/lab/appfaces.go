package lab

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/netip"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// appFaces tracks the routers' application faces: those that lead to other NDN software.
type appFaces struct {
	byRouter map[int][]control.AppFace
	changed  map[int]bool  // routers whose registered prefixes must be fetched again
	wake     chan struct{} // signals an addition to changed
}

// listenForApps opens a router's Unix socket in this process and passes it on, so a container needs no shared folder.
func (l *Lab) listenForApps(ctx context.Context, router int) error {
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: l.config.SocketPath(router)})
	if err != nil {
		return err
	}
	defer listener.Close()
	listener.SetUnlinkOnClose(false)
	raw, err := listener.SyscallConn()
	if err != nil {
		return err
	}
	controlErr := raw.Control(func(fd uintptr) { err = l.real.SendFile(ctx, control.OpListen, router, int(fd)) })
	return errors.Join(controlErr, err)
}

func (l *Lab) transport(router int) string { return "unix://" + l.config.SocketPath(router) }

// watchRegistrations updates the routes whenever an application registers or unregisters a prefix.
func (l *Lab) watchRegistrations(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-l.appFaces.wake:
			// It fails only in a broken lab, which every command reports.
			_, _ = runShared(l, func() ([]string, error) {
				changed := slices.Collect(maps.Keys(l.appFaces.changed))
				clear(l.appFaces.changed)
				return l.announce(ctx, changed...)
			})
		}
	}
}

// announce fetches the prefixes registered at some routers, routes them, and returns the nodes whose routes change.
func (l *Lab) announce(ctx context.Context, routers ...int) (rerouted []string, err error) {
	for _, router := range routers {
		// The lock stays held, so that an older list cannot overwrite this one.
		replies, err := l.net.Ask(control.Command{Op: control.OpAppFaces, Router: router})(ctx)
		if err != nil {
			return nil, err
		}
		l.appFaces.byRouter[router] = replies[0].AppFaces
	}
	var all []plan.Announcement
	for _, router := range slices.Sorted(maps.Keys(l.appFaces.byRouter)) {
		for _, appFace := range l.appFaces.byRouter[router] {
			for _, prefix := range appFace.Prefixes {
				all = append(all, plan.Announcement{Prefix: prefix, Router: router, Face: appFace.Face})
			}
		}
	}
	return l.applyCommands(ctx, l.plan.Announce(all))
}

// peerName names what is at the far end of a face.
func (l *Lab) peerName(node int, face strategy.Face, appFaces []control.AppFace) string {
	switch ports := l.plan.Nodes[node].Ports; {
	case face == strategy.NoFace:
		return ""
	case face == strategy.Origin:
		return view.Here
	case face == strategy.Consumer && l.plan.Nodes[node].Access:
		return plan.HostID(l.plan.Graph, node)
	case face == strategy.Consumer:
		return "the consumer"
	case int(face) < len(ports):
		return l.plan.Nodes[ports[face].Peer].ID
	}
	for _, appFace := range appFaces {
		if appFace.Face == face && appFace.Address.IsValid() {
			return "udp://" + appFace.Address.String()
		}
	}
	return "an application"
}

// PeerRoute sends a prefix to another forwarder.
type PeerRoute struct {
	Node, Prefix, Address string
	Remove                bool
}

// Route adds or removes a route from a router to another forwarder, and announces it.
func (l *Lab) Route(ctx context.Context, r PeerRoute) (view.Change, error) {
	return runIfReal(l, "a route to other NDN software", func() (change view.Change, err error) {
		router, err := l.findRouter(r.Node)
		if err != nil {
			return change, err
		}
		route := &control.PeerRoute{Remove: r.Remove}
		route.Address, err = parseAddress(r.Address)
		if err != nil {
			return change, err
		}
		route.Prefix, err = packet.ParseName(r.Prefix)
		if err != nil {
			return change, &InputError{err}
		}
		if _, err = l.net.Ask(control.Command{Op: control.OpPeer, Router: router, Peer: route})(ctx); err != nil {
			return change, &InputError{err}
		}
		change.Rerouted, err = l.announce(ctx, router)
		return change, err
	})
}

func parseAddress(text string) (netip.AddrPort, error) {
	bare := strings.TrimPrefix(strings.TrimPrefix(text, "udp4://"), "udp://")
	if !strings.Contains(bare, ":") {
		bare = fmt.Sprintf("%s:%d", bare, control.Port)
	}
	address, err := netip.ParseAddrPort(bare)
	switch host := address.Addr(); {
	case err != nil || !host.Is4() || host.IsUnspecified() || host.IsMulticast() || address.Port() == 0:
		const format = "%q will not do; give an IPv4 address and perhaps a port, as in udp://10.63.63.1:6363"
		return address, badInput(format, text)
	case host.IsLoopback() && address.Port() == control.Port:
		return address, badInput("%s is the router itself; give the port of the other forwarder", address)
	}
	return address, nil
}
