package forwarder

import (
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// faceState is how a face differs from a working link to a cachenet router.
type faceState uint8

const (
	down    faceState = 1 << iota
	foreign           // it leads to other NDN software, whose packets carry no header of ours
	local             // it leads to an application on this node, and so is no link

	ownLink faceState = 0
)

func (s faceState) is(state faceState) bool { return s&state != 0 }

// SetDown takes a face out of use, or back into it.
func (f *Forwarder) SetDown(face Face, isDown bool) {
	if f.faces[face] &^= down; isDown {
		f.faces[face] |= down
	}
}

// OpenForeignFace makes face, which is beyond the router's links, lead to other NDN software:
// an application on this node if it is local, and otherwise something a link away.
func (f *Forwarder) OpenForeignFace(face Face, isLocal bool) {
	for int(face) >= len(f.faces) {
		f.faces = append(f.faces, down|foreign)
	}
	if f.faces[face] = foreign; isLocal {
		f.faces[face] |= local
	}
}

// state is down for a face that leads to no other node.
func (f *Forwarder) state(face Face) faceState {
	if at := uint(face); at < uint(len(f.faces)) {
		return f.faces[at]
	}
	return down
}

// isLocal reports whether face leads to the consumer or an application on this node.
func (f *Forwarder) isLocal(face Face) bool {
	return face == strategy.Consumer || f.state(face)&(down|local) == local
}

func (f *Forwarder) reaches(face Face) bool {
	return face == strategy.Consumer || !f.state(face).is(down)
}

func (f *Forwarder) send(face Face, p *packet.Packet) {
	if f.reaches(face) {
		f.out.Send(face, p)
	}
}
