package daemon

import (
	"errors"
	"math/rand/v2"
	"net/netip"
	"os"
	"slices"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/internal/node/packet"
)

const mostGuests = 64

// guest is other NDN software: an application on the Unix socket, or anything that sends to the UDP port.
type guest struct {
	application *link.Stream // nil over UDP
	prefixes    []packet.Name
	heard       uint64 // guests.packets at its last packet
}

// guests is what a lab's router has beyond an experiment's.
type guests struct {
	listener *os.File // nil until they are welcome
	packets  uint64
	response packet.Packet
}

func (s *station) welcome() error {
	fd := s.commands.takePassed()
	if fd == 0 || s.guests.listener != nil {
		return control.ErrFrame
	}
	if err := unix.SetNonblock(fd, true); err != nil {
		return err
	}
	s.guests.listener = os.NewFile(uintptr(fd), "applications")
	s.batcher.Unbundled = true // a lab's links are there to be captured
	go s.whenReadable(s.guests.listener, func() { s.acceptApplications(fd) })
	return nil
}

func (s *station) acceptApplications(listener int) {
	for {
		fd, _, err := unix.Accept4(listener, unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC)
		if errors.Is(err, unix.EINTR) || errors.Is(err, unix.ECONNABORTED) {
			continue
		} else if err != nil {
			return
		}
		if p := s.admit(); p == nil {
			_ = unix.Close(fd)
		} else {
			p.guest.application = link.NewStream(fd)
			s.openFace(p)
			go s.serveApplication(p)
		}
	}
}

func (s *station) serveApplication(p *peer) {
	present := func() bool { return int(p.face) < len(s.peers) && s.peers[p.face] == p }
	err := p.guest.application.Receive(func(frames []byte) {
		s.turn(func() {
			if present() {
				s.receiveFrames(p, frames)
			}
		})
	})
	s.turn(func() {
		if !present() {
			return
		}
		if errors.Is(err, packet.ErrMalformed) {
			s.forwarder().Counters.Malformed++
		}
		s.dismiss(p)
	})
}

// admit gives a new guest a face, or returns nil if there is no room.
func (s *station) admit() *peer {
	if s.host == nil || s.guests.listener == nil || !s.makeRoom() {
		return nil
	}
	face := slices.Index(s.peers, nil)
	if face < 0 {
		face, s.peers = len(s.peers), append(s.peers, nil)
	}
	p := &peer{face: forwarder.Face(face), guest: &guest{heard: s.guests.packets}}
	s.peers[face] = p
	return p
}

func (s *station) openFace(p *peer) {
	s.forwarder().OpenForeignFace(p.face, p.guest.application != nil)
}

func (s *station) admitRemote(address netip.AddrPort) *peer {
	p := s.admit()
	if p != nil {
		p.address = address
		s.faces.Put(addressKey(address), int32(p.face))
		s.openFace(p)
	}
	return p
}

// makeRoom gives up the UDP face that has been silent longest, since nothing else ends one.
func (s *station) makeRoom() bool {
	var count int
	var idlest *peer
	for p := range s.eachGuest {
		count++
		if g := p.guest; g.application == nil && len(g.prefixes) == 0 && (idlest == nil || g.heard < idlest.guest.heard) {
			idlest = p
		}
	}
	if count == mostGuests && idlest != nil {
		s.dismiss(idlest)
		count--
	}
	return count < mostGuests
}

func (s *station) dismiss(p *peer) {
	s.peers[p.face] = nil
	s.forwarder().SetDown(p.face, true)
	if p.guest.application != nil {
		_ = p.guest.application.Close()
	} else {
		s.faces.Delete(addressKey(p.address))
	}
	if len(p.guest.prefixes) > 0 {
		s.reportRegistration()
	}
}

func (s *station) eachGuest(yield func(*peer) bool) {
	for _, p := range s.peers {
		if p != nil && p.guest != nil && !yield(p) {
			return
		}
	}
}

// reopenGuestFaces is for a forwarder that a restart has replaced.
func (s *station) reopenGuestFaces() {
	for p := range s.eachGuest {
		s.openFace(p)
	}
}

func (s *station) listGuests() (all []control.Guest) {
	for p := range s.eachGuest {
		all = append(all, control.Guest{Face: p.face, Address: p.address, Prefixes: p.guest.prefixes})
	}
	return all
}

func (s *station) receiveFromGuest(from *peer, p *packet.Packet) {
	s.guests.packets++
	from.guest.heard = s.guests.packets
	switch {
	case p.Kind == packet.Interest && !p.HasNonce() && !p.AddNonce(rand.Uint32()):
		s.forwarder().Counters.Malformed++
	case !p.Name().IsLocalhost():
		s.host.Receive(s.place, from.face, p)
	case from.guest.application != nil && p.Kind == packet.Interest:
		s.manage(from, p)
	default:
		s.forwarder().Counters.Unsolicited++ // such names never cross a link
	}
}
