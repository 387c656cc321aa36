package daemon

import (
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

const patience = time.Minute

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// rig is a router on loopback with two neighbours. It is the origin of /here, and the way to /far
// is the second neighbour, which never answers.
type rig struct {
	*testing.T
	address   netip.AddrPort
	control   *net.UnixConn
	neighbour *net.UDPConn
	socket    string
}

func (r *rig) udp() *net.UDPConn {
	conn := must(net.ListenUDP("udp4", net.UDPAddrFromAddrPort(netip.AddrPortFrom(r.address.Addr(), 0))))
	r.Cleanup(func() { _ = conn.Close() })
	return conn
}

func addressOf(conn *net.UDPConn) netip.AddrPort { return conn.LocalAddr().(*net.UDPAddr).AddrPort() }

func newRig(t *testing.T) *rig {
	// On a loopback address of its own, nobody takes the port between our finding it and the router's use.
	loopback := netip.AddrFrom4([4]byte{127, 63, byte(rand.N(256)), byte(1 + rand.N(254))})
	r := &rig{T: t, address: netip.AddrPortFrom(loopback, 0)}
	r.neighbour = r.udp()
	silent, free := r.udp(), r.udp()
	r.address = addressOf(free)
	_ = free.Close()
	ends := must(unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, 0))
	ours := os.NewFile(uintptr(ends[0]), "control")
	defer ours.Close()
	r.control = must(net.FileConn(ours)).(*net.UnixConn)
	ended := make(chan error)
	go func() { ended <- Run(ends[1], r.address) }()
	t.Cleanup(func() {
		_ = r.control.Close()
		if err := <-ended; err != nil {
			t.Error("the router ended with", err)
		}
	})
	events := must(os.OpenFile(os.DevNull, os.O_WRONLY, 0))
	defer events.Close()
	r.pass([]byte{0}, events)
	config := control.Router{
		Links: []control.Link{{Peer: 1, Address: addressOf(r.neighbour)}, {Peer: 2, Address: addressOf(silent)}},
		Forwarder: forwarder.Config{
			Plan:      strategy.Plan{ID: "r", Routers: 3, Capacity: 10, Neighbours: make([]strategy.Neighbour, 2)},
			Strategy:  "lce",
			Payload:   8000,
			KeepNames: true,
			Routes: []forwarder.Route{
				{Prefix: nameOf("here"), Route: strategy.Route{Face: strategy.Origin}},
				{Prefix: nameOf("far"), Route: strategy.Route{Face: 1, Hops: 1}},
			},
		},
	}

	setup := &control.Setup{Protocol: control.Protocol, Paced: true, Speed: 1, Routers: []control.Router{config}}
	r.do(control.Command{Op: control.OpConfigure, Setup: setup}, nil)
	return r
}

func (r *rig) pass(frame []byte, file *os.File) {
	var rights []byte
	if file != nil {
		rights = unix.UnixRights(int(file.Fd()))
	}
	if _, _, err := r.control.WriteMsgUnix(frame, rights, nil); err != nil {
		r.Fatal(err)
	}
}

func (r *rig) do(command control.Command, file *os.File) control.Reply {
	r.Helper()
	r.pass(must(control.AppendJSON(nil, &command)), file)
	_ = r.control.SetReadDeadline(time.Now().Add(patience))
	var unread, body []byte
	var kind control.FrameKind
	for more := make([]byte, 4096); body == nil; kind, body, _, _ = control.NextFrame(unread) {
		unread = append(unread, more[:must(r.control.Read(more))]...)
	}
	reply, err := control.DecodeReply(kind, body)
	if err != nil || reply.Error != "" {
		r.Fatal(command.Op, err, reply.Error)
	}
	return reply
}

func (r *rig) listenForApps() {
	r.socket = filepath.Join(must(os.MkdirTemp("", "face")), "s")
	r.Cleanup(func() { _ = os.RemoveAll(filepath.Dir(r.socket)) })
	listener := must(net.ListenUnix("unix", &net.UnixAddr{Name: r.socket}))
	listener.SetUnlinkOnClose(false)
	defer listener.Close()
	file := must(listener.File())
	defer file.Close()
	r.do(control.Command{Op: control.OpListen}, file)
}

func (r *rig) sample() control.Sample {
	return r.do(control.Command{Op: control.OpSample}, nil).Samples[0]
}

func (r *rig) appFaces() []control.AppFace {
	return r.do(control.Command{Op: control.OpAppFaces}, nil).AppFaces
}

func (r *rig) await(what string, happened func() bool) {
	r.Helper()
	for deadline := time.Now().Add(patience); !happened(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			r.Fatalf("gave up waiting until %s: %+v", what, r.sample())
		}
	}
}

func (r *rig) send(from *net.UDPConn, datagram []byte) {
	must(from.WriteToUDPAddrPort(datagram, r.address))
}

func interest(uri string) []byte {
	p := packet.Packet{Kind: packet.Interest}
	name := must(packet.ParseName(uri))
	p.SetInterest(name, name.Key(), rand.Uint32(), time.Hour)
	return p.AppendPlainFrame(nil)
}

// fetch returns once the router has answered, and so has dealt with all that from sent before.
func (r *rig) fetch(from *net.UDPConn) {
	r.Helper()
	name := fmt.Sprint("/here/", rand.Uint64())
	buffer := make([]byte, packet.MaxFrame)
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); {
		r.send(from, interest(name))
		_ = from.SetReadDeadline(time.Now().Add(time.Second))
		for n, err := from.Read(buffer); err == nil; n, err = from.Read(buffer) {
			var p packet.Packet
			for rest := buffer[:n]; len(rest) > 0 && err == nil; {
				rest, err = new(packet.Decoder).Decode(&p, rest)
				if err == nil && p.Kind == packet.Data && p.Name().String() == name {
					return
				}
			}
		}
	}
	r.Fatal("the router no longer answers")
}
