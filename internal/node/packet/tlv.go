package packet

import (
	"encoding/binary"
	"errors"
	"math"
)

// TLV types of NDN 0.3.
const (
	typeInterest        = 5
	typeData            = 6
	typeName            = 7
	typeNonce           = 10
	typeLifetime        = 12
	typeMustBeFresh     = 18
	typeMetaInfo        = 20
	typeContent         = 21
	typeSignatureInfo   = 22
	typeSignatureValue  = 23
	typeFreshnessPeriod = 25
	typeSignatureType   = 27
	typeForwardingHint  = 30
	typeCanBePrefix     = 33
	typeHopLimit        = 34
)

// TLV types of NDNLPv2, and ours in the range that other forwarders skip.
const (
	typeFragment        = 80
	typeSequence        = 81
	typeFragIndex       = 82
	typeFragCount       = 83
	typePitToken        = 98
	typeFrame           = 100
	typeNack            = 800
	typeNackReason      = 801
	typeCachePolicy     = 820
	typeCachePolicyType = 821
	typeCachenet        = 900
	typeFirstField      = 904
	typeExpires         = 928
	typeHint            = 932
	fieldTypeStep       = 4
)

var (
	// ErrTruncated means that more bytes are needed. On a stream, they may still come.
	ErrTruncated = errors.New("truncated TLV element")
	// ErrMalformed means that the bytes are not a packet that we may accept.
	ErrMalformed = errors.New("malformed packet")
)

func readNumber(b []byte) (value uint64, rest []byte, ok bool) {
	if len(b) == 0 {
		return 0, nil, false
	}
	if b[0] < 253 {
		return uint64(b[0]), b[1:], true
	}
	end := 1 + 2<<(b[0]-253)
	if len(b) < end {
		return 0, nil, false
	}
	value, _ = Uint(b[1:end])
	return value, b[end:], true
}

// Next splits the first TLV element off b.
func Next(b []byte) (typ uint64, value, rest []byte, err error) {
	typ, b, ok := readNumber(b)
	if !ok {
		return 0, nil, nil, ErrTruncated
	}
	length, b, ok := readNumber(b)
	switch {
	case ok && (typ == 0 || typ > math.MaxUint32 || length > MaxFrame):
		return 0, nil, nil, ErrMalformed
	case !ok || length > uint64(len(b)):
		return 0, nil, nil, ErrTruncated
	}
	return typ, b[:length], b[length:], nil
}

// Uint reads a NonNegativeInteger.
func Uint(value []byte) (n uint64, ok bool) {
	switch len(value) {
	case 1:
		return uint64(value[0]), true
	case 2:
		return uint64(binary.BigEndian.Uint16(value)), true
	case 4:
		return uint64(binary.BigEndian.Uint32(value)), true
	case 8:
		return binary.BigEndian.Uint64(value), true
	}
	return 0, false
}

// numberSize and appendNumber serve types and lengths, none of which exceeds 16 bits here.
func numberSize(n int) int {
	if n < 253 {
		return 1
	}
	return 3
}

func appendNumber(b []byte, n int) []byte {
	if n < 253 {
		return append(b, byte(n))
	}
	return append(b, 253, byte(n>>8), byte(n))
}

func elementSize(typ, length int) int { return numberSize(typ) + numberSize(length) + length }

func appendHeader(b []byte, typ, length int) []byte {
	return appendNumber(appendNumber(b, typ), length)
}

// AppendElement appends one TLV element.
func AppendElement(b []byte, typ int, value []byte) []byte {
	return append(appendHeader(b, typ, len(value)), value...)
}

// AppendUint appends an element that holds a NonNegativeInteger.
func AppendUint(b []byte, typ int, n uint64) []byte {
	size := uintSize(n)
	b = appendHeader(b, typ, size)
	for size--; size >= 0; size-- {
		b = append(b, byte(n>>(8*size)))
	}
	return b
}

func uintSize(n uint64) int {
	switch {
	case n <= math.MaxUint8:
		return 1
	case n <= math.MaxUint16:
		return 2
	case n <= math.MaxUint32:
		return 4
	}
	return 8
}

// critical reports whether an unknown element of this type makes its packet invalid.
func critical(typ uint64) bool { return typ < 32 || typ%2 == 1 }
