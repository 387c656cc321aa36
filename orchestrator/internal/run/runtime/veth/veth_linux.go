// Package veth joins the network namespaces of routers, with a veth pair for each link.
// All that it makes is inside those namespaces, and is removed with them.
package veth

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strconv"
	"time"

	"github.com/vishvananda/netlink"
	"golang.org/x/sys/unix"
)

const (
	mtu = 9000
	// The kernel may take a second to start a veth whose two ends have the same index.
	// One end gets an index from here up, which the other's namespace will not reach.
	firstIndex   = 1 << 24
	loopback     = 1
	noIPv6       = 1 // IN6_ADDR_GEN_MODE_NONE
	startTimeout = 10 * time.Second
)

// Name returns the name that both ends of a link have.
func Name(link int) string { return "link" + strconv.Itoa(link) }

// Wire makes the links. The namespaces are by router.
func (l Layout) Wire(ctx context.Context, namespaces []Namespace) error {
	w := wiring{layout: l, namespaces: namespaces}
	return OnSpareThread(func() error {
		// One namespace at a time keeps the open files few, however many routers there are.
		for _, pass := range []func(*netlink.Handle, int) error{w.connect, w.awaitCarrier} {
			for router := range namespaces {
				if err := context.Cause(ctx); err != nil {
					return err
				}
				if err := w.visit(router, pass); err != nil {
					return fmt.Errorf("wiring router %s: %w", l[router].ID, explain(err))
				}
			}
		}
		return nil
	})
}

func explain(err error) error {
	if errors.Is(err, unix.EOPNOTSUPP) {
		return fmt.Errorf("%w: the kernel has no veth driver; run `sudo modprobe veth`, or use --runtime sim", err)
	}
	return err
}

type wiring struct {
	layout     Layout
	namespaces []Namespace
}

func (w *wiring) visit(router int, pass func(*netlink.Handle, int) error) error {
	if err := w.namespaces[router].enter(); err != nil {
		return err
	}
	handle, err := netlink.NewHandle(unix.NETLINK_ROUTE)
	if err != nil {
		return err
	}
	defer handle.Close()
	return pass(handle, router)
}

// connect makes the links to later routers, and sets up this router's end of all its links.
func (w *wiring) connect(h *netlink.Handle, router int) error {
	if err := h.LinkSetUp(&netlink.Device{LinkAttrs: netlink.LinkAttrs{Index: loopback}}); err != nil {
		return err
	}
	for _, port := range w.layout[router].Ends {
		device, err := w.device(h, router, port)
		if err != nil {
			return err
		}
		// The sysctl for this is read-only in a container, and opening it takes longer with every namespace.
		_ = h.LinkSetIP6AddrGenMode(device, noIPv6) // it fails on a kernel without IPv6
		if err := configure(h, device, port.Own, port.Far); err != nil {
			return err
		}
	}
	return nil
}

func (w *wiring) device(h *netlink.Handle, router int, port end) (netlink.Link, error) {
	name := Name(port.Link)
	if port.Peer < router {
		return h.LinkByName(name)
	}
	far, err := w.namespaces[port.Peer].open()
	if err != nil {
		return nil, err
	}
	defer far.Close()
	pair := &netlink.Veth{
		LinkAttrs: netlink.LinkAttrs{
			Name: name, Index: firstIndex + port.Link, MTU: mtu, HardwareAddr: hardwareAddress(port.Own),
			TxQLen: -1, NumTxQueues: 1, NumRxQueues: 1,
		},
		PeerName: name, PeerHardwareAddr: hardwareAddress(port.Far), PeerNamespace: netlink.NsFd(far),
	}
	return pair, h.LinkAdd(pair)
}

func configure(h *netlink.Handle, device netlink.Link, own, peer netip.Addr) error {
	address := &netlink.Addr{IPNet: &net.IPNet{IP: own.AsSlice(), Mask: net.CIDRMask(31, 32)}}
	if err := h.AddrAdd(device, address); err != nil {
		return err
	}
	if err := h.LinkSetUp(device); err != nil {
		return err
	}
	// All namespaces share one small table of learned neighbours, whose overflow looks like loss.
	return h.NeighAdd(&netlink.Neigh{
		LinkIndex:    device.Attrs().Index,
		State:        netlink.NUD_PERMANENT,
		IP:           peer.AsSlice(),
		HardwareAddr: hardwareAddress(peer),
	})
}

func hardwareAddress(address netip.Addr) net.HardwareAddr {
	return append(net.HardwareAddr{0x02, 0}, address.AsSlice()...)
}

// awaitCarrier waits for the ends that came up before their peers. Until the kernel has noticed
// the carrier, they drop what they are given.
func (w *wiring) awaitCarrier(h *netlink.Handle, router int) error {
	deadline := time.Now().Add(startTimeout)
	for _, port := range w.layout[router].Ends {
		for router < port.Peer {
			device, err := h.LinkByIndex(firstIndex + port.Link)
			if err != nil {
				return err
			}
			if device.Attrs().OperState == netlink.OperUp {
				break
			}
			if time.Now().After(deadline) {
				return fmt.Errorf("%s did not come up", Name(port.Link))
			}
			time.Sleep(time.Millisecond)
		}
	}
	return nil
}
