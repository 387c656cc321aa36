package daemon

import (
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"runtime"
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
	r := &rig{T: t, address: netip.AddrPortFrom(netip.AddrFrom4([4]byte{127, 63, byte(rand.N(256)), byte(1 + rand.N(254))}), 0)}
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
	r.do(control.Command{Op: control.OpConfigure, Setup: &control.Setup{Protocol: control.Protocol, Paced: true, Speed: 1, Routers: []control.Router{{
		Links: []control.Link{{Peer: 1, Address: addressOf(r.neighbour)}, {Peer: 2, Address: addressOf(silent)}},
		Forwarder: forwarder.Config{
			Plan: strategy.Plan{ID: "r", Routers: 3, Capacity: 10, Neighbours: make([]strategy.Neighbour, 2)}, Strategy: "lce", Payload: 8000, KeepNames: true,
			Routes: []forwarder.Route{
				{Prefix: nameOf("here"), Route: strategy.Route{Face: strategy.Origin}}, {Prefix: nameOf("far"), Route: strategy.Route{Face: 1, Hops: 1}},
			},
		},
	}}}}, nil)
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

func (r *rig) welcome() {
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

func (r *rig) guests() []control.Guest {
	return r.do(control.Command{Op: control.OpGuests}, nil).Guests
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
				if rest, err = new(packet.Decoder).Decode(&p, rest); err == nil && p.Kind == packet.Data && p.Name().String() == name {
					return
				}
			}
		}
	}
	r.Fatal("the router no longer answers")
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestWhatTheKernelRefusesIsReported(t *testing.T) {
	r := newRig(t)
	r.do(control.Command{Op: control.OpConfigure, Setup: &control.Setup{Protocol: control.Protocol, Routers: []control.Router{{
		Links: []control.Link{{Peer: 1, Address: addressOf(r.neighbour)}, {Peer: 2, Address: netip.AddrPortFrom(r.address.Addr(), 0)}},
		Forwarder: forwarder.Config{
			Plan: strategy.Plan{Neighbours: make([]strategy.Neighbour, 2)}, Strategy: "none", Routes: []forwarder.Route{{Route: strategy.Route{Face: 1}}},
		},
	}}}}, nil)
	r.send(r.neighbour, interest("/to/port/0"))
	r.await("it is sent on", func() bool { return r.sample().Links[1].Packets == 1 })
	if got := r.do(control.Command{Op: control.OpSample, Drops: true}, nil).Samples[0]; got.KernelDrops != 1 {
		t.Errorf("%+v", got)
	}
}

func TestMalformedPacketsAreCountedAndDropped(t *testing.T) {
	r, good := newRig(t), interest("/far/1")
	bad := [][]byte{
		good[:len(good)-1],
		{0},
		{5, 0},                                   // an Interest without a name
		{5, 2, 7, 0},                             // or with an empty one
		{5, 8, 7, 3, 8, 1, 'a', 10, 1, 0},        // a nonce of one byte
		{5, 7, 7, 3, 8, 1, 'a', 31, 0},           // an unknown critical element
		{6, 5, 7, 3, 8, 1, 'a'},                  // Data without a signature
		{100, 4, 253, 3, 133, 0},                 // a header field that may not be skipped
		{100, 9, 82, 1, 2, 83, 1, 2, 80, 1, 0},   // fragment 2 of 2
		{5, 255, 255, 255, 255, 255, 0, 0, 0, 0}, // a length beyond any packet
	}
	for _, datagram := range bad {
		r.send(r.neighbour, datagram)
	}
	r.send(r.udp(), good) // outside a lab, only neighbours are heard
	r.fetch(r.neighbour)
	r.await("the stranger is counted", func() bool { return r.sample().Counters.Unsolicited == 1 })
	got := r.sample()
	if c := got.Counters; c.Malformed != uint64(len(bad)) || c.Interests != c.OriginHits || got.Levels.Pending != 0 || got.Links[1].Packets != 0 {
		t.Errorf("after %d malformed packets: %+v", len(bad), got)
	}
}

func TestGarbageLeavesARouterAliveAndSmall(t *testing.T) {
	r, random := newRig(t), rand.New(rand.NewPCG(1, 2))
	r.welcome()
	senders, before := []*net.UDPConn{r.neighbour, r.udp()}, liveHeap()
	for i := range 15_000 {
		var datagram []byte
		switch i % 3 {
		case 0:
			datagram = make([]byte, 1+random.IntN(1000))
			for at := range datagram {
				datagram[at] = byte(random.Uint32())
			}
		case 1: // a packet with a few bytes changed, its header among them
			p := packet.Packet{Kind: packet.Interest, Header: packet.Header{Flags: packet.Flags(random.Uint32()), Leg: byte(random.Uint32())}}
			if p.SetInterest(nameOf("far", "x"), 0, 1, time.Second); i%2 == 0 {
				p.SetData(nameOf("far", "x"), 0, []byte("x"))
			}
			datagram = p.AppendFrame(nil)
			for range random.IntN(3) {
				datagram[random.IntN(len(datagram))] = byte(random.Uint32())
			}
		case 2: // the first of two fragments, whose second never comes
			fields := packet.AppendUint(packet.AppendUint(packet.AppendUint(nil, 81, uint64(2*i)), 82, 0), 83, 2)
			datagram = packet.AppendElement(nil, 100, packet.AppendElement(fields, 80, make([]byte, 4000)))
		}
		if r.send(senders[i%2], datagram); i%25 == 0 {
			r.fetch(senders[i%2])
		}
	}
	r.fetch(r.neighbour)
	if grown, got := liveHeap()-before, r.sample(); grown > 4<<20 || got.Counters.Malformed < 4000 || got.Levels.Stored > 10 {
		t.Errorf("the heap grew by %d bytes, and: %+v", grown, got)
	}
}

