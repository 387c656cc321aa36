package daemon

import (
	"encoding/binary"
	"net/netip"

	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/internal/node/packet"
)

// router is the I/O side of one of the host's routers: its UDP socket, and the peer on each face.
type router struct {
	*daemon
	index, number int
	socket        link.Socket
	peers         []*peer    // by face; nil where an application face was closed
	faces         keymap.Map // by addressKey
	apps          appState
}

// peer is the far end of a face.
type peer struct {
	address netip.AddrPort
	face    forwarder.Face
	decoder packet.Decoder
	app     *appFace // nil for a cachenet router
}

func (d *daemon) addRouter(socket int) *router {
	r := &router{daemon: d, index: len(d.routers), socket: link.Socket{FD: socket}}
	d.routers = append(d.routers, r)
	return r
}

func (r *router) forwarder() *forwarder.Forwarder { return r.host.Forwarder(r.index) }

func (r *router) connect(config *control.Router) {
	r.number = config.Forwarder.Plan.Number
	r.peers = make([]*peer, len(config.Links))
	r.faces = keymap.Map{}
	for face, l := range config.Links {
		r.peers[face] = &peer{address: l.Address, face: forwarder.Face(face)}
		if l.Address.IsValid() { // the origin behind a gateway has none
			r.faces.Put(addressKey(l.Address), int32(face))
		}
	}
	r.socket.ResetDrops()
}

// addressKey packs an IPv4 address and port into a key. A router's socket has no IPv6.
func addressKey(a netip.AddrPort) uint64 {
	ip := a.Addr().As16()
	return uint64(binary.BigEndian.Uint32(ip[12:]))<<16 | uint64(a.Port())
}

// peerAt returns nil for an address that has no face.
func (r *router) peerAt(address netip.AddrPort) *peer {
	if face, ok := r.faces.Get(addressKey(address)); ok {
		return r.peers[face]
	}
	return nil
}

// readBatch reports whether more datagrams may be waiting.
func (r *router) readBatch() (more bool) { return r.batcher.Receive(&r.socket, r.receive) }

func (r *router) receive(from netip.AddrPort, datagram []byte) {
	if r.host == nil {
		return
	}
	sender := r.peerAt(from)
	if sender == nil {
		sender = r.addUDPFace(from)
	}
	if sender == nil {
		r.forwarder().Counters.Unsolicited++
		return
	}
	r.receiveFrames(sender, datagram)
}

func (r *router) receiveFrames(sender *peer, frames []byte) {
	for p := &r.received; len(frames) > 0; {
		var err error
		frames, err = sender.decoder.Decode(p, frames)
		switch {
		case err != nil:
			r.forwarder().Counters.Malformed++
		case p.Kind == packet.Idle || p.Kind == packet.Fragment:
		case sender.app != nil:
			r.receiveFromApp(sender, p)
		default:
			r.updateClockIf(p.Flags&packet.Traced != 0)
			r.countControl(p.Flags&packet.Control != 0)
			r.host.Receive(r.index, sender.face, p)
		}
	}
}

// Send takes a packet from the host to the far end of a face.
func (d *daemon) Send(index int, face forwarder.Face, p *packet.Packet) {
	r := d.routers[index]
	switch to := r.peers[face]; {
	case to.app == nil:
		d.batcher.Send(&r.socket, to.address, p)
	case to.app.stream == nil:
		d.batcher.SendPlain(&r.socket, to.address, p)
	default:
		to.app.stream.Send(p)
	}
}
