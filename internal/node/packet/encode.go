package packet

import (
	"crypto/sha256"
	"time"
)

const (
	harnessSize = 22
	// The delay shares a word with the hops, and so ends at 78 hours.
	longestDelay = 1<<48 - 1
	// Sizes of whole elements.
	harnessElementSize = 4 + harnessSize
	fieldElementSize   = 4 + 8
	nackElementSize    = 4 + 5
	signatureSize      = 5 + 2 + sha256.Size
)

// SetInterest makes b an Interest for name, whose hash is key, reusing the room that b has.
func (b *Body) SetInterest(name Name, key uint64, nonce uint32, lifetime time.Duration) {
	ms := uint64(lifetime / time.Millisecond)
	wire := appendHead(b.Wire[:0], typeInterest, elementSize(typeName, len(name))+nonceElementSize+2+uintSize(ms))
	wire = AppendElement(wire, typeName, name)
	b.begin(wire, name, key)
	b.Period, b.Nonce, b.nonceAt = lifetime, nonce, b.nameEnd+2
	wire = order.AppendUint32(append(wire, typeNonce, 4), nonce)
	b.Wire = AppendUint(wire, typeLifetime, ms)
}

// begin makes b a packet of which only the name, at the end of wire, is known.
func (b *Body) begin(wire []byte, name Name, key uint64) {
	*b = Body{} // a literal with these fields would be built apart, and copying it would stall the processor
	b.Key, b.nameAt, b.nameEnd = key, uint16(len(wire)-len(name)), uint16(len(wire))
}

// SetData makes b a Data with a DigestSha256 signature, reusing the room that b has.
func (b *Body) SetData(name Name, key uint64, content []byte) {
	signedAt := b.beginData(name, key, content, len(content))
	b.Wire = append(b.Wire, typeSignatureInfo, 3, typeSignatureType, 1, 0)
	digest := sha256.Sum256(b.Wire[signedAt:])
	b.Wire = AppendElement(b.Wire, typeSignatureValue, digest[:])
}

// SetElidedData makes b stand for the Data that SetData would make of size bytes that begin with head.
// It counts as large on a link, but costs nothing to sign or copy. It cannot be sent on a socket.
func (b *Body) SetElidedData(name Name, key uint64, head []byte, size int) {
	b.beginData(name, key, head, size)
	b.Elided = uint16(size - len(head) + signatureSize)
}

func (b *Body) beginData(name Name, key uint64, head []byte, size int) (signedAt int) {
	wire := appendHead(b.Wire[:0], typeData, elementSize(typeName, len(name))+elementSize(typeContent, size)+signatureSize)
	signedAt = len(wire)
	wire = AppendElement(wire, typeName, name)
	b.begin(wire, name, key)
	b.Wire = append(appendHead(wire, typeContent, size), head...)
	b.contentAt, b.contentEnd = b.span(head, nil)
	return signedAt
}

// standardSize is the size of the frame's fields that any NDN software knows.
func (p *Packet) standardSize() int {
	size := elementSize(typeFragment, len(p.Wire)+int(p.Elided))
	if p.Token.size > 0 {
		size += 2 + int(p.Token.size)
	}
	if p.Kind == Nack {
		size += nackElementSize
	}
	return size
}

// sizes measures the frame for another cachenet router, and what it encloses. It calls nothing, since it runs for every packet on every link.
func (p *Packet) sizes() (frame, enclosed int) {
	size := p.standardSize() + harnessElementSize
	// A loop would be several times as slow.
	if f := &p.Fields; f[0]|f[1]|f[2]|f[3]|f[4]|f[FieldCount-1]|uint64(p.Expires) != 0 {
		size += fieldElementSize * int(min(f[0], 1)+min(f[1], 1)+min(f[2], 1)+min(f[3], 1)+min(f[4], 1)+min(f[FieldCount-1], 1)+min(uint64(p.Expires), 1))
	}
	return elementSize(typeFrame, size), size
}

// FrameSize is the number of bytes that AppendFrame adds.
func (p *Packet) FrameSize() int {
	size, _ := p.sizes()
	return size
}

// AppendFrame appends p as a frame for another cachenet router.
func (p *Packet) AppendFrame(b []byte) []byte {
	_, enclosed := p.sizes()
	b = p.appendStandardFields(appendHead(b, typeFrame, enclosed))
	b = appendHead(b, typeHarness, harnessSize)
	clock := p.Time
	if p.Due > 0 {
		clock = -p.Due
	}
	b = order.AppendUint64(order.AppendUint64(b, uint64(clock)), uint64(min(p.Delay, longestDelay))<<16|uint64(p.Hops))
	b = append(order.AppendUint32(b, p.Size), p.Leg, byte(p.Flags))
	for i, field := range &p.Fields {
		if field != 0 {
			b = order.AppendUint64(appendHead(b, typeFirstField+i*fieldTypeStep, 8), field)
		}
	}
	if p.Expires != 0 {
		b = order.AppendUint64(appendHead(b, typeExpires, 8), uint64(p.Expires))
	}
	return AppendElement(b, typeFragment, p.Wire)
}

// AppendPlainFrame appends p without our header fields, for other NDN software. That has room for
// MaxPacket bytes, and its client libraries join no fragments. So a packet whose frame would be
// larger goes bare, to be matched by name, and a Nack, which cannot go bare, appends nothing.
func (p *Packet) AppendPlainFrame(b []byte) []byte {
	switch size := p.standardSize(); {
	case elementSize(typeFrame, size) <= MaxPacket:
		return AppendElement(p.appendStandardFields(appendHead(b, typeFrame, size)), typeFragment, p.Wire)
	case p.Kind == Nack || len(p.Wire) > MaxPacket:
		return b
	}
	return append(b, p.Wire...)
}

func (p *Packet) appendStandardFields(b []byte) []byte {
	if p.Token.size > 0 {
		b = AppendElement(b, typePitToken, p.Token.bytes[:p.Token.size])
	}
	if p.Kind == Nack {
		b = AppendUint(appendHead(b, typeNack, 5), typeNackReason, uint64(p.Reason))
	}
	return b
}