func TestAnInterestFloodFillsThePITAndNoMore(t *testing.T) {
	const flood, mostPending = 150_000, 1 << 16
	r, before := newRig(t), liveHeap()
	for sent := 0; sent < flood; r.fetch(r.neighbour) {
		for range 5 {
			var datagram []byte
			for range 100 {
				datagram = append(datagram, interest(fmt.Sprint("/far/", sent))...)
				sent++
			}
			r.send(r.neighbour, datagram)
		}
	}
	grown, got := liveHeap()-before, r.sample()
	if got.Levels.Pending != mostPending || got.Counters.Overflows != flood-mostPending || grown > 24<<20 {
		t.Errorf("the heap grew by %d bytes, and: %+v", grown, got)
	}
}

func TestGuestsAreBounded(t *testing.T) {
	r := newRig(t)
	r.welcome()
	routed := r.udp()
	r.do(control.Command{Op: control.OpPeer, Peer: &control.PeerRoute{Address: addressOf(routed), Prefix: nameOf("theirs")}}, nil)
	for range 2 * mostGuests {
		r.fetch(r.udp())
	}
	if guests := r.guests(); len(guests) != mostGuests || guests[0].Address != addressOf(routed) {
		t.Errorf("%d guests, of which the first should have kept its face: %+v", len(guests), guests[0])
	}

	// An application that asks for 80 MB and reads none of it.
	const asked = 10_000
	deaf, before, answered := must(net.Dial("unix", r.socket)), liveHeap(), r.sample().Counters.OriginHits
	defer deaf.Close()
	for range asked {
		must(deaf.Write(interest("/here/large")))
	}
	r.await("all are answered", func() bool { return r.sample().Counters.OriginHits == answered+asked })
	if grown := liveHeap() - before; grown > 4<<20 {
		t.Errorf("the heap grew by %d bytes", grown)
	}
	must(deaf.Write([]byte{0, 0}))
	r.await("it is dismissed for losing its framing", func() bool { return r.sample().Counters.Malformed == 1 && len(r.guests()) == mostGuests-1 })
}

func TestOnlyApplicationsMayRegister(t *testing.T) {
	r := newRig(t)
	r.welcome()
	remote, command := r.udp(), interest(registerCommand.Append(parametersOf(nameOf("theirs"))).String())
	r.send(remote, command)
	r.fetch(remote)
	local := must(net.Dial("unix", r.socket))
	defer local.Close()
	must(local.Write(command))
	must(local.Read(make([]byte, 1)))
	if guests := r.guests(); len(guests) != 2 || len(guests[0].Prefixes) != 0 || len(guests[1].Prefixes) != 1 {
		t.Errorf("the guests are %+v", guests)
	}
}

func parametersOf(prefix packet.Name) []byte {
	return packet.AppendElement(nil, typeParameters, packet.AppendElement(nil, typeName, prefix))
}

func TestServingGuestsAllocatesNothing(t *testing.T) {
	r := newRig(t)
	r.welcome()
	local, remote := must(net.Dial("unix", r.socket)), r.udp()
	defer local.Close()
	_ = remote.SetReadDeadline(time.Now().Add(patience))
	frame, buffer := interest("/here/1"), make([]byte, packet.MaxFrame)
	if allocations := testing.AllocsPerRun(500, func() {
		must(local.Write(frame))
		r.send(remote, frame)
		must(local.Read(buffer))
		must(remote.Read(buffer))
	}); allocations > 0 {
		t.Errorf("%v allocations for two packets", allocations)
	}
}

func FuzzReadParameters(f *testing.F) {
	f.Add([]byte(packet.Name{}.Append(parametersOf(nameOf("a", "b")))))
	f.Add([]byte(packet.Name{}.Append(parametersOf(packet.Name{8, 5, 'a'}))))
	f.Fuzz(func(t *testing.T, components []byte) {
		asked, ok := readParameters(components)
		rest := []byte(asked.prefix)
		for ok && len(rest) > 0 {
			var err error
			if _, _, rest, err = packet.Next(rest); err != nil {
				t.Fatalf("%x was taken for a name", asked.prefix)
			}
		}
	})
}

func TestOnlyALabSendsOneFrameADatagram(t *testing.T) {
	r := newRig(t)
	framesInAnswer := func() (frames int) {
		asked := append(interest("/nowhere/1"), interest("/nowhere/2")...)
		r.send(r.neighbour, asked)
		_ = r.neighbour.SetReadDeadline(time.Now().Add(patience))
		buffer := make([]byte, packet.MaxFrame)
		for rest := buffer[:must(r.neighbour.Read(buffer))]; len(rest) > 0; frames++ {
			rest = must(new(packet.Decoder).Decode(new(packet.Packet), rest))
		}
		return frames
	}
	before := framesInAnswer()
	r.welcome()
	if after := framesInAnswer(); before != 2 || after != 1 {
		t.Errorf("%d frames in a datagram of an experiment, and %d in one of a lab", before, after)
	}
}
