package packet

import (
	"bytes"
	"iter"
	"math"

	"github.com/cespare/xxhash/v2"
)

// Name component types.
const (
	ImplicitDigest   = 1
	ParametersDigest = 2
	Generic          = 8
	Segment          = 50
	ByteOffset       = 52
	Version          = 54
	Timestamp        = 56
	SequenceNumber   = 58
)

// Name is the value of a Name element: its components, each a TLV element.
type Name []byte

// Key hashes the name. Every table of a router is indexed by it.
func (n Name) Key() uint64 { return xxhash.Sum64(n) }

// HasPrefix reports whether n begins with the components of prefix.
func (n Name) HasPrefix(prefix Name) bool { return bytes.HasPrefix(n, prefix) }

// Append adds a generic component.
func (n Name) Append(component []byte) Name { return AppendElement(n, Generic, component) }

// Components yields each component's type and value.
func (n Name) Components() iter.Seq2[uint64, []byte] {
	return func(yield func(uint64, []byte) bool) {
		for typ, value, rest, err := Next(n); err == nil && yield(typ, value); {
			typ, value, rest, err = Next(rest)
		}
	}
}

// Prefixes yields the empty name, then ever longer prefixes, and n itself last.
func (n Name) Prefixes() iter.Seq[Name] {
	return func(yield func(Name) bool) {
		var err error
		for rest := []byte(n); err == nil && yield(n[:len(n)-len(rest)]); {
			_, _, rest, err = Next(rest)
		}
	}
}

// Valid reports whether n is a sequence of whole components.
func (n Name) Valid() bool {
	for rest := []byte(n); len(rest) > 0; {
		typ, _, after, err := Next(rest)
		if err != nil || typ > math.MaxUint16 {
			return false
		}
		rest = after
	}
	return true
}
