package packet

import (
	"encoding/binary"
	"time"
)

var order = binary.BigEndian

// maxPeriod keeps sums of times from overflowing.
const maxPeriod = 365 * 24 * time.Hour

// policyNoCache is the only CachePolicyType that NDNLPv2 defines.
const policyNoCache = 1

// Decoder reads the frames that arrive on one face, and reassembles fragmented packets.
type Decoder struct {
	partial []*partialPacket
}

// Decode reads the first frame of b into p and returns the bytes after it.
// p.Kind is Fragment while a packet still lacks a part.
func (d *Decoder) Decode(p *Packet, b []byte) (rest []byte, err error) {
	*p = Packet{}
	typ, value, rest, err := Next(b)
	if err != nil {
		return nil, err
	}
	wire := b[:len(b)-len(rest)]
	if typ == typeFrame {
		var part fragment
		part, err = p.decodeFrame(value)
		if err != nil {
			return rest, ErrMalformed
		}
		wire = part.bytes
		if len(wire) == 0 {
			p.Kind = Idle
			return rest, nil
		}
		if part.count > 1 {
			wire = d.reassemble(p, part)
			if wire == nil {
				p.Kind = Fragment
				return rest, nil
			}
		}
	}
	if !p.decodeBody(wire) {
		return rest, ErrMalformed
	}
	return rest, nil
}

func (p *Packet) decodeFrame(fields []byte) (fragment, error) {
	part, sequenced := fragment{count: 1}, false
	for len(fields) > 0 {
		typ, value, rest, err := Next(fields)
		if err != nil {
			return part, err
		}
		ok := true
		switch typ {
		case typeFragment:
			part.bytes = value
			ok = len(rest) == 0
		case typeSequence:
			part.sequence, sequenced = Uint(value)
		case typeFragIndex:
			part.index, ok = Uint(value)
		case typeFragCount:
			part.count, ok = Uint(value)
		default:
			ok = p.decodeHeaderField(typ, value)
		}
		if !ok {
			return part, ErrMalformed
		}
		fields = rest
	}
	if part.index >= part.count || part.count > maxFragments || (part.count > 1 && !sequenced) {
		return part, ErrMalformed
	}
	return part, nil
}

func (p *Packet) decodeHeaderField(typ uint64, value []byte) bool {
	switch field := (typ - typeFirstField) / fieldTypeStep; {
	case typ == typePitToken:
		p.Token.size = uint8(copy(p.Token.bytes[:], value))
		return len(value) > 0 && len(value) <= maxTokenSize
	case typ == typeNack:
		p.Kind = Nack
		if inner, reason, _, err := Next(value); err == nil && inner == typeNackReason && len(reason) == 1 {
			p.Reason = Reason(reason[0])
		}
		return true
	case typ == typeCachenet && len(value) == cachenetFieldSize:
		clock := time.Duration(order.Uint64(value))
		p.Time = max(0, clock)
		p.Due = max(0, -clock)
		p.Delay = time.Duration(order.Uint64(value[8:]) >> 16)
		p.Hops = order.Uint16(value[14:])
		p.Size = order.Uint32(value[16:])
		p.Leg = value[20]
		p.Flags = Flags(value[21])
		return true
	case typ == typeExpires && len(value) == 8:
		p.Expires = time.Duration(order.Uint64(value))
		return true
	case typ == typeHint && len(value) == 8:
		p.Hint = uint32(order.Uint64(value))
		return true
	case typ%fieldTypeStep == 0 && field < FieldCount && len(value) == 8:
		p.Fields[field] = order.Uint64(value)
		return true
	case typ == typeCachePolicy:
		inner, policy, _, _ := Next(value)
		n, _ := Uint(policy)
		p.AsksNoCache = inner == typeCachePolicyType && n == policyNoCache
		return p.AsksNoCache
	}
	// NDNLPv2 lets a receiver skip exactly these.
	return typ >= 800 && typ <= 959 && typ%4 == 0
}

func (p *Packet) decodeBody(wire []byte) bool {
	typ, value, rest, err := Next(wire)
	if err != nil || len(rest) > 0 || len(wire) > MaxPacket {
		return false
	}
	first, name, rest, err := Next(value)
	if err != nil || first != typeName || !Name(name).Valid() {
		return false
	}
	p.Wire = wire
	p.Key = Name(name).Key()
	p.nameAt, p.nameEnd = p.span(name, rest)
	switch {
	case typ == typeInterest:
		if p.Kind != Nack {
			p.Kind = Interest
		}
		return len(name) > 0 && p.decodeInterest(rest)
	case typ == typeData && p.Kind != Nack:
		p.Kind = Data
		return p.decodeData(rest)
	}
	return false
}

// span returns the offsets in Wire of value, given rest, the bytes after it.
func (b *Body) span(value, rest []byte) (at, end uint16) {
	end = uint16(len(b.Wire) - len(rest))
	return end - uint16(len(value)), end
}

func (b *Body) decodeInterest(elements []byte) bool {
	b.Period = DefaultLifetime
	for len(elements) > 0 {
		typ, value, rest, err := Next(elements)
		ok := err == nil
		switch typ {
		case typeCanBePrefix:
			b.CanBePrefix = true
		case typeMustBeFresh:
			b.MustBeFresh = true
		case typeForwardingHint:
		case typeNonce:
			ok = len(value) == 4
			if ok {
				b.Nonce = order.Uint32(value)
				b.nonceAt, _ = b.span(value, rest)
			}
		case typeLifetime:
			b.Period, ok = milliseconds(value)
		case typeHopLimit:
			b.hopLimitAt, _ = b.span(value, rest)
			ok = len(value) == 1
		default:
			ok = ok && !critical(typ)
		}
		if !ok {
			return false
		}
		elements = rest
	}
	return true
}

func (b *Body) decodeData(elements []byte) bool {
	var hasSignatureInfo, hasSignatureValue bool
	for len(elements) > 0 {
		typ, value, rest, err := Next(elements)
		ok := err == nil
		switch typ {
		case typeMetaInfo:
			ok = b.decodeMetaInfo(value)
		case typeContent:
			b.contentAt, b.contentEnd = b.span(value, rest)
		case typeSignatureInfo:
			hasSignatureInfo = true
		case typeSignatureValue:
			hasSignatureValue = true
		default:
			ok = ok && !critical(typ)
		}
		if !ok {
			return false
		}
		elements = rest
	}
	return hasSignatureInfo && hasSignatureValue
}

func (b *Body) decodeMetaInfo(elements []byte) bool {
	for len(elements) > 0 {
		typ, value, rest, err := Next(elements)
		ok := err == nil
		if typ == typeFreshnessPeriod {
			b.Period, ok = milliseconds(value)
		}
		if !ok {
			return false
		}
		elements = rest
	}
	return true
}

func milliseconds(value []byte) (time.Duration, bool) {
	n, ok := Uint(value)
	return time.Duration(min(n, uint64(maxPeriod/time.Millisecond))) * time.Millisecond, ok
}
