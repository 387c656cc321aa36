package packet

const nonceElementSize = 2 + 4

// The first components that limit an Interest's scope.
const (
	localhost = "\x08\x09localhost"
	localhop  = "\x08\x08localhop"
)

// SetNonce rewrites an Interest's nonce, if it has one.
func (b *Body) SetNonce(nonce uint32) {
	if b.HasNonce() {
		b.Nonce = nonce
		order.PutUint32(b.Wire[b.nonceAt:], nonce)
	}
}

// HasNonce reports whether an Interest has a nonce, without which it may not cross a link.
func (b *Body) HasNonce() bool { return b.nonceAt != 0 }

// AddNonce gives a nonce to an Interest that has none. It reports false if that makes it too large.
func (p *Packet) AddNonce(nonce uint32) bool {
	_, elements, _, _ := Next(p.Wire)
	after := p.Wire[p.nameEnd:]
	for rest := after; len(rest) > 0; {
		typ, _, next, _ := Next(rest)
		rest = next
		if typ == typeCanBePrefix || typ == typeMustBeFresh || typ == typeForwardingHint {
			after = rest // the nonce follows these
		}
	}
	wire := appendHeader(nil, typeInterest, len(elements)+nonceElementSize)
	wire = append(wire, elements[:len(elements)-len(after)]...)
	wire = order.AppendUint32(append(wire, typeNonce, 4), nonce)
	return p.decodeBody(append(wire, after...))
}

// HopLimit returns what is left of an Interest's HopLimit, and whether it has one.
func (b *Body) HopLimit() (left uint8, limited bool) {
	if b.hopLimitAt == 0 {
		return 0, false
	}
	return b.Wire[b.hopLimitAt], true
}

// SetHopLimit rewrites an Interest's HopLimit, if it has one.
func (b *Body) SetHopLimit(left uint8) {
	if b.hopLimitAt != 0 {
		b.Wire[b.hopLimitAt] = left
	}
}

// IsLocalhost reports whether the name is under /localhost, and so crosses no link.
func (n Name) IsLocalhost() bool {
	return len(n) >= len(localhost) && string(n[:len(localhost)]) == localhost
}

// IsLocalhop reports whether the name is under /localhop, and so crosses one link at most.
func (n Name) IsLocalhop() bool {
	return len(n) >= len(localhop) && string(n[:len(localhop)]) == localhop
}
