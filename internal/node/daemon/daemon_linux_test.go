package daemon

import (
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
	"runtime"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestWhatTheKernelRefusesIsReported(t *testing.T) {
	r := newRig(t)
	portZero := netip.AddrPortFrom(r.address.Addr(), 0)
	config := control.Router{
		Links: []control.Link{{Peer: 1, Address: addressOf(r.neighbour)}, {Peer: 2, Address: portZero}},
		Forwarder: forwarder.Config{
			Plan:     strategy.Plan{Neighbours: make([]strategy.Neighbour, 2)},
			Strategy: "none",
			Routes:   []forwarder.Route{{Route: strategy.Route{Face: 1}}},
		},
	}
	setup := &control.Setup{Protocol: control.Protocol, Routers: []control.Router{config}}
	r.do(control.Command{Op: control.OpConfigure, Setup: setup}, nil)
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
	forwarded := got.Counters.Interests != got.Counters.OriginHits || got.Links[1].Packets != 0
	if got.Counters.Malformed != uint64(len(bad)) || forwarded || got.Levels.Pending != 0 {
		t.Errorf("after %d malformed packets: %+v", len(bad), got)
	}
}

func TestGarbageLeavesARouterAliveAndSmall(t *testing.T) {
	r, random := newRig(t), rand.New(rand.NewPCG(1, 2))
	r.listenForApps()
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
			header := packet.Header{Flags: packet.Flags(random.Uint32()), Leg: byte(random.Uint32())}
			p := packet.Packet{Kind: packet.Interest, Header: header}
			p.SetInterest(nameOf("far", "x"), 0, 1, time.Second)
			if i%2 == 0 {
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
		r.send(senders[i%2], datagram)
		if i%25 == 0 {
			r.fetch(senders[i%2])
		}
	}
	r.fetch(r.neighbour)
	grown, got := liveHeap()-before, r.sample()
	if grown > 4<<20 || got.Counters.Malformed < 4000 || got.Levels.Stored > 10 {
		t.Errorf("the heap grew by %d bytes, and: %+v", grown, got)
	}
}

func TestAnInterestFloodFillsThePITAndNoMore(t *testing.T) {
	const flood, maxPending = 150_000, 1 << 16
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
	if got.Levels.Pending != maxPending || got.Counters.Overflows != flood-maxPending || grown > 24<<20 {
		t.Errorf("the heap grew by %d bytes, and: %+v", grown, got)
	}
}

func TestAppFacesAreBounded(t *testing.T) {
	r := newRig(t)
	r.listenForApps()
	routed := r.udp()
	route := &control.PeerRoute{Address: addressOf(routed), Prefix: nameOf("theirs")}
	r.do(control.Command{Op: control.OpPeer, Peer: route}, nil)
	for range 2 * maxAppFaces {
		r.fetch(r.udp())
	}
	if faces := r.appFaces(); len(faces) != maxAppFaces || faces[0].Address != addressOf(routed) {
		t.Errorf("%d faces, of which the first should have kept its face: %+v", len(faces), faces[0])
	}

	// An application that asks for 80 MB and reads none of it.
	const asked = 10_000
	deaf := must(net.Dial("unix", r.socket))
	before := liveHeap()
	answered := r.sample().Counters.OriginHits
	defer deaf.Close()
	for range asked {
		must(deaf.Write(interest("/here/large")))
	}
	r.await("all are answered", func() bool { return r.sample().Counters.OriginHits == answered+asked })
	if grown := liveHeap() - before; grown > 4<<20 {
		t.Errorf("the heap grew by %d bytes", grown)
	}
	must(deaf.Write([]byte{0, 0}))
	r.await("its face is closed for losing its framing", func() bool {
		return r.sample().Counters.Malformed == 1 && len(r.appFaces()) == maxAppFaces-1
	})
}

func TestOnlyApplicationsMayRegister(t *testing.T) {
	r := newRig(t)
	r.listenForApps()
	remote, command := r.udp(), interest(registerCommand.Append(parametersOf(nameOf("theirs"))).String())
	r.send(remote, command)
	r.fetch(remote)
	local := must(net.Dial("unix", r.socket))
	defer local.Close()
	must(local.Write(command))
	must(local.Read(make([]byte, 1)))
	if faces := r.appFaces(); len(faces) != 2 || len(faces[0].Prefixes) != 0 || len(faces[1].Prefixes) != 1 {
		t.Errorf("the faces are %+v", faces)
	}
}

func parametersOf(prefix packet.Name) []byte {
	return packet.AppendElement(nil, typeParameters, packet.AppendElement(nil, typeName, prefix))
}

func TestServingAppFacesAllocatesNothing(t *testing.T) {
	r := newRig(t)
	r.listenForApps()
	local, remote := must(net.Dial("unix", r.socket)), r.udp()
	defer local.Close()
	_ = remote.SetReadDeadline(time.Now().Add(patience))
	frame, buffer := interest("/here/1"), make([]byte, packet.MaxFrame)
	allocations := testing.AllocsPerRun(500, func() {
		must(local.Write(frame))
		r.send(remote, frame)
		must(local.Read(buffer))
		must(remote.Read(buffer))
	})
	if allocations > 0 {
		t.Errorf("%v allocations for two packets", allocations)
	}
}

func FuzzParseParameters(f *testing.F) {
	f.Add([]byte(packet.Name{}.Append(parametersOf(nameOf("a", "b")))))
	f.Add([]byte(packet.Name{}.Append(parametersOf(packet.Name{8, 5, 'a'}))))
	f.Fuzz(func(t *testing.T, components []byte) {
		asked, ok := parseParameters(components)
		rest := []byte(asked.prefix)
		for ok && len(rest) > 0 {
			var err error
			_, _, rest, err = packet.Next(rest)
			if err != nil {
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
	r.listenForApps()
	if after := framesInAnswer(); before != 2 || after != 1 {
		t.Errorf("%d frames in a datagram of an experiment, and %d in one of a lab", before, after)
	}
}
