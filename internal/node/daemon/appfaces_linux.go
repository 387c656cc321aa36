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

const maxAppFaces = 64

// appFace is a face to other NDN software: an application on the Unix socket, or anything that sends to the UDP port.
type appFace struct {
	stream     *link.Stream // nil over UDP
	prefixes   []packet.Name
	lastActive uint64 // appState.packets at its latest packet
}

// appState is what a router needs to serve application faces. Only a lab's routers have any.
type appState struct {
	listener *os.File      // nil until OpListen
	packets  uint64        // received on all application faces
	response packet.Packet // reused for the answers to management commands
}

// listenForApps accepts applications on the Unix socket that came with the command.
func (r *router) listenForApps() error {
	fd := r.commands.takePassed()
	if fd == 0 || r.apps.listener != nil {
		return control.ErrFrame
	}
	if err := unix.SetNonblock(fd, true); err != nil {
		return err
	}
	r.apps.listener = os.NewFile(uintptr(fd), "applications")
	r.batcher.Unbundled = true // so that Wireshark can dissect a lab's links
	go r.whenReadable(r.apps.listener, func() { r.acceptApplications(fd) })
	return nil
}

func (r *router) acceptApplications(listener int) {
	for {
		fd, _, err := unix.Accept4(listener, unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC)
		if errors.Is(err, unix.EINTR) || errors.Is(err, unix.ECONNABORTED) {
			continue
		} else if err != nil {
			return
		}
		if p := r.addAppFace(); p == nil {
			_ = unix.Close(fd)
		} else {
			p.app.stream = link.NewStream(fd)
			r.openFace(p)
			go r.serveApplication(p)
		}
	}
}

func (r *router) serveApplication(p *peer) {
	isOpen := func() bool { return int(p.face) < len(r.peers) && r.peers[p.face] == p }
	err := p.app.stream.Receive(func(frames []byte) {
		r.turn(func() {
			if isOpen() {
				r.receiveFrames(p, frames)
			}
		})
	})
	r.turn(func() {
		if !isOpen() {
			return
		}
		if errors.Is(err, packet.ErrMalformed) {
			r.forwarder().Counters.Malformed++
		}
		r.closeFace(p)
	})
}

// addAppFace allocates an application face. It returns nil if the router is not listening, or has no room.
func (r *router) addAppFace() *peer {
	if r.host == nil || r.apps.listener == nil || !r.makeRoom() {
		return nil
	}
	face := slices.Index(r.peers, nil)
	if face < 0 {
		face = len(r.peers)
		r.peers = append(r.peers, nil)
	}
	p := &peer{face: forwarder.Face(face), app: &appFace{lastActive: r.apps.packets}}
	r.peers[face] = p
	return p
}

func (r *router) openFace(p *peer) {
	r.forwarder().OpenForeignFace(p.face, p.app.stream != nil)
}

func (r *router) addUDPFace(address netip.AddrPort) *peer {
	p := r.addAppFace()
	if p != nil {
		p.address = address
		r.faces.Put(addressKey(address), int32(p.face))
		r.openFace(p)
	}
	return p
}

// makeRoom reports whether another application face fits. At the limit it closes the UDP face without prefixes
// that has been idle longest, since nothing else ever closes a UDP face.
func (r *router) makeRoom() bool {
	var count int
	var idlest *peer
	for p := range r.eachAppFace {
		count++
		closable := p.app.stream == nil && len(p.app.prefixes) == 0
		if closable && (idlest == nil || p.app.lastActive < idlest.app.lastActive) {
			idlest = p
		}
	}
	if count == maxAppFaces && idlest != nil {
		r.closeFace(idlest)
		count--
	}
	return count < maxAppFaces
}

func (r *router) closeFace(p *peer) {
	r.peers[p.face] = nil
	r.forwarder().SetDown(p.face, true)
	if p.app.stream != nil {
		_ = p.app.stream.Close()
	} else {
		r.faces.Delete(addressKey(p.address))
	}
	if len(p.app.prefixes) > 0 {
		r.reportRegistration()
	}
}

func (r *router) eachAppFace(yield func(*peer) bool) {
	for _, p := range r.peers {
		if p != nil && p.app != nil && !yield(p) {
			return
		}
	}
}

// reopenAppFaces opens the application faces again, in case a restart has replaced the forwarder.
func (r *router) reopenAppFaces() {
	for p := range r.eachAppFace {
		r.openFace(p)
	}
}

func (r *router) listAppFaces() (all []control.AppFace) {
	for p := range r.eachAppFace {
		all = append(all, control.AppFace{Face: p.face, Address: p.address, Prefixes: p.app.prefixes})
	}
	return all
}

func (r *router) receiveFromApp(from *peer, p *packet.Packet) {
	r.apps.packets++
	from.app.lastActive = r.apps.packets
	if p.Kind == packet.Interest && !p.HasNonce() {
		if added := p.AddNonce(rand.Uint32()); !added {
			r.forwarder().Counters.Malformed++
			return
		}
	}
	switch {
	case !p.Name().IsLocalhost():
		r.host.Receive(r.index, from.face, p)
	case from.app.stream != nil && p.Kind == packet.Interest:
		r.receiveLocalhost(from, p)
	default:
		r.forwarder().Counters.Unsolicited++ // such names never cross a link
	}
}
