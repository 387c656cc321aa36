package forwarder

import (
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// faceState is a set of flags. With none set, a face is a working link to another cachenet router.
type faceState uint8

const (
	down    faceState = 1 << iota
	foreign           // it leads to other NDN software, whose packets carry no header of ours
	local             // it leads to an application on this node, and so is no link

	routerLink faceState = 0
)

func (s faceState) is(state faceState) bool { return s&state != 0 }

// SetDown takes a face out of use, or back into it.
func (f *Forwarder) SetDown(face Face, isDown bool) {
	f.faces[face] &^= down
	if isDown {
		f.faces[face] |= down
	}
}

// OpenForeignFace adds a face to other NDN software. Its number must be above those of the router's links.
// A local face leads to an application on this node, and any other to a forwarder one link away.
func (f *Forwarder) OpenForeignFace(face Face, isLocal bool) {
	for int(face) >= len(f.faces) {
		f.faces = append(f.faces, down|foreign)
	}
	f.faces[face] = foreign
	if isLocal {
		f.faces[face] |= local
	}
}

// state returns the flags of face. Consumer, Origin, NoFace and unknown faces count as down.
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

func (f *Forwarder) canSend(face Face) bool {
	return face == strategy.Consumer || !f.state(face).is(down)
}

func (f *Forwarder) send(face Face, p *packet.Packet) {
	if f.canSend(face) {
		f.out.Send(face, p)
	}
}
