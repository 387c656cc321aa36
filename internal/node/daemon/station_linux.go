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

// station is one router's way to the outside: its socket, and who is at the far end of its faces.
type station struct {
	*daemon
	place, number int
	socket        link.Socket
	peers         []*peer    // by face; nil where a guest has left
	faces         keymap.Map // by addressKey
	guests        guests
}

// peer is the far end of a face.
type peer struct {
	address netip.AddrPort
	face    forwarder.Face
	decoder packet.Decoder
	guest   *guest // nil for a cachenet router
}

func (d *daemon) addStation(socket int) *station {
	s := &station{daemon: d, place: len(d.stations), socket: link.Socket{FD: socket}}
	d.stations = append(d.stations, s)
	return s
}

func (s *station) forwarder() *forwarder.Forwarder { return s.host.Forwarder(s.place) }

func (s *station) connect(router *control.Router) {
	s.number, s.peers, s.faces = router.Forwarder.Plan.Number, make([]*peer, len(router.Links)), keymap.Map{}
	for face, l := range router.Links {
		s.peers[face] = &peer{address: l.Address, face: forwarder.Face(face)}
		if l.Address.IsValid() { // the origin behind a gateway has none
			s.faces.Put(addressKey(l.Address), int32(face))
		}
	}
	s.socket.ResetDrops()
}

// addressKey tells IPv4 addresses apart, which are all that a router's socket has.
func addressKey(a netip.AddrPort) uint64 {
	ip := a.Addr().As16()
	return uint64(binary.BigEndian.Uint32(ip[12:]))<<16 | uint64(a.Port())
}

// peerAt returns nil for an address that has no face.
func (s *station) peerAt(address netip.AddrPort) *peer {
	if face, ok := s.faces.Get(addressKey(address)); ok {
		return s.peers[face]
	}
	return nil
}

// readBatch reports whether more datagrams may be waiting.
func (s *station) readBatch() (more bool) { return s.batcher.Receive(&s.socket, s.receive) }

func (s *station) receive(from netip.AddrPort, datagram []byte) {
	if s.host == nil {
		return
	}
	sender := s.peerAt(from)
	if sender == nil {
		if sender = s.admitRemote(from); sender == nil {
			s.forwarder().Counters.Unsolicited++
			return
		}
	}
	s.receiveFrames(sender, datagram)
}

func (s *station) receiveFrames(sender *peer, frames []byte) {
	for p := &s.received; len(frames) > 0; {
		var err error
		switch frames, err = sender.decoder.Decode(p, frames); {
		case err != nil:
			s.forwarder().Counters.Malformed++
		case p.Kind == packet.Idle || p.Kind == packet.Fragment:
		case sender.guest != nil:
			s.receiveFromGuest(sender, p)
		default:
			s.timeTrace(p.Flags&packet.Traced != 0)
			s.countControl(p.Flags&packet.Control != 0)
			s.host.Receive(s.place, sender.face, p)
		}
	}
}

// Send takes a packet from the host to the far end of a face.
func (d *daemon) Send(place int, face forwarder.Face, p *packet.Packet) {
	s := d.stations[place]
	switch to := s.peers[face]; {
	case to.guest == nil:
		d.batcher.Send(&s.socket, to.address, p)
	case to.guest.application == nil:
		d.batcher.SendPlain(&s.socket, to.address, p)
	default:
		to.guest.application.Send(p)
	}
}
