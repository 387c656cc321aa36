package packet

import (
	"crypto/sha256"
	"time"
)

const (
	cachenetFieldSize = 22
	// The delay shares a word with the hops, which limits it to 78 hours.
	maxDelay = 1<<48 - 1
	// Sizes of whole elements.
	cachenetElementSize = 4 + cachenetFieldSize
	fieldElementSize    = 4 + 8
	nackElementSize     = 4 + 5
	signatureSize       = 5 + 2 + sha256.Size
)

// HintSize is the bytes that a Hint adds to a frame.
const HintSize = fieldElementSize

// SetInterest makes b an Interest for name, whose hash is key, reusing b's buffer.
func (b *Body) SetInterest(name Name, key uint64, nonce uint32, lifetime time.Duration) {
	ms := uint64(lifetime / time.Millisecond)
	wire := appendHeader(b.Wire[:0], typeInterest, elementSize(typeName, len(name))+nonceElementSize+2+uintSize(ms))
	wire = AppendElement(wire, typeName, name)
	b.begin(wire, name, key)
	b.Period = lifetime
	b.Nonce = nonce
	b.nonceAt = b.nameEnd + 2
	wire = order.AppendUint32(append(wire, typeNonce, 4), nonce)
	b.Wire = AppendUint(wire, typeLifetime, ms)
}

// begin resets b, and records the name with which wire ends.
func (b *Body) begin(wire []byte, name Name, key uint64) {
	*b = Body{} // a literal with the fields below would be built on the stack, and copying it stalls the processor
	b.Key = key
	b.nameAt = uint16(len(wire) - len(name))
	b.nameEnd = uint16(len(wire))
}

// SetData makes b a Data with a DigestSha256 signature, reusing b's buffer.
func (b *Body) SetData(name Name, key uint64, content []byte) {
	signedAt := b.beginData(name, key, content, len(content))
	b.Wire = append(b.Wire, typeSignatureInfo, 3, typeSignatureType, 1, 0)
	digest := sha256.Sum256(b.Wire[signedAt:])
	b.Wire = AppendElement(b.Wire, typeSignatureValue, digest[:])
}

// SetElidedData is SetData for a content of size bytes, of which only the first, head, are stored.
// The Data counts at its full size on a link, but costs nothing to sign or copy. It cannot be sent on a socket.
func (b *Body) SetElidedData(name Name, key uint64, head []byte, size int) {
	b.beginData(name, key, head, size)
	b.Elided = uint16(size - len(head) + signatureSize)
}

func (b *Body) beginData(name Name, key uint64, head []byte, size int) (signedAt int) {
	length := elementSize(typeName, len(name)) + elementSize(typeContent, size) + signatureSize
	wire := appendHeader(b.Wire[:0], typeData, length)
	signedAt = len(wire)
	wire = AppendElement(wire, typeName, name)
	b.begin(wire, name, key)
	b.Wire = append(appendHeader(wire, typeContent, size), head...)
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

// sizes returns the size of the frame for another cachenet router, with and without its type and length.
// It runs for every packet on every link, so all that it calls must be inlined.
func (p *Packet) sizes() (frame, enclosed int) {
	size := p.standardSize() + cachenetElementSize
	// A loop would be several times as slow.
	if f := &p.Fields; f[0]|f[1]|f[2]|f[3]|f[4]|f[FieldCount-1]|uint64(p.Expires)|uint64(p.Hint) != 0 {
		present := min(f[0], 1) + min(f[1], 1) + min(f[2], 1) + min(f[3], 1) + min(f[4], 1) + min(f[FieldCount-1], 1)
		size += fieldElementSize * int(present+min(uint64(p.Expires), 1)+min(uint64(p.Hint), 1))
	}
	return elementSize(typeFrame, size), size
}

// FrameSize is the number of bytes that AppendFrame adds.
func (p *Packet) FrameSize() int {
	size, _ := p.sizes()
	return size
}

// ExchangeSize is the bytes that a consumer's Interest and its Data put on one link between cachenet routers,
// if no strategy adds a field. expires says that the Data goes stale.
func ExchangeSize(nameSize, contentSize int, lifetime time.Duration, expires bool) int {
	const header = 2 + slotTokenSize + cachenetElementSize
	name := elementSize(typeName, nameSize)
	interest := elementSize(typeInterest, name+nonceElementSize+2+uintSize(uint64(lifetime/time.Millisecond)))
	data := elementSize(typeData, name+elementSize(typeContent, contentSize)+signatureSize)
	dataFrame := header + elementSize(typeFragment, data)
	if expires {
		dataFrame += fieldElementSize
	}
	return elementSize(typeFrame, header+elementSize(typeFragment, interest)) + elementSize(typeFrame, dataFrame)
}

// AppendFrame appends p as a frame for another cachenet router.
func (p *Packet) AppendFrame(b []byte) []byte {
	_, enclosed := p.sizes()
	b = p.appendStandardFields(appendHeader(b, typeFrame, enclosed))
	b = appendHeader(b, typeCachenet, cachenetFieldSize)
	// One word holds either time: Due is told from Time by its sign.
	clock := p.Time
	if p.Due > 0 {
		clock = -p.Due
	}
	b = order.AppendUint64(b, uint64(clock))
	b = order.AppendUint64(b, uint64(min(p.Delay, maxDelay))<<16|uint64(p.Hops))
	b = append(order.AppendUint32(b, p.Size), p.Leg, byte(p.Flags))
	for i, field := range &p.Fields {
		if field != 0 {
			b = order.AppendUint64(appendHeader(b, typeFirstField+i*fieldTypeStep, 8), field)
		}
	}
	if p.Expires != 0 {
		b = order.AppendUint64(appendHeader(b, typeExpires, 8), uint64(p.Expires))
	}
	if p.Hint != 0 {
		b = order.AppendUint64(appendHeader(b, typeHint, 8), uint64(p.Hint))
	}
	return AppendElement(b, typeFragment, p.Wire)
}

// AppendPlainFrame appends p without our header fields, for other NDN software. Such software accepts MaxPacket bytes,
// and its client libraries do not reassemble fragments. So if the frame would be larger, the packet is sent
// without one, and is matched by name. A Nack needs its frame, so then nothing is appended.
func (p *Packet) AppendPlainFrame(b []byte) []byte {
	switch size := p.standardSize(); {
	case elementSize(typeFrame, size) <= MaxPacket:
		return AppendElement(p.appendStandardFields(appendHeader(b, typeFrame, size)), typeFragment, p.Wire)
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
		b = AppendUint(appendHeader(b, typeNack, 5), typeNackReason, uint64(p.Reason))
	}
	return b
}
