// Package packet reads and writes NDN 0.3 packets in NDNLPv2 frames.
// A decoded packet points into the bytes that it came from, so whoever keeps one copies it.
package packet

import "time"

const (
	// MaxPacket is the size of NDN's largest Interest or Data, and of the largest frame that other software takes.
	MaxPacket = 8800
	// MaxFrame is the most that a UDP datagram holds on a link with an MTU of 9000.
	MaxFrame = 8972
	// FieldCount is the number of header fields that a strategy may use.
	FieldCount = 6
	// DefaultLifetime applies to an Interest that states none.
	DefaultLifetime = 4 * time.Second

	maxTokenSize   = 32
	slotTokenSize  = 8
	shortTokenSize = 6
)

// Kind says what a frame holds.
type Kind uint8

// The kinds of frame. An idle frame holds no packet, and a fragment holds part of one.
const (
	Idle Kind = iota
	Interest
	Data
	Nack
	Fragment
)

// Reason says why an Interest was returned.
type Reason uint8

// The Nack reasons of NDNLPv2.
const (
	Congestion Reason = 50
	Duplicate  Reason = 100
	NoRoute    Reason = 150
)

// Flags travel in cachenet's own header field.
type Flags uint8

// The flags.
const (
	Control    Flags = 1 << iota // control traffic between strategies
	Pushed                       // Control Data that nobody asked for
	Message                      // Control Data whose content is for the strategy
	FromOrigin                   // Data that no cache answered
	Aggregated                   // Data for an Interest that joined a pending one
	Traced                       // routers record what they do with it
	Foreign                      // an Interest that other NDN software sent
	NoCache                      // Data whose producer asked that it not be stored
)

// Body is an Interest or Data in its wire encoding, with the offsets of its parts.
type Body struct {
	Wire []byte
	Key  uint64 // the hash of the name
	// Period is an Interest's lifetime or a Data's freshness period.
	Period time.Duration
	// Expires and Size travel in the frame's header, but are stored with the Data.
	Expires time.Duration // the experiment time at which a Data goes stale, or 0
	Size    uint32        // of the whole object, of which a packet holds only the start
	Nonce   uint32
	// Elided is how many bytes of the packet are left out of Wire, but count on links. Only the simulator elides.
	Elided                   uint16
	nameAt, nameEnd          uint16
	contentAt, contentEnd    uint16
	nonceAt, hopLimitAt      uint16
	CanBePrefix, MustBeFresh bool
}

// Name returns the packet's name.
func (b *Body) Name() Name { return b.Wire[b.nameAt:b.nameEnd:b.nameEnd] }

// NameSize is len(b.Name()).
func (b *Body) NameSize() uint16 { return b.nameEnd - b.nameAt }

// Content returns a Data's payload.
func (b *Body) Content() []byte { return b.Wire[b.contentAt:b.contentEnd] }

// CopyFrom makes b a copy of from that owns its bytes, reusing b's buffer.
func (b *Body) CopyFrom(from *Body) {
	wire := append(b.Wire[:0], from.Wire...)
	*b = *from
	b.Wire = wire
}

// Header holds the NDNLPv2 header fields that only cachenet routers exchange.
type Header struct {
	Fields [FieldCount]uint64 // the strategy's
	Time   time.Duration      // experiment time; not sent over a shaped link, where each end has its own
	Due    time.Duration      // when the link model says that the packet arrives; 0 on an unshaped link
	Delay  time.Duration      // the round trip of the links that a request's Data and Nacks have crossed
	Hops   uint16             // links crossed
	Leg    uint8              // Interests aggregate only within a leg
	Flags  Flags
	// Hint does the job of NDN's ForwardingHint for a content that has moved. An Interest that has one follows
	// that FIB entry, counting from 1, and not the one that its name matches.
	Hint uint32
}

// Token is a PIT token: the sender of an Interest chooses it, and the answer carries it back.
type Token struct {
	bytes [maxTokenSize]byte
	size  uint8
}

// SetSlot makes t the token for a table slot. The generation tells its successive uses apart.
func (t *Token) SetSlot(slot int32, generation uint32) {
	*t = Token{size: slotTokenSize}
	order.PutUint64(t.bytes[:], uint64(slot)<<32|uint64(generation))
}

// Shorten cuts a slot's token to six bytes, for other software: NDNd's forwarder crashes on any other
// size. The token of a slot that does not fit is emptied, and its answer is matched by name.
func (t *Token) Shorten() {
	long := *t
	*t = (Token{})
	if order.Uint16(long.bytes[:]) == 0 {
		t.size = uint8(copy(t.bytes[:], long.bytes[slotTokenSize-shortTokenSize:slotTokenSize]))
	}
}

// Slot is the inverse of SetSlot. It reports false for a token that names none of the slots.
func (t *Token) Slot(slots int) (slot int32, generation uint32, ok bool) {
	n, ours := order.Uint64(t.bytes[:]), t.size == slotTokenSize
	if t.size == shortTokenSize {
		n, ours = n>>16, true
	}
	return int32(n >> 32), uint32(n), ours && n>>32 < uint64(slots)
}

// Empty reports whether the packet came without a token.
func (t *Token) Empty() bool { return t.size == 0 }

// Packet is one frame.
type Packet struct {
	Body
	Header
	Token  Token
	Kind   Kind
	Reason Reason
	// AsksNoCache is NDNLPv2's CachePolicy, as other software sent it. Among our routers the flag NoCache says so.
	AsksNoCache bool
}

// CopyFrom makes p a copy of from that owns its bytes, reusing p's buffer.
func (p *Packet) CopyFrom(from *Packet) {
	wire := append(p.Wire[:0], from.Wire...)
	*p = *from
	p.Wire = wire
}
