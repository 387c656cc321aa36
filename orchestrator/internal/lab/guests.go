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

// guests is the other NDN software on the routers' faces, by router.
type guests struct {
	known   map[int][]control.Guest
	changed map[int]bool
	wake    chan struct{}
}

// welcome makes a router's socket here and hands it over, so a container needs no shared folder.
func (l *Lab) welcome(ctx context.Context, router int) error {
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
	closed := raw.Control(func(fd uintptr) { err = l.real.Hand(ctx, control.OpListen, router, int(fd)) })
	return errors.Join(closed, err)
}

func (l *Lab) transport(router int) string { return "unix://" + l.config.SocketPath(router) }

func (l *Lab) followRegistrations(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-l.guests.wake:
			// It fails only in a broken lab, which every command reports.
			_, _ = use(l, func() ([]string, error) {
				changed := slices.Collect(maps.Keys(l.guests.changed))
				clear(l.guests.changed)
				return l.announce(ctx, changed...)
			})
		}
	}
}

// announce learns what the guests of some routers serve, and returns the nodes whose routes change.
func (l *Lab) announce(ctx context.Context, routers ...int) (rerouted []string, err error) {
	for _, router := range routers {
		// The lock is kept, so that an older list cannot overtake this one.
		replies, err := l.net.Ask(control.Command{Op: control.OpGuests, Router: router})(ctx)
		if err != nil {
			return nil, err
		}
		l.guests.known[router] = replies[0].Guests
	}
	var all []plan.Announcement
	for _, router := range slices.Sorted(maps.Keys(l.guests.known)) {
		for _, guest := range l.guests.known[router] {
			for _, prefix := range guest.Prefixes {
				all = append(all, plan.Announcement{Prefix: prefix, Router: router, Face: guest.Face})
			}
		}
	}
	return l.carryOut(ctx, l.plan.Announce(all))
}

// peerName says what is at the far end of a face.
func (l *Lab) peerName(node int, face strategy.Face, guests []control.Guest) string {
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
	for _, guest := range guests {
		if guest.Face == face && guest.Address.IsValid() {
			return "udp://" + guest.Address.String()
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
	return useReal(l, "a route to other NDN software", func() (change view.Change, err error) {
		router, err := l.findRouter(r.Node)
		if err != nil {
			return change, err
		}
		route := &control.PeerRoute{Remove: r.Remove}
		if route.Address, err = parseAddress(r.Address); err != nil {
			return change, err
		}
		if route.Prefix, err = packet.ParseName(r.Prefix); err != nil {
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
		return address, badInput("%q will not do; give an IPv4 address and perhaps a port, as in udp://10.63.63.1:6363", text)
	case host.IsLoopback() && address.Port() == control.Port:
		return address, badInput("%s is the router itself; give the port of the other forwarder", address)
	}
	return address, nil
}
