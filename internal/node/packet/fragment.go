package packet

import (
	"bytes"
	"slices"
)

// These limit the memory that a neighbour's fragments can take.
const (
	maxFragments      = 64
	maxPartialPackets = 16
)

type fragment struct {
	sequence, index, count uint64
	bytes                  []byte
}

// partialPacket is a packet under reassembly.
type partialPacket struct {
	first         uint64 // the sequence number of fragment 0
	envelope      Packet // the header fields, which only fragment 0 carries
	parts         [][]byte
	missing, size int
}

// reassemble stores a fragment. Once it has them all, it restores the header fields in p and returns the packet.
func (d *Decoder) reassemble(p *Packet, part fragment) []byte {
	first := part.sequence - part.index
	at := slices.IndexFunc(d.partial, func(q *partialPacket) bool {
		return q.first == first && len(q.parts) == int(part.count)
	})
	if at < 0 {
		if len(d.partial) == maxPartialPackets {
			d.partial = slices.Delete(d.partial, 0, 1)
		}
		at = len(d.partial)
		added := &partialPacket{first: first, parts: make([][]byte, part.count), missing: int(part.count)}
		d.partial = append(d.partial, added)
	}
	q := d.partial[at]
	if q.parts[part.index] != nil || q.size+len(part.bytes) > MaxPacket {
		return nil
	}
	q.parts[part.index] = bytes.Clone(part.bytes)
	q.size += len(part.bytes)
	if part.index == 0 {
		q.envelope = *p
	}
	q.missing--
	if q.missing > 0 {
		return nil
	}
	d.partial = slices.Delete(d.partial, at, at+1)
	*p = q.envelope
	return bytes.Join(q.parts, nil)
}
